//! The evaluator's steps for arguments that may be lists, and for a call of a user's function.

use super::evaluator::{Advance, EvalResult, EvaluationProgress, EvaluationScope, Evaluator};
use super::{CalculatorNames, Value};
use crate::number::symbolic::as_operand;
use crate::number::{Context, Number, NumberResult};
use crate::term::error::{Exception, Type};
use crate::term::{Cell, Indicator, atom};

/// Whether a dereferenced term is a list, or the name of one.
pub(super) fn is_list(names: &CalculatorNames, term: Cell) -> bool {
    term.is(atom::DOT, 2) || term.is(atom::NIL, 0) || names.list(term).is_some()
}

pub(super) fn list_length(scope: &EvaluationScope, list: Cell) -> usize {
    let named = scope.environment.names.list(list);
    named.map_or_else(|| scope.heap.list_end(list).1, |items| items.len())
}

impl Evaluator {
    pub(super) fn push_items(&mut self, cx: &Context, items: &[Number]) -> NumberResult<()> {
        for item in items {
            self.decimals += u64::from(item.kind() == crate::number::Kind::Decimal);
            self.push_value(as_operand(cx, item.clone())?);
        }
        Ok(())
    }

    /// The next argument of the innermost pending call, or the next item of one that is a list.
    /// `None` once all have their values on the stack.
    pub(super) fn next_operand(
        &mut self,
        scope: &EvaluationScope,
        takes_as_list: impl Fn(usize, Cell) -> bool,
    ) -> EvalResult<Option<Cell>> {
        while let Some(call) = self.pending.last_mut() {
            if call.begun == 0 {
                call.rest = atom::NIL.into();
            }
            if let Some(items) = scope.environment.names.list(call.rest) {
                call.rest = atom::NIL.into();
                self.push_items(&scope.environment.cx, items)?;
            } else if call.rest != atom::NIL.into() {
                let pair = scope.heap.unpack(call.rest, atom::DOT);
                let [item, rest] =
                    pair.ok_or_else(|| Exception::expected(Type::List, call.rest))?;
                if scope.environment.names.list(rest).is_some() {
                    return Err(Exception::type_error(Type::List, call.rest));
                }
                call.rest = rest;
                return Ok(Some(item));
            } else if call.begun < call.term.arity() {
                let argument = scope.heap.arg(call.term, call.begun);
                call.begun += 1;
                if !takes_as_list(call.begun - 1, argument) {
                    return Ok(Some(argument));
                }
                call.rest = argument;
            } else {
                break;
            }
        }
        Ok(None)
    }

    /// Evaluates the arguments of a user's function, and then waits for its value. Only a function of
    /// the calculator takes lists.
    pub(super) fn advance_call(&mut self, scope: &EvaluationScope) -> EvalResult<Advance> {
        let Some(term) = self.pending.last().map(|call| call.term) else {
            return Ok(Advance::Continue);
        };
        let function = term.indicator().unwrap_or(Indicator::new(atom::NIL, 0));
        let names = &scope.environment.names;
        let named = names.function(function);
        let takes_as_list = |argument| named.is_some() && is_list(names, argument);
        if let Some(operand) = self.next_operand(scope, |_, argument| takes_as_list(argument))? {
            return Ok(Advance::Evaluate(operand));
        }
        let mut end = self.values.len();
        let mut arguments = Vec::with_capacity(term.arity());
        for argument in scope.heap.args(term).rev() {
            if takes_as_list(argument) {
                let start = end - list_length(scope, argument);
                arguments.push(Value::List(self.values[start..end].into()));
                end = start;
            } else {
                end -= 1;
                arguments.push(Value::Number(self.values[end].clone()));
            }
        }
        arguments.reverse();
        if let Some(call) = self.pending.last_mut() {
            call.evaluated = self.values.len() - end;
        }
        self.decimals += u64::from(named.is_some_and(|named| named.is_from_decimal));
        Ok(Advance::Wait(EvaluationProgress::Call(names.callee(function).name, arguments)))
    }
}
