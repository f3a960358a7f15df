//! What a term that was read is for.

use super::SourceKind;
use crate::engine::Engine;
use crate::eval::Provenance;
use crate::session::answering::{QueryKind, Question};
use crate::syntax::{ReadTerm, Variable};
use crate::term::{Cell, Indicator, atom};

#[derive(Clone, Copy)]
pub enum TermKind {
    Question(Question),
    Clause,
    Fact,
    GrammarRule,
    /// The clause of a function that the calculator's `=` has defined.
    Definition(Indicator),
    EndOfFile,
}

pub fn term_kind(engine: &Engine, read: &ReadTerm, kind: &SourceKind) -> TermKind {
    let term = &read.term;
    let whole = term.term();
    let question = |kind, address| TermKind::Question(Question::new(kind, address));
    let asked = |address| {
        if engine.definitions().is_expression(term.heap.get(address)) {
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
                && !engine.environment().assigned.contains(Indicator { name, arity }) =>
        {
            TermKind::Fact
        }
        _ => asked(term.root),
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
