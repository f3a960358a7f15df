//! `help`, `apropos` and `flags`, drawn from the tables.

use std::fmt::Write;
use std::ops::RangeInclusive;

pub use guide::CALCULATOR_PROMPT;

use super::guide;
use crate::engine::builtin::{Access, FAMILIES, GoalResult, ManualPage};
use crate::engine::world::{Flag, FrontEnd};
use crate::eval::{FUNCTION_FAMILIES, Manual, PAGE_WIDTH, Provenance, wrap};
use crate::number::{Carry, symbolic, text};
use crate::syntax::{WriteOptions, parse_term};
use crate::term::{Atom, Cell, atom};

/// How a name is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It is evaluated.
    Function,
    /// It is called.
    Predicate,
}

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

/// The candidate that a mistyped name most likely meant.
pub fn closest<'a>(typed: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let typed = (typed.len() < 64).then(|| typed.to_lowercase())?;
    let tolerance = if typed.len() > 6 { 2 } else { usize::from(typed.len() > 2) };
    let like_in_length =
        candidates.filter(|candidate| candidate.len().abs_diff(typed.len()) <= tolerance);
    let distances =
        like_in_length.map(|candidate| (strsim::osa_distance(&typed, candidate), candidate));
    distances
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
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
    let mentions_it = |(usage, summary): &(&str, &str)| {
        format!("{usage} {summary}").split(|c: char| !c.is_alphabetic()).any(|word| word == name)
    };
    if out.is_empty() && guide::RECIPES.iter().any(mentions_it) {
        return apropos(access, wanted);
    }
    if out.is_empty() {
        let suggestion = closest(&name, topics().map(|topic| topic.name));
        let advice =
            suggestion.map_or("apropos(Word) searches".into(), |near| format!("Try help({near})"));
        out = format!("There is no help on {}. {advice}.\n", access.quoted_text(wanted)?);
    }
    access.write(out.trim_end()).and_then(|_| access.write("\n"))
}

pub fn apropos(access: &mut Access, word: Cell) -> GoalResult {
    let lower = access.any_text(word)?.to_lowercase();
    let entries =
        topics().map(|topic| (topic.manual.usage, summary_of(access, topic.manual), topic.family));
    let entries =
        entries.chain(guide::RECIPES.iter().map(|&(usage, summary)| (usage, summary, "")));
    let entries = entries.chain(Flag::ALL.iter().map(|flag| (flag.name(), flag.summary(), "")));
    let found: Vec<_> = entries
        .filter(|(usage, summary, family)| {
            format!("{usage} {summary}").to_lowercase().contains(&lower)
                || family.eq_ignore_ascii_case(&lower)
        })
        .map(|(usage, summary, _)| (usage, summary))
        .collect();
    let width =
        found.iter().map(|(usage, _)| usage.len()).filter(|&width| width <= 30).max().unwrap_or(0)
            + 2;
    let mut out = String::new();
    for (usage, summary) in &found {
        let _ = if usage.len() + 2 > width {
            write!(out, "{usage}\n{:width$}", "")
        } else {
            write!(out, "{usage:width$}")
        };
        wrap(&mut out, summary, width, PAGE_WIDTH);
    }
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
