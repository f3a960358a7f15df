//! The tables are the manual: their examples run, and `docs/reference.md` is made from them.

use std::fmt::Write;

use quorem::manual::{ManualPage, Provenance, Role, TABLE_FUNCTIONS, Topic, advice_for, topics};
use quorem::{Options, Session, Status};

/// What the command would print for a script that raises no error.
fn printed(script: &str) -> String {
    printed_in(Session::new(), script)
}

fn printed_in(mut session: Session, script: &str) -> String {
    let mut out = String::new();
    for reply in session.run(script) {
        assert!(reply.error().is_none(), "{script}: {:?}", reply.error());
        out += reply.output();
        let solutions: Vec<String> = reply.solutions().iter().map(ToString::to_string).collect();
        let answer = match (reply.value(), reply.status()) {
            (Some(value), _) => value.text().to_owned(),
            (_, Status::False) => "false.".into(),
            _ if solutions.is_empty() => continue,
            _ => solutions.join(" ;\n") + ".",
        };
        let _ = writeln!(
            out,
            "{}{answer}",
            if out.is_empty() || out.ends_with('\n') { "" } else { "\n" }
        );
    }
    out.trim_end().into()
}

#[test]
fn every_example_prints_what_it_shows() {
    let wrong = topics().filter_map(|topic| {
        let [typed, shown] = topic.manual.example;
        let printed = printed(typed);
        let agrees =
            shown.strip_suffix('…').map_or(printed == shown, |start| printed.starts_with(start));
        (!agrees).then(|| format!("{typed}: {printed:?}, not {shown:?}"))
    });
    assert_eq!(wrong.collect::<Vec<_>>(), Vec::<String>::new());
}

#[test]
fn help_in_the_calculator_shows_what_the_calculator_prints() {
    let calculator = || {
        let mut options = Options::default();
        options.calculator = true;
        Session::with_options(options)
    };
    let mut wrong = Vec::new();
    for topic in topics().filter(|topic| !matches!(topic.name, "halt" | "quit" | "exit")) {
        let name = topic.name.replace('\\', "\\\\");
        let help = printed_in(calculator(), &format!("help('{name}')"));
        for example in help.trim_end_matches("true.").split("\n    calc> ").skip(1) {
            let (typed, rest) = example.split_once('\n').unwrap_or((example, ""));
            let shown: Vec<&str> =
                rest.lines().map_while(|line| line.strip_prefix("    ")).collect();
            let shown = shown.join("\n");
            let mut session = calculator();
            let fails = session.run(typed).iter().any(|reply| reply.error().is_some());
            let printed = if fails { "an error".into() } else { printed_in(calculator(), typed) };
            if !shown.strip_suffix('…').map_or(printed == shown, |start| printed.starts_with(start))
            {
                wrong.push(format!(
                    "{}: {typed}: {printed:.80}, not {shown:.80}",
                    topic.manual.usage
                ));
            }
        }
    }
    wrong.dedup();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_usage_has_the_name_and_arity_of_its_row() {
    let mut session = Session::new();
    for topic in topics() {
        let quoted = |text: &str| format!("'{}'", text.replace('\\', "\\\\").replace('\'', "''"));
        let (usage, name) = (quoted(topic.manual.usage), quoted(topic.name));
        let query = format!(
            "term_to_atom(Term, {usage}), functor(Term, {name}, {})",
            topic.arities.start()
        );
        assert_eq!(session.query(&query).unwrap().len(), 1, "{query}");
    }
}

#[test]
fn every_later_name_yields_to_a_users_own() {
    for topic in topics().filter(|topic| topic.provenance == Provenance::Extension) {
        for arity in topic.arities.clone() {
            let term = |count, last: &str| {
                let arguments = [
                    vec!["1"; count],
                    [last].into_iter().filter(|last| !last.is_empty()).collect(),
                ]
                .concat();
                format!("'{}'({})", topic.name.replace('\\', "\\\\"), arguments.join(", "))
                    .replace("()", "")
            };
            let (own, call) = match topic.role {
                Role::Function => (
                    format!("{} :- write(own)", term(arity, "0")),
                    format!("_ is {}", term(arity, "")),
                ),
                Role::Predicate => (format!("{} :- write(own)", term(arity, "")), term(arity, "")),
            };
            let script = format!("try :- {call}. {own}. ?- try, {call}, call(({call}, true)).");
            assert_eq!(printed(&script), "ownownown\ntrue.", "{script}");
        }
    }
}

fn table_row(topic: &Topic) -> String {
    let code = |text: &str| {
        let fence = if text.contains('`') { "`` " } else { "`" };
        format!("{fence}{}{}", text.replace('|', "\\|"), fence.chars().rev().collect::<String>())
    };
    let least = topic.arities.start();
    let most = topic.arities.end();
    let arities = if least == most { least.to_string() } else { format!("{least}..{most}") };
    let [typed, shown] = topic.manual.example;
    let shown: Vec<String> = shown.lines().filter(|line| !line.is_empty()).map(code).collect();
    let summary: String = topic
        .manual
        .summary
        .chars()
        .flat_map(|c| "\\|*~<".contains(c).then_some('\\').into_iter().chain([c]))
        .collect();
    let name = code(&format!("{}/{arities}", topic.name))
        + if topic.provenance == Provenance::Extension { " †" } else { "" };
    format!(
        "| {name} | {} | {summary} | {} | {} |\n",
        code(topic.manual.usage),
        code(&format!("{typed}.")),
        shown.join("<br>")
    )
}

fn families(out: &mut String, topics: &[Topic], level: &str) {
    for family in topics.chunk_by(|a, b| a.family == b.family) {
        let _ = writeln!(
            out,
            "\n{level} {}\n\n| name | call | meaning | example | prints |\n|---|---|---|---|---|",
            family[0].family
        );
        out.extend(family.iter().map(table_row));
    }
}

fn reference() -> String {
    let mut out = String::from(
        "# Reference\n\nMade from the tables that also drive evaluation and `help/1`; a test runs every example. \
         [Numbers](numbers.md) has\nthe types of the results, and [Libraries](libraries.md) more predicates. \
         A name marked † yields to your own definition.\n",
    );
    let own: Vec<Topic> = topics().filter(|topic| topic.page == ManualPage::Reference).collect();
    for (topics, title) in own.chunk_by(|a, b| a.role == b.role).zip(["Functions", "Predicates"]) {
        let _ = writeln!(out, "\n## {title}");
        families(&mut out, topics, "###");
    }
    out += "\n## Functions of tables\n\n[Tables](tables.md) shows them at work.\n\n| call | meaning |\n|---|---|\n";
    out.extend(TABLE_FUNCTIONS.iter().map(|(usage, summary)| format!("| {usage} | {summary} |\n")));
    out
}

fn libraries() -> String {
    let mut out = String::from(
        "# Libraries\n\nThese have SWI-Prolog's meaning in every dialect, and need no `use_module/1`. A string that they make has the form\n\
         that `\"text\"` reads as. Each name yields (†) to your own definition; a test runs every example.\n",
    );
    let topics: Vec<Topic> = topics().filter(|topic| topic.page == ManualPage::Libraries).collect();
    families(&mut out, &topics, "##");
    out
}

#[test]
fn the_reference_is_current() {
    for (page, text) in [("reference", reference()), ("libraries", libraries())] {
        let path = format!("{}/docs/{page}.md", env!("CARGO_MANIFEST_DIR"));
        if std::env::var_os("UPDATE_REFERENCE").is_some() {
            std::fs::write(&path, &text).unwrap();
        }
        let stored = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        assert!(stored == text, "{path} is stale: run UPDATE_REFERENCE=1 cargo test reference");
    }
}

#[test]
fn every_library_file_reads_defines_its_rows_and_calls_only_what_exists() {
    assert_eq!(quorem::manual::library_faults(), Vec::<String>::new());
}

#[test]
fn every_suggestion_can_be_typed_into_the_calculator() {
    let mut options = Options::default();
    options.calculator = true;
    for (_, advice) in quorem::manual::SYNONYMS {
        let Some((_, suggested)) = advice.split_once("write ") else { continue };
        for part in suggested.replace("in the calculator ", "").split(", or ") {
            let line = [" for ", " to round", ";"]
                .iter()
                .fold(part, |line, end| line.split(end).next().unwrap());
            let replies = Session::with_options(options.clone()).run(line);
            assert!(replies[0].value().is_some(), "{line}: {:?}", replies[0].error());
        }
    }
}

#[test]
fn no_name_that_is_said_to_be_left_out_is_built_in() {
    let advised = topics().filter(|topic| advice_for(topic.name, topic.role).is_some());
    assert_eq!(advised.map(|topic| topic.name).collect::<Vec<_>>(), [""; 0]);
}
