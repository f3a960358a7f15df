//! The examples in `grammar/`.

use quorem::{Options, Session};

const GRAMMAR: [&str; 3] = [
    include_str!("../../grammar/tokens.ebnf"),
    include_str!("../../grammar/terms.ebnf"),
    include_str!("../../grammar/paper.ebnf"),
];

/// The canonical text of what `text` reads as, with variables named by letters.
fn canonical(text: &str) -> String {
    let mut options = Options::default();
    options.iso = text.starts_with("iso: ");
    options.calculator = text.starts_with("calc: ");
    let text = text.trim_start_matches("iso: ").trim_start_matches("calc: ");
    let codes: Vec<u32> = text.chars().map(u32::from).collect();
    let query = format!(
        "atom_codes(Text, {codes:?}), term_to_atom(Term, Text), term_variables(Term, Variables),
         append(Variables, _, ['$VAR'(0), '$VAR'(1)]), write_term(Term, [quoted(true), ignore_ops(true), numbervars(true)])."
    );
    let reply = &Session::with_options(options).run(&query)[0];
    match reply.error().and_then(|error| error.term()) {
        Some(term) if term.starts_with("syntax_error") => "error".into(),
        _ => reply.output().into(),
    }
}

#[test]
fn every_rule_has_examples_that_read_as_they_say() {
    // The first paragraph of each file is its introduction.
    for rule in GRAMMAR.into_iter().flat_map(|file| {
        file.split("\n\n").filter(|rule| rule.contains(" ;\n") || rule.ends_with(" ;"))
    }) {
        let (_, examples) =
            rule.split_once(" ;\n(*").unwrap_or_else(|| panic!("no examples for {rule}"));
        for example in examples.trim_end().trim_end_matches("*)").lines().map(str::trim) {
            let (text, expected) = example.rsplit_once(" ==> ").expect(example);
            assert_eq!(canonical(text), expected, "{example}");
        }
    }
}
