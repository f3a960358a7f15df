//! Words for the errors that constraints raise, and for the constraints that quorem does not have.

use super::ball::CaughtBall;
use super::message::{Message, hinted, plain};
use crate::number::AnswerForm;
use crate::term::{Cell, atom};

/// What to use in place of a predicate of SWI-Prolog's constraint libraries.
pub fn advice_for_missing_constraint(name: &str, arity: usize) -> Option<&'static str> {
    Some(match (name, arity) {
        ("cumulative", 1 | 2) | ("serialized", 2) | ("disjoint2", 1) => {
            "this constraint is not built in; keep two tasks apart with EndA #=< StartB #\\/ EndB #=< StartA"
        }
        ("circuit", 1) => {
            "this constraint is not built in; list the stops in their order, with all_different/1 and element/3"
        }
        ("automaton", 3 | 8) => {
            "this constraint is not built in; state each step with tuples_in/2 on [State, Input, Next]"
        }
        ("global_cardinality", 3) => {
            "only global_cardinality/2 is built in, which takes no options"
        }
        ("{}" | "minimize" | "maximize" | "entailed", 1) => {
            "library(clpq) and library(clpr) are not built in; solve/2 solves equations on all real numbers, and #= on integers"
        }
        _ => return None,
    })
}

impl CaughtBall<'_> {
    pub(super) fn not_an_integer_expression(&self, culprit: Cell) -> Message {
        let shown = self.show(culprit);
        let raiser = self.raiser();
        match self.heap.as_number(culprit) {
            Some(number) => hinted(
                format!("{raiser} takes integers, but got the {} {shown}", number.kind().name()),
                "count in a smaller unit, such as cents, or use solve/2 for an equation on all real numbers",
            ),
            None if culprit.is(atom::SLASH, 2) => hinted(
                format!("{raiser} takes integers, so it cannot use /"),
                "divide with // or div, multiply the other side, or use solve/2 for an equation on all real numbers",
            ),
            None => hinted(
                format!("{raiser} cannot use {shown}"),
                "a constraint takes integers and variables, with + - * // div rem mod ^ abs min and max",
            ),
        }
    }

    pub(super) fn not_a_domain(&self, culprit: Cell) -> Message {
        let shown = self.show(culprit);
        if AnswerForm::named(&shown).is_some() {
            return hinted(
                format!("{shown} is no domain of integers"),
                format!("in the calculator, write to {shown}"),
            );
        }
        plain(format!(
            "{} needs a domain of integers such as 1..9, 0..sup or 1..3 \\/ 7, but got {shown}",
            self.raiser()
        ))
    }
}
