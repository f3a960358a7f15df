//! `help`, `apropos` and `flags`, drawn from the tables.

use std::fmt::Write;
use std::ops::RangeInclusive;

pub use guide::{CALCULATOR_PROMPT, TABLE_FUNCTIONS};
pub use left_out::{Role, SYNONYMS, advice_for};

use super::{guide, left_out};
use crate::engine::builtin::{Access, FAMILIES, GoalResult, ManualPage};
use crate::engine::world::{Flag, FrontEnd};
use crate::eval::{FUNCTION_FAMILIES, Manual, PAGE_WIDTH, Provenance, wrap};
use crate::number::{Carry, symbolic, text};
use crate::syntax::{WriteOptions, parse_term};
use crate::term::{Atom, Cell, atom};

/// With a summary of two lines each, this many fill a screen.
const MAX_RECIPES: usize = 10;

/// A documented function or predicate.
#[derive(Clone)]
#[allow(missing_docs, reason = "the fields are those of its row")]
pub struct Topic {
    pub name: &'static str,
    pub arities: RangeInclusive<usize>,
    pub role: Role,
    pub family: &'static str,
    pub page: ManualPage,
    pub provenance: Provenance,
    pub manual: &'static Manual,
}

/// All of them, in the order of the reference.
pub fn topics() -> impl Iterator<Item = Topic> {
    let functions = FUNCTION_FAMILIES.iter().flat_map(|family| {
        family.rows.iter().map(move |row| Topic {
            name: row.name,
            arities: row.arities(),
            role: Role::Function,
            family: family.title,
            page: ManualPage::Reference,
            provenance: row.provenance,
            manual: &row.manual,
        })
    });
    let predicates = FAMILIES.iter().flat_map(|family| {
        family.rows.iter().filter_map(move |row| {
            Some(Topic {
                name: row.name,
                arities: row.arities.clone(),
                role: Role::Predicate,
                family: family.title,
                page: family.page,
                provenance: row.provenance,
                manual: row.manual.as_ref()?,
            })
        })
    });
    functions.chain(predicates)
}

/// The candidates that a mistyped name most likely meant. There are none if too many are as likely.
pub fn closest<'a>(typed: &str, candidates: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    const MAX_OFFERED: usize = 4;
    let typed = if typed.len() < 64 { typed.to_lowercase() } else { return Vec::new() };
    let mut tolerance = if typed.len() > 6 { 2 } else { usize::from(typed.len() > 2) };
    let mut nearest = Vec::new();
    for candidate in candidates {
        if candidate.len().abs_diff(typed.len()) > tolerance {
            continue;
        }
        let distance = strsim::osa_distance(&typed, candidate);
        if distance < tolerance {
            tolerance = distance;
            nearest.clear();
        }
        if distance == tolerance && !nearest.contains(&candidate) {
            nearest.push(candidate);
        }
    }
    if nearest.len() > MAX_OFFERED { Vec::new() } else { nearest }
}

fn is_calculator(access: &Access) -> bool {
    access.cx().arithmetic.rounds_answers()
}

fn summary_of(access: &Access, manual: &Manual) -> &'static str {
    let own = guide::CALCULATOR_SUMMARIES.iter().find(|(usage, _)| *usage == manual.usage);
    match own {
        Some((_, summary)) if is_calculator(access) => summary,
        _ => manual.summary,
    }
}

/// What the calculator prints for an expression, or for `X is Expression`.
fn calculated(access: &mut Access, typed: &str) -> Option<String> {
    let world = &mut *access.world;
    let read = parse_term(typed, &mut world.notation, &world.environment.cx).ok()?;
    let whole = read.term.restore(&mut access.store.heap);
    let evaluation = access.store.heap.unpack(whole, atom::IS);
    let value = access.evaluate(evaluation.map_or(whole, |[_, expression]| expression)).ok()?;
    let answer =
        access.store.heap.number(symbolic::rounded_answer(access.cx(), value, Carry::Shown).ok()?);
    let shown = access
        .writer()
        .to_string(answer, WriteOptions { is_answer: true, ..WriteOptions::QUOTED })
        .ok()?;
    Some(if evaluation.is_some() { format!("X = {shown}.") } else { shown })
}

/// A row's example as it is typed and printed in the mode that is on.
fn example_of(access: &mut Access, topic: &Topic) -> [String; 2] {
    let manual = topic.manual;
    if !is_calculator(access) {
        return [format!("?- {}.", manual.example[0]), manual.example[1].into()];
    }
    let own = guide::CALCULATOR_EXAMPLES.iter().find(|(usage, _)| *usage == manual.usage);
    let [typed, printed] =
        own.map_or(manual.example, |(_, example)| *example).map(text::without_prefixes);
    let value = (topic.role == Role::Function).then(|| calculated(access, &typed)).flatten();
    [format!("{CALCULATOR_PROMPT}{typed}"), value.unwrap_or(printed)]
}

fn describe(access: &mut Access, out: &mut String, topic: &Topic) {
    let role = if topic.role == Role::Function { "function" } else { "predicate" };
    let _ = write!(out, "{}  {role}\n  ", topic.manual.usage);
    wrap(out, summary_of(access, topic.manual), 2, PAGE_WIDTH);
    if topic.provenance == Provenance::Extension {
        out.push_str("  A definition of your own takes its place.\n");
    }
    let [typed, printed] = example_of(access, topic);
    let _ = writeln!(out, "    {typed}");
    out.extend(printed.lines().map(|line| format!("    {line}\n")));
    out.push('\n');
}

pub fn overview(access: &mut Access) -> GoalResult {
    let is_calculator = access.world.notation.line_terms;
    let overview = if is_calculator { guide::CALCULATOR_OVERVIEW } else { guide::OVERVIEW };
    let surroundings = match access.world.settings.front_end {
        FrontEnd::Page => guide::ON_A_PAGE,
        FrontEnd::Command | FrontEnd::Library if is_calculator => guide::CALCULATOR_IN_A_TERMINAL,
        FrontEnd::Command | FrontEnd::Library => guide::IN_A_TERMINAL,
    };
    access.write(&[overview, surroundings].concat())
}

pub fn topic(access: &mut Access, wanted: Cell) -> GoalResult {
    let indicator = access.predicate_indicator(wanted).ok();
    let name = access.any_text(indicator.map_or(wanted, |indicator| indicator.name.into()))?;
    let is_wanted = |topic: &Topic| {
        topic.name == name && indicator.is_none_or(|wanted| topic.arities.contains(&wanted.arity))
    };
    let mut out = String::new();
    for topic in topics().filter(is_wanted) {
        describe(access, &mut out, &topic);
    }
    if let Some(mode) = access.world.notation.atoms.find(&name).and_then(Atom::mode) {
        let _ = writeln!(out, "{name}  rounding mode\n  Rounds {}.\n", mode.direction());
    }
    if access.world.notation.atoms.find(&name) == Some(atom::EUCLIDEAN) {
        out += "euclidean  mode of quo/3 and rem/3\n  Rounds the quotient so that the remainder is never negative.\n\n";
    }
    if let Some(flag) = Flag::named(&name) {
        let value = access.world.flag(&mut access.store.heap, flag);
        let _ = writeln!(
            out,
            "{name}  flag, now {}\n  {}\n",
            access.plain_text(value)?,
            flag.summary()
        );
    }
    for (usage, summary) in
        guide::TABLE_FUNCTIONS.iter().filter(|(usage, _)| usage.split('(').next() == Some(&name))
    {
        let _ = write!(out, "{usage}  function of a table\n  ");
        wrap(&mut out, summary, 2, PAGE_WIDTH);
        out.push('\n');
    }
    if matches!(&*name, "csv" | "tables") {
        out = guide::TABLES.into();
        list_entries(&mut out, guide::TABLE_FUNCTIONS);
    }
    let mentions_it = |(usage, summary): &&(&str, &str)| {
        format!("{usage} {summary}").split(|c: char| !c.is_alphabetic()).any(|word| word == name)
    };
    if out.is_empty() {
        let recipes = guide::RECIPES.iter().filter(mentions_it).take(MAX_RECIPES);
        list_entries(&mut out, &recipes.copied().collect::<Vec<_>>());
    }
    if out.is_empty() {
        let left_out =
            advice_for(&name, Role::Function).or_else(|| advice_for(&name, Role::Predicate));
        let advice = match (left_out, closest(&name, topics().map(|topic| topic.name)).first()) {
            (Some(advice), _) => format!("It is not built in: {}", advice.trim_end_matches('.')),
            (None, Some(near)) => format!("Try help({near})"),
            (None, None) => "apropos(Word) searches".into(),
        };
        wrap(
            &mut out,
            &format!("There is no help on {}. {advice}.", access.quoted_text(wanted)?),
            0,
            PAGE_WIDTH,
        );
    }
    access.write(out.trim_end()).and_then(|_| access.write("\n"))
}

/// Writes each usage with its summary, in two columns.
fn list_entries(out: &mut String, entries: &[(&str, &str)]) {
    let widths = entries.iter().map(|(usage, _)| usage.len());
    let width = widths.filter(|&width| width <= 30).max().unwrap_or(0) + 2;
    for (usage, summary) in entries {
        let _ = if usage.len() + 2 > width {
            write!(out, "{usage}\n{:width$}", "")
        } else {
            write!(out, "{usage:width$}")
        };
        wrap(out, summary, width, PAGE_WIDTH);
    }
}

pub fn apropos(access: &mut Access, word: Cell) -> GoalResult {
    let lower = access.any_text(word)?.to_lowercase();
    let entries =
        topics().map(|topic| (topic.manual.usage, summary_of(access, topic.manual), topic.family));
    let others = guide::RECIPES.iter().chain(guide::TABLE_FUNCTIONS);
    let entries = entries.chain(others.map(|&(usage, summary)| (usage, summary, "")));
    let entries = entries.chain(Flag::ALL.iter().map(|flag| (flag.name(), flag.summary(), "")));
    let found: Vec<_> = entries
        .filter(|(usage, summary, family)| {
            format!("{usage} {summary}").to_lowercase().contains(&lower)
                || family.eq_ignore_ascii_case(&lower)
        })
        .map(|(usage, summary, _)| (usage, summary))
        .collect();
    let mut out = String::new();
    list_entries(&mut out, &found);
    if found.is_empty() {
        out = format!("Nothing mentions {}.\n", access.quoted_text(word)?);
    }
    access.write(&out)
}

pub fn flags(access: &mut Access) -> GoalResult {
    let mut out = String::new();
    for &flag in Flag::ALL {
        let value = access.world.flag(&mut access.store.heap, flag);
        let _ = writeln!(
            out,
            "{:25}  {:11}  {}",
            flag.name(),
            access.plain_text(value)?,
            flag.summary()
        );
    }
    access.write(&out)
}
