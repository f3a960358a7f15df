//! The evaluator's steps for a function whose arguments are exact, and may be lists or dates.

use super::evaluator::{EvalResult, EvaluationScope, Evaluator, Pending, SubtermCache};
use super::function::{ExactFunction, Function};
use super::step::EvaluationStep;
use crate::number::{Number, NumberResult, PrecisionScope, Symbolic, text};
use crate::table::read_date;
use crate::term::error::{Cause, Exception, Type};
use crate::term::{Cell, atom};

impl Evaluator {
    /// Takes one step of the innermost pending call, and returns the operand to evaluate next.
    pub(super) fn advance_exact(
        &mut self,
        scope: &mut EvaluationScope,
        function: &'static Function,
        exact: &ExactFunction,
        shared: &mut SubtermCache,
    ) -> EvalResult<Option<Cell>> {
        let Some(call) = self.pending.last_mut() else { return Ok(None) };
        if call.begun == 0 {
            shared.values.clear();
            call.rest = atom::NIL.into();
            self.precision_scopes.push(PrecisionScope::begin_exact(&mut scope.environment.cx)?);
        }
        let operand = if call.rest != atom::NIL.into() {
            let [item, rest] = scope
                .heap
                .unpack(call.rest, atom::DOT)
                .ok_or_else(|| Exception::expected(Type::List, call.rest))?;
            call.rest = rest;
            item
        } else if call.begun < call.term.arity() {
            let argument = scope.heap.arg(call.term, call.begun);
            call.begun += 1;
            if exact.parameter(call.begun - 1).takes_as_list(argument) {
                call.rest = argument;
                return Ok(None);
            }
            argument
        } else {
            shared.values.clear();
            self.apply_exactly(scope, function, exact)?;
            return Ok(None);
        };
        if !exact.parameter(call.begun - 1).is_date() {
            return Ok(Some(operand));
        }
        self.push_value(Number::Int(day_number(scope, operand)?));
        Ok(None)
    }

    /// Applies the innermost pending function to its values, and ends its exact arithmetic.
    fn apply_exactly(
        &mut self,
        scope: &mut EvaluationScope,
        function: &'static Function,
        exact: &ExactFunction,
    ) -> NumberResult<()> {
        /// A flow of money is held as a symbolic value, and again as a polynomial's coefficient.
        const BYTES_PER_OPERAND: usize = 400;
        let Some(&Pending { term, .. }) = self.pending.last() else { return Ok(()) };
        let length = |(index, argument)| {
            if exact.parameter(index).takes_as_list(argument) {
                scope.heap.list_end(argument).1
            } else {
                1
            }
        };
        let lengths: Vec<usize> = scope.heap.args(term).enumerate().map(length).collect();
        let count: usize = lengths.iter().sum();
        let cx = &mut scope.environment.cx;
        cx.memory.check_scratch(count.saturating_mul(BYTES_PER_OPERAND))?;
        let operands = self.pop_values(count);
        let mut values = operands
            .iter()
            .map(|operand| text::as_written(operand.carried(cx).clone()).map(Symbolic::from));
        let arguments = lengths.iter().map(|&length| values.by_ref().take(length).collect());
        let value = (exact.apply)(cx, arguments.collect::<NumberResult<_>>()?)?;
        self.pending.pop();
        let Some(precision_scope) = self.precision_scopes.pop() else { return Ok(()) };
        let value = precision_scope.end_exact(cx, value)?;
        self.record(|| {
            EvaluationStep::new(term, Some(function), operands, None, Vec::new(), &value)
        });
        self.push_value(value);
        Ok(())
    }
}

/// The day of a date that is a text, or has been read as `Year-Month-Day` or `Year/Month/Day`.
fn day_number(scope: &EvaluationScope, term: Cell) -> EvalResult<i64> {
    let heap = scope.heap;
    let term = heap.unpack(term, atom::GIVEN).map_or(term, |[given]| given);
    let unquoted = |sign| {
        let [start, day] = heap.unpack(term, sign)?;
        let [year, month] = heap.unpack(start, sign)?;
        let year = year.as_int().filter(|&year| year >= 1000)?;
        Some(format!(
            "{year}-{}-{}",
            month.as_int().filter(|&it| it > 0)?,
            day.as_int().filter(|&it| it > 0)?
        ))
    };
    let quoted =
        || Some(scope.atoms.name(term.as_atom().or_else(|| heap.as_string(term))?).to_string());
    let text = unquoted(atom::MINUS).or_else(|| unquoted(atom::SLASH)).or_else(quoted);
    let date = text.and_then(|text| read_date(&text, &mut None).ok().flatten());
    date.map(|date| date.day_number())
        .ok_or_else(|| Exception::expected(Type::Date, term).because(Cause::NotADate))
}
