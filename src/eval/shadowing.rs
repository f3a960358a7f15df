//! Names that have another value for a while: the index of `sum/4` and `product/4`, and the unknown
//! of `solve` or `plot`. They reach into the functions that are called meanwhile, and change nothing.

use super::evaluator::{Advance, EvalResult, EvaluationScope, Evaluator, SubtermCache};
use super::shadow::{Shadow, next_serial};
use crate::number::total::Total;
use crate::number::{Context, Number, NumberResult, RoundingMode, WordOp, basic, symbolic, widen};
use crate::term::error::{Cause, Exception, Formal};
use crate::term::{Cell, Indicator, atom};

/// The nearest integer to an end of a range, on its inner side.
fn whole_end(cx: &Context, end: Number, mode: RoundingMode) -> NumberResult {
    if matches!(end, Number::Int(_)) {
        return Ok(end);
    }
    let whole = symbolic::integer(cx, symbolic::as_operand(cx, end)?, mode)?;
    symbolic::to_concrete(cx, whole)
}

impl Evaluator {
    /// The value that a dereferenced term has as an index or an unknown.
    #[inline]
    pub fn shadowed_value(&self, term: Cell) -> Option<&Number> {
        self.shadows.iter().rfind(|shadow| shadow.key == term).map(|shadow| &shadow.value)
    }

    /// Changes whenever a name does by being shadowed, so that tabled answers are not used across that.
    pub fn shadowing_serial(&self) -> Option<u64> {
        self.shadows.iter().rfind(|shadow| !shadow.key.is_var()).map(|shadow| shadow.serial)
    }

    fn push_shadow(&mut self, shadow: Shadow) {
        self.boxed_bytes += shadow.boxed_bytes();
        self.shadows.push(shadow);
    }

    pub(super) fn pop_shadow(&mut self) -> Option<Shadow> {
        self.shadows.pop().inspect(|shadow| self.boxed_bytes -= shadow.boxed_bytes())
    }

    /// Takes one step of `sum(Expression, K, Low, High)` or its product.
    pub(super) fn advance_indexed(
        &mut self,
        scope: &mut EvaluationScope,
        term: Cell,
        op: WordOp,
        step: usize,
        shared: &mut SubtermCache,
    ) -> EvalResult<Advance> {
        let index = match step {
            0 | 1 => return Ok(Advance::Evaluate(scope.heap.arg(term, 2 + step))),
            2 => self.first_index(scope, scope.heap.arg(term, 1), op)?,
            _ => self.next_index(scope, op)?,
        };
        shared.reset();
        if widen::compare_exactly(&index.value, &index.last).is_le() {
            self.push_shadow(index);
            return Ok(Advance::Evaluate(scope.heap.arg(term, 0)));
        }
        if let Some(total) = index.total {
            self.push_value(total.value(&scope.environment.cx)?);
        }
        self.pending.pop();
        Ok(Advance::Continue)
    }

    /// Takes the two ends off the stack. Unless the index has a total, the result so far is left there.
    fn first_index(
        &mut self,
        scope: &EvaluationScope,
        key: Cell,
        op: WordOp,
    ) -> EvalResult<Shadow> {
        let is_free_name =
            |name| scope.environment.functions.get(Indicator::new(name, 0)).is_none();
        if !key.is_var() && !key.as_atom().is_some_and(is_free_name) {
            let error = Exception::from(Formal::Uninstantiation(key.into()));
            return Err(error.because(Cause::BoundIndex));
        }
        let cx = &scope.environment.cx;
        let last = whole_end(cx, self.pop_value(), RoundingMode::Floor)?;
        let first = whole_end(cx, self.pop_value(), RoundingMode::Ceiling)?;
        let has_total = op == WordOp::Add && cx.arithmetic.is_exact() && self.steps().is_none();
        if !has_total {
            self.push_value(Number::Int((op == WordOp::Multiply).into()));
        }
        Ok(Shadow { last, total: has_total.then(Total::default), ..Shadow::new(key, first) })
    }

    /// Takes the latest value into the result, and counts on.
    fn next_index(&mut self, scope: &mut EvaluationScope, op: WordOp) -> EvalResult<Shadow> {
        let mut index = self.pop_shadow().expect("each value of a sum is found under its index");
        match &mut index.total {
            Some(total) => total.add(&scope.environment.cx, self.pop_value())?,
            None => {
                let name = if op == WordOp::Add { atom::PLUS } else { atom::STAR };
                let function = scope.environment.functions.of_word(op);
                let so_far = self.apply(scope, Cell::compound(name, 2, 0), function, 2)?;
                self.push_value(so_far);
            }
        }
        index.value = basic::add(&scope.environment.cx, index.value, Number::Int(1))?;
        if !index.key.is_var() {
            index.serial = next_serial();
        }
        Ok(index)
    }

    /// Takes one step of `'$shadowed'(Name, Value, Expression)`.
    pub(super) fn advance_shadowed(
        &mut self,
        scope: &EvaluationScope,
        term: Cell,
        step: usize,
        shared: &mut SubtermCache,
    ) -> Advance {
        shared.reset();
        if step == 1 {
            let value = self.pop_value();
            self.push_shadow(Shadow::new(scope.heap.arg(term, 0), value));
        }
        if step < 2 {
            return Advance::Evaluate(scope.heap.arg(term, step + 1));
        }
        self.pop_shadow();
        self.pending.pop();
        Advance::Continue
    }

    /// Takes one step of `'$captured'(Name, Value)`.
    pub(super) fn advance_captured(
        &mut self,
        scope: &EvaluationScope,
        term: Cell,
        step: usize,
    ) -> Advance {
        if step > 0 {
            self.pending.pop();
            return Advance::Continue;
        }
        let [name, value] = [0, 1].map(|index| scope.heap.arg(term, index));
        Advance::Evaluate(if self.shadowed_value(name).is_some() { name } else { value })
    }
}
