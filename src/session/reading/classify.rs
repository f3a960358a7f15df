//! What a term that was read is for.

use crate::eval::Provenance;
use crate::session::{Reading, Session};
use crate::syntax::{ReadTerm, Variable};
use crate::term::{Cell, Indicator, atom};

/// Addresses are those of the goal or expression within the term.
#[derive(Clone, Copy)]
pub enum Intent {
    Query(usize),
    Expression(usize),
    Directive(usize),
    /// A goal whose failure is no error.
    Test(usize),
    Clause,
    Fact,
    GrammarRule,
    EndOfFile,
}

impl Session {
    pub(in crate::session) fn intent(&self, read: &ReadTerm, reading: &Reading) -> Intent {
        let (term, whole) = (&read.term, read.term.term());
        // A text from outside is never run.
        let is_given = |variable: &Variable| {
            variable.is_given && term.heap[term.root] == Cell::var(variable.address)
        };
        let asked = |address| match self.is_expression(term.heap.get(address)) {
            true => Intent::Expression(address),
            false => Intent::Query(address),
        };
        match (reading, whole.indicator().map(|found| (found.name, found.arity))) {
            (Reading::Expressions, _) => Intent::Expression(term.root),
            (Reading::Goals, _) => Intent::Directive(term.root),
            (Reading::Tests, _) => Intent::Test(term.root),
            _ if read.source_map.variables.iter().any(is_given) => Intent::Expression(term.root),
            (_, Some((atom::QUERY, 1))) => asked(whole.address()),
            (_, Some((atom::NECK, 1))) => Intent::Directive(whole.address()),
            (_, Some((atom::NECK, 2))) => Intent::Clause,
            (_, Some((atom::GRAMMAR_RULE, 2))) => Intent::GrammarRule,
            (_, Some((atom::END_OF_FILE, 0))) => Intent::EndOfFile,
            (Reading::Program(_), Some((name, arity)))
                if !self.is_iso(Indicator { name, arity }) =>
            {
                Intent::Fact
            }
            _ => asked(term.root),
        }
    }

    fn is_iso(&self, indicator: Indicator) -> bool {
        self.engine
            .function(indicator)
            .is_some_and(|function| function.provenance == Provenance::Iso)
            || (!self.engine.is_user_predicate(indicator)
                && self
                    .engine
                    .builtin(indicator)
                    .is_some_and(|builtin| builtin.provenance == Provenance::Iso))
    }

    /// Where a name is both a function and a predicate, the predicate wins, unless it is newer.
    pub(in crate::session) fn is_expression(&self, term: Cell) -> bool {
        let is_old = |found| {
            self.engine.builtin(found).is_some_and(|row| row.provenance != Provenance::Extension)
        };
        let only_a_function = |found| {
            // No predicate has the name of an operation on machine words, and looking takes time.
            let is_basic =
                self.engine.function(found).is_some_and(|function| function.word.is_some());
            self.engine.is_function(found)
                && !self.engine.is_user_predicate(found)
                && (is_basic || !is_old(found))
        };
        let is_recalled = term.is_var() && self.engine.environment().recalls_variables;
        !self.engine.cx().iso
            && (term.is_number() || is_recalled || term.indicator().is_some_and(only_a_function))
    }
}
