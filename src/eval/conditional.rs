//! The evaluator's steps for `if/3`. It decides one comparison itself, and has the engine call any
//! other test.

use std::cmp::Ordering;

use super::evaluator::{Advance, EvalResult, EvaluationProgress, EvaluationScope, Evaluator};
use crate::number::{Number, symbolic};
use crate::term::{Cell, atom};

/// For a goal that compares two values, whether it holds in each order of them.
fn comparison(test: Cell) -> Option<fn(Ordering) -> bool> {
    Some(match test.indicator().filter(|goal| goal.arity == 2)?.name {
        atom::LESS => Ordering::is_lt,
        atom::AT_MOST => Ordering::is_le,
        atom::EQUAL => Ordering::is_eq,
        atom::NOT_EQUAL => Ordering::is_ne,
        atom::AT_LEAST => Ordering::is_ge,
        atom::GREATER => Ordering::is_gt,
        _ => return None,
    })
}

impl Evaluator {
    pub(super) fn advance_conditional(
        &mut self,
        scope: &EvaluationScope,
        term: Cell,
        step: usize,
    ) -> EvalResult<Advance> {
        let test = scope.heap.arg(term, 0);
        let holds = match (comparison(test), step) {
            (Some(_), 0 | 1) => return Ok(Advance::Evaluate(scope.heap.arg(test, step))),
            (Some(holds_for), 2) => {
                let right = self.pop_value();
                let left = self.pop_value();
                holds_for(symbolic::compare(&scope.environment.cx, left, right)?)
            }
            (None, 0) => return Ok(Advance::Wait(EvaluationProgress::Test(test))),
            (None, 1) => matches!(self.pop_value(), Number::Int(1)),
            // The term has stayed pending for its branch, so that a cyclic one is noticed.
            _ => {
                self.pending.pop();
                return Ok(Advance::Continue);
            }
        };
        Ok(Advance::Evaluate(scope.heap.arg(term, if holds { 1 } else { 2 })))
    }
}
