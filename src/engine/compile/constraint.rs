//! Code for `#=` and the other comparisons of integers.
//!
//! Where the variables have values, the code is that of `is/2` and `</2`. If an operand turns out
//! to be anything but an integer, or an operation has no value, the goal goes to the solver instead.

use super::clause::ClauseCompiler;
use super::expression::Destination;
use super::terms::Operand;
use super::{MAX_DEPTH, Names};
use crate::engine::code::{FAIL, Fallback, Instruction, Label, NativeId, Orderings, TypeTest};
use crate::term::{Cell, Heap, Indicator, atom};

/// The outcomes for which a goal of this name holds, if it is a comparison of the solver's.
#[inline]
pub fn constraint_orderings(goal: Indicator) -> Option<Orderings> {
    let (less, equal, greater) = match (goal.name, goal.arity) {
        (atom::INTEGER_EQUAL, 2) => (false, true, false),
        (atom::INTEGER_NOT_EQUAL, 2) => (true, false, true),
        (atom::INTEGER_LESS, 2) => (true, false, false),
        (atom::INTEGER_AT_MOST, 2) => (true, true, false),
        (atom::INTEGER_GREATER, 2) => (false, false, true),
        (atom::INTEGER_AT_LEAST, 2) => (false, true, true),
        _ => return None,
    };
    Some(Orderings::of(less, equal, greater))
}

/// A comparison that the user has not defined otherwise.
#[derive(Clone, Copy)]
pub struct IntegerComparison {
    pub holds_for: Orderings,
    native: NativeId,
}

impl IntegerComparison {
    pub fn of(goal: Cell, names: &dyn Names) -> Option<Self> {
        let indicator = goal.indicator()?;
        let holds_for = constraint_orderings(indicator)?;
        Some(IntegerComparison { holds_for, native: names.native(indicator)? })
    }
}

/// Whether `is/2` gives what the solver would, in every mode, when the variables are integers.
pub fn is_integer_expression(heap: &Heap, term: Cell, depth: usize) -> bool {
    let Some(Indicator { name, arity }) = term.indicator() else {
        return term.is_var() || term.as_int().is_some();
    };
    let is_integer_operation = match (name, arity) {
        (atom::PLUS | atom::MINUS | atom::STAR | atom::MIN | atom::MAX, 2) => true,
        (atom::QUOTIENT | atom::DIV | atom::REM | atom::MOD, 2) => true,
        (atom::MINUS | atom::ABS, 1) => true,
        (atom::CARET, 2) => heap.arg(term, 1).as_int().is_some_and(|exponent| exponent >= 0),
        _ => false,
    };
    is_integer_operation
        && depth + 1 < MAX_DEPTH
        && heap.args(term).all(|operand| is_integer_expression(heap, operand, depth + 1))
}

impl ClauseCompiler<'_> {
    fn can_evaluate(&self, address: usize) -> bool {
        let term = self.heap.get(address);
        is_integer_expression(self.heap, term, 0)
            && !self.heap.subterms(term).any(|part| self.is_unknown(part))
    }

    /// The goal at `address`, which goes to `otherwise` if it fails.
    pub fn constraint(&mut self, goal: IntegerComparison, address: usize, otherwise: Label) {
        let left = self.heap.get(address).address();
        let right = left + 1;
        let is_equation = goal.holds_for == Orderings::EQUAL;
        let is_result = |result: usize, expression| {
            let is_new = self.is_unknown(self.heap.get(result));
            let is_variable = self.heap.get(result).is_var();
            let other = self.heap.get(expression);
            let is_test = other.is_var() || (otherwise != FAIL && !other.is_compound());
            is_equation && is_variable && (is_new || !is_test) && self.can_evaluate(expression)
        };
        if is_result(left, right) {
            self.equation(goal, address, [left, right], otherwise);
        } else if is_result(right, left) {
            self.equation(goal, address, [right, left], otherwise);
        } else if self.can_evaluate(left) && self.can_evaluate(right) {
            let solver = self.out.new_label();
            self.compare_as_numbers(goal.holds_for, address, otherwise, Fallback::ToSolver(solver));
            self.post_rarely(solver, |clause| clause.post(goal, address, otherwise, None), address);
        } else {
            self.post(goal, address, otherwise, None);
        }
    }

    /// An equation of a variable and an expression whose variables are all known.
    fn equation(
        &mut self,
        goal: IntegerComparison,
        address: usize,
        [result, expression]: [usize; 2],
        otherwise: Label,
    ) {
        let variable = self.heap.get(result);
        let is_new = self.is_unknown(variable);
        let solver = self.out.new_label();
        self.out.site.fallback = Fallback::ToSolver(solver);
        let into = if is_new { Destination::Variable(variable) } else { Destination::Temporary };
        let mut value = self.expression_of_numbers(expression, into);
        if self.heap.get(expression).is_var() {
            let slot = self.slot_of(&mut value, address);
            let test = Instruction::HasType { test: TypeTest::Integer, slot, otherwise: solver };
            self.emit(test, address);
        }
        if !is_new {
            let known = self.operand(result);
            let mismatch = self.emit_cold(|clause| {
                let slot = clause.variable(variable).slot;
                let test = TypeTest::Integer;
                clause.emit(Instruction::HasType { test, slot, otherwise: solver }, address);
                clause.emit(Instruction::Jump(otherwise), address);
            });
            self.unify_or([known, value], mismatch, address);
            self.out.site.fallback = Fallback::Never;
            return self.post_rarely(solver, |it| it.post(goal, address, otherwise, None), address);
        }
        self.out.site.fallback = Fallback::Never;
        let value = self.kept_in_a_slot(value, variable, address);
        self.match_operand(value, result);
        let post = |clause: &mut Self| clause.post(goal, address, otherwise, Some(result));
        self.post_rarely(solver, post, address);
    }

    /// Gives a new variable a slot even if nothing reads it, since the solver's code writes there.
    fn kept_in_a_slot(&mut self, value: Operand, variable: Cell, site: usize) -> Operand {
        self.variables.all[variable.address()].remaining += 1;
        let mut value = value;
        self.slot_of(&mut value, site);
        value
    }

    /// Emits cold code at `label`, which comes back to the next instruction.
    fn post_rarely(&mut self, label: Label, post: impl FnOnce(&mut Self), site: usize) {
        let done = self.out.here();
        self.emit_cold(|clause| {
            clause.out.place(label);
            post(clause);
            clause.emit(Instruction::Jump(done), site);
        });
    }

    /// Hands the goal to the solver. The variable at `fresh` is made anew, once the other side is built.
    fn post(
        &mut self,
        goal: IntegerComparison,
        address: usize,
        otherwise: Label,
        fresh: Option<usize>,
    ) {
        let mut operands: Vec<Operand> =
            self.heap.get(address).arguments().map(|side| self.operand(side)).collect();
        if let Some(result) = fresh {
            let target = self.variable(self.heap.get(result)).slot;
            self.emit(Instruction::NewVariable { target }, address);
        }
        let arguments = self.arguments(&mut operands, address);
        let native = Instruction::Native { native: goal.native, arguments };
        if otherwise == FAIL {
            self.emit(native, address);
        } else {
            // The choice point is gone before any other goal runs, so slots can still be reused.
            let was_resumable = self.is_resumable;
            let (mark, alternative) = self.either(address);
            let done = self.out.new_label();
            self.emit(native, address);
            self.emit(Instruction::CutTo { mark, more: 0 }, address);
            self.emit(Instruction::Jump(done), address);
            self.out.place(alternative);
            self.emit(Instruction::Or, address);
            self.emit(Instruction::Jump(otherwise), address);
            self.out.place(done);
            self.free_slot(mark);
            self.is_resumable = was_resumable;
        }
        self.release_all(operands);
    }
}
