//! The evaluator's steps for a function whose arguments are exact, and may be lists or dates.

use super::calls::{is_list, list_length};
use super::evaluator::{Advance, EvalResult, EvaluationScope, Evaluator, Pending, SubtermCache};
use super::function::{ExactFunction, Function, Parameter};
use super::step::EvaluationStep;
use crate::number::{Number, NumberResult, PrecisionScope, Symbolic, text};
use crate::table::read_date;
use crate::term::error::{Cause, Exception, Type};
use crate::term::{Cell, atom};

/// Whether a dereferenced argument must be a list here.
fn takes_as_list(scope: &EvaluationScope, parameter: Parameter, argument: Cell) -> bool {
    match parameter {
        Parameter::Number | Parameter::Date => false,
        Parameter::Numbers | Parameter::Dates => true,
        Parameter::NumberOrNumbers => is_list(&scope.environment.names, argument),
    }
}

impl Evaluator {
    /// Takes one step of the innermost pending call.
    pub(super) fn advance_exact(
        &mut self,
        scope: &mut EvaluationScope,
        function: &'static Function,
        exact: &ExactFunction,
        shared: &mut SubtermCache,
    ) -> EvalResult<Advance> {
        if let Some(call) = self.pending.last().filter(|call| call.begun == 0) {
            let names_numbers = |&(index, argument): &(usize, Cell)| {
                exact.parameter(index).is_date() && scope.environment.names.list(argument).is_some()
            };
            if let Some((_, name)) = scope.heap.args(call.term).enumerate().find(names_numbers) {
                return Err(Exception::expected(Type::Date, name).because(Cause::NotADate));
            }
            shared.values.clear();
            self.precision_scopes.push(PrecisionScope::begin_exact(&mut scope.environment.cx)?);
        }
        let as_list = |index, argument| takes_as_list(scope, exact.parameter(index), argument);
        let operand = self.next_operand(scope, as_list)?;
        let Some(operand) = operand else {
            shared.values.clear();
            self.apply_exactly(scope, function, exact)?;
            return Ok(Advance::Continue);
        };
        if !self.pending.last().is_some_and(|call| exact.parameter(call.begun - 1).is_date()) {
            return Ok(Advance::Evaluate(operand));
        }
        self.push_value(Number::Int(day_number(scope, operand)?));
        Ok(Advance::Continue)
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
            if takes_as_list(scope, exact.parameter(index), argument) {
                list_length(scope, argument)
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
