//! `help`, `apropos` and `flags`, drawn from the tables.

use std::fmt::Write;
use std::ops::RangeInclusive;

use crate::engine::builtin::{Access, FAMILIES, ManualPage, Solved};
use crate::engine::world::Flag;
use crate::eval::{FUNCTION_FAMILIES, Manual, PAGE_WIDTH, Provenance};
use crate::term::{Atom, Cell};

const OVERVIEW: &str = "\
End what you type with a full stop; a whole expression needs none.

  0d5.00 rem 2.                 an expression prints its value
  X is floor(-3.14).            a query prints its answers; ; asks for the next
  ans * 2.   Y is $X + 1.       the latest number, and the latest value of X
  twice(X, Y) :- Y is 2 * X.    a clause; now twice(21) is a function too
  explain((-7) mod 2).          why a value is what it is

Numbers:  42  1r3 (rational)  3.14 (float)  0f2.5 (float32)  0d19.99 (decimal)

For a plain calculator, in which 0.1 + 0.2 is 0.3, start quorem -c.
";

const CALCULATOR_OVERVIEW: &str = "\
Type a sum and press Enter. It is worked out exactly, and rounded at most once.

  19.99 * 15%   5!   2^100      the notation is that of paper
  Price is 19.99                keeps a value; ans is the latest number
  round(Price * 1.19, 2)        rounds to places, with ties away from zero
  twice(X, Y) :- Y is 2 * X     a clause; now twice(21) is a function too
  inspect(255)                  what a number is made of
  plot(sin(X), X, 0, 7)         a picture
";

const WHERE_TO_GO: &str = "
  help(mod).  apropos(round).   look up a name, or search for a word
  flags.  listing.              the settings, and your clauses
  consult('loan.pl').  [user].  load a program, or type one in
  halt.                         leave, as Ctrl-D does; Ctrl-C ends a query
";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Function,
    Predicate,
}

/// A documented function or predicate.
#[derive(Clone)]
pub struct Topic {
    pub name: &'static str,
    pub arities: RangeInclusive<usize>,
    pub role: Role,
    pub family: &'static str,
    #[cfg_attr(not(test), expect(dead_code, reason = "a test writes the manual's pages"))]
    pub page: ManualPage,
    pub provenance: Provenance,
    pub manual: &'static Manual,
}

/// All of them, in the order of the reference.
pub fn topics() -> impl Iterator<Item = Topic> {
    let functions = FUNCTION_FAMILIES.iter().flat_map(|family| {
        family.rows.iter().map(move |row| Topic {
            name: row.name,
            arities: row.arity()..=row.arity(),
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

/// Appends `text` as lines of `width` that continue at `indent`, starting there too.
pub fn wrap(out: &mut String, text: &str, indent: usize, width: usize) {
    let mut column = indent;
    for (index, word) in text.split(' ').enumerate() {
        let breaks = index > 0 && column + 1 + word.chars().count() > width;
        let gap = if breaks { format!("\n{:indent$}", "") } else { " ".repeat(index.min(1)) };
        column = if breaks { indent } else { column + gap.len() } + word.chars().count();
        let _ = write!(out, "{gap}{word}");
    }
    out.push('\n');
}

fn describe(out: &mut String, topic: &Topic) {
    let Manual { usage, summary, example: [typed, printed] } = topic.manual;
    let _ = write!(
        out,
        "{usage}  {}\n  ",
        if topic.role == Role::Function { "function" } else { "predicate" }
    );
    wrap(out, summary, 2, PAGE_WIDTH);
    if topic.provenance == Provenance::Extension {
        out.push_str("  A definition of your own takes its place.\n");
    }
    let _ = writeln!(out, "    ?- {typed}.");
    out.extend(printed.lines().map(|line| format!("    {line}\n")));
    out.push('\n');
}

pub fn overview(access: &mut Access) -> Solved {
    let overview = if access.world.notation.line_terms { CALCULATOR_OVERVIEW } else { OVERVIEW };
    access.write(&[overview, WHERE_TO_GO].concat())
}

pub fn topic(access: &mut Access, wanted: Cell) -> Solved {
    let indicator = access.predicate_indicator(wanted).ok();
    let name = access.any_text(indicator.map_or(wanted, |indicator| indicator.name.into()))?;
    let is_wanted = |topic: &Topic| {
        topic.name == name && indicator.is_none_or(|wanted| topic.arities.contains(&wanted.arity))
    };
    let mut out = String::new();
    for topic in topics().filter(is_wanted) {
        describe(&mut out, &topic);
    }
    if let Some(mode) = access.world.notation.atoms.find(&name).and_then(Atom::mode) {
        let _ = writeln!(out, "{name}  rounding mode\n  Rounds {}.\n", mode.direction());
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
    if out.is_empty() {
        let suggestion = closest(&name, topics().map(|topic| topic.name));
        let advice =
            suggestion.map_or("apropos(Word) searches".into(), |near| format!("Try help({near})"));
        out = format!("There is no help on {}. {advice}.\n", access.quoted_text(wanted)?);
    }
    access.write(out.trim_end()).and_then(|_| access.write("\n"))
}

pub fn apropos(access: &mut Access, word: Cell) -> Solved {
    let lower = access.any_text(word)?.to_lowercase();
    let entries = topics().map(|topic| (topic.manual.usage, topic.manual.summary, topic.family));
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

pub fn flags(access: &mut Access) -> Solved {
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
