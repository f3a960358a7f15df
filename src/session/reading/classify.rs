//! What a term that was read is for.

use crate::eval::Standing;
use crate::session::{Reading, Session};
use crate::term::{Cell, Indicator, Snapshot, atom};

/// Addresses are those of the goal or expression within the term.
#[derive(Clone, Copy)]
pub enum Purpose {
    Query(usize),
    Expression(usize),
    Directive(usize),
    Clause,
    Fact,
    GrammarRule,
    EndOfFile,
}

impl Session {
    pub(in crate::session) fn purpose(&self, term: &Snapshot, reading: &Reading) -> Purpose {
        let whole = term.term();
        let asked = |address| match self.is_expression(term.heap.get(address)) {
            true => Purpose::Expression(address),
            false => Purpose::Query(address),
        };
        match (reading, whole.indicator().map(|found| (found.name, found.arity))) {
            (Reading::Expressions, _) => Purpose::Expression(term.root),
            (Reading::Goals, _) => Purpose::Directive(term.root),
            (_, Some((atom::QUERY, 1))) => asked(whole.address()),
            (_, Some((atom::NECK, 1))) => Purpose::Directive(whole.address()),
            (_, Some((atom::NECK, 2))) => Purpose::Clause,
            (_, Some((atom::GRAMMAR_RULE, 2))) => Purpose::GrammarRule,
            (_, Some((atom::END_OF_FILE, 0))) => Purpose::EndOfFile,
            (Reading::Program(_), Some((name, arity)))
                if !self.is_iso(Indicator { name, arity }) =>
            {
                Purpose::Fact
            }
            _ => asked(term.root),
        }
    }

    fn is_iso(&self, indicator: Indicator) -> bool {
        self.engine.function(indicator).is_some_and(|function| function.standing == Standing::Iso)
            || (!self.engine.is_user_predicate(indicator)
                && self
                    .engine
                    .builtin(indicator)
                    .is_some_and(|builtin| builtin.standing == Standing::Iso))
    }

    /// Where a name is both a function and a predicate, the predicate wins, unless it is newer.
    pub(in crate::session) fn is_expression(&self, term: Cell) -> bool {
        let is_old = |found| {
            self.engine.builtin(found).is_some_and(|row| row.standing != Standing::Yielding)
        };
        let only_a_function = |found| {
            self.engine.is_function(found)
                && !self.engine.is_user_predicate(found)
                && !is_old(found)
        };
        !self.engine.cx().iso && (term.is_number() || term.indicator().is_some_and(only_a_function))
    }
}
