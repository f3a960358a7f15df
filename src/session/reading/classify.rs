//! What a term that was read is for.

use super::SourceKind;
use crate::engine::Engine;
use crate::eval::Provenance;
use crate::session::answering::{QueryKind, Question};
use crate::syntax::{ReadTerm, Variable};
use crate::term::{Cell, Indicator, atom};

pub enum TermKind {
    Question(Question),
    Clause,
    Fact,
    GrammarRule,
    /// The clause of a function that the calculator's `=` has defined, and the text that defines it.
    Definition(Indicator, String),
    EndOfFile,
}

pub fn term_kind(engine: &Engine, read: &ReadTerm, kind: &SourceKind) -> TermKind {
    let term = &read.term;
    let whole = term.term();
    let question = |kind, address| TermKind::Question(Question::new(kind, address));
    let asked = |address| {
        let asked = term.heap.get(address);
        if engine.definitions().is_expression(asked) && !asks_predicate(engine, read, asked) {
            question(QueryKind::Expression, address)
        } else {
            question(QueryKind::Query, address)
        }
    };
    // A text from outside is never run.
    let is_whole_term = |variable: &Variable| {
        variable.is_given && term.heap[term.root] == Cell::var(variable.address)
    };
    match (kind, whole.indicator().map(|found| (found.name, found.arity))) {
        (SourceKind::Goals, _) => question(QueryKind::Directive, term.root),
        (SourceKind::Tests, _) => question(QueryKind::Test, term.root),
        _ if read.source_map.variables.iter().any(is_whole_term) => {
            question(QueryKind::Expression, term.root)
        }
        (_, Some((atom::QUERY, 1))) => asked(whole.address()),
        (_, Some((atom::NECK, 1))) => question(QueryKind::Directive, whole.address()),
        (_, Some((atom::NECK, 2))) => TermKind::Clause,
        (_, Some((atom::GRAMMAR_RULE, 2))) => TermKind::GrammarRule,
        (_, Some((atom::END_OF_FILE, 0))) => TermKind::EndOfFile,
        (SourceKind::Program(_), Some((name, arity)))
            if !is_iso(engine, Indicator { name, arity })
                && !engine.definitions().is_named(Indicator { name, arity }) =>
        {
            TermKind::Fact
        }
        _ => asked(term.root),
    }
}

/// A function of the user's wins over a predicate of its name and arity, but it has no value for a variable
/// that has none. So `area(2, A)` still asks the predicate. And `parent(tom)` is a goal that lacks an
/// argument, rather than a call of `parent/2` as a function.
fn asks_predicate(engine: &Engine, read: &ReadTerm, term: Cell) -> bool {
    let definitions = engine.definitions();
    let ReadTerm { term: whole, source_map } = read;
    let has_latest = |variable: Cell| {
        let named = source_map.variables.iter().find(|it| Cell::var(it.address) == variable);
        named.is_some_and(|it| {
            definitions.recall_expression(source_map.excerpt.slice(it.name)).is_some()
        })
    };
    let is_open = |argument: Cell| argument.is_var() && !has_latest(argument);
    let is_data = |argument: Cell| match whole.heap.unpack(argument, atom::DOT) {
        Some([_, rest]) => rest != atom::NIL.into(),
        // In the calculator, a word is a name that has yet to get its value.
        None => {
            !engine.is_calculator()
                && argument.indicator().is_some_and(|found| {
                    !definitions.is_function(found) && found.name != atom::STRING
                })
        }
    };
    let mut arguments = whole.heap.args(term);
    match term.indicator() {
        Some(found) if definitions.is_named(found) => {
            definitions.is_predicate(found) && arguments.any(is_open)
        }
        Some(found)
            if definitions.function(found).is_none()
                && definitions.is_user_predicate(Indicator { arity: found.arity + 1, ..found }) =>
        {
            arguments.any(|argument| is_open(argument) || is_data(argument))
        }
        _ => false,
    }
}

fn is_iso(engine: &Engine, indicator: Indicator) -> bool {
    let is_iso_function = engine
        .definitions()
        .function(indicator)
        .is_some_and(|function| function.provenance == Provenance::Iso);
    let is_iso_predicate = || {
        engine.definitions().builtin(indicator).is_some_and(|row| row.provenance == Provenance::Iso)
    };
    is_iso_function || (!engine.definitions().is_user_predicate(indicator) && is_iso_predicate())
}
