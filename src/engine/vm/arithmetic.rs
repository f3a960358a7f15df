//! Compiled arithmetic: machine words inline, and the rest through the table of functions.

use super::frame::Frame;
use super::{Host, Machine, Stop, boxed};
use crate::engine::code::{
    Binary, Code, Comparison, Fallback, FunctionFailure, Input, Instruction, Label, LastUses, Slot,
    TypeTest,
};
use crate::eval::{Environment, Function, shortcut};
use crate::number::{Context, Kind, Number, RoundingMode, basic, rounding, symbolic};
use crate::term::error::{Exception, Formal, Type};
use crate::term::{Cell, Heap, Indicator};

/// A float, or an integer widened to one.
#[inline(always)]
fn widened(cell: Cell) -> Option<f64> {
    cell.as_float().or_else(|| cell.as_int().map(|n| n as f64))
}

/// A function's value, if its operands are integers or floats of one word.
#[inline(always)]
fn on_words(cx: &Context, function: &Function, operands: [Cell; 2]) -> Option<Number> {
    let word = |index: usize| match operands[index] {
        _ if index >= function.arity() => Some(Number::Int(0)),
        cell => cell.as_int().map(Number::Int).or_else(|| cell.as_float().map(Number::Float)),
    };
    function.apply_to_words(cx, word(0)?, word(1)?)
}

/// Why the general path gave no result.
enum OperandError {
    Unbound,
    NotANumber,
    Raised(Exception),
}

impl<E: Into<Exception>> From<E> for OperandError {
    fn from(exception: E) -> Self {
        OperandError::Raised(exception.into())
    }
}

pub(super) fn function_failure_error(
    why: FunctionFailure,
    function: Indicator,
    heap: &Heap,
    slots: Frame,
) -> Exception {
    match why {
        FunctionFailure::NoSuchFunction => Exception::type_error(Type::Evaluable, function),
        FunctionFailure::NoSolution => Exception::no_value(function),
        FunctionFailure::NotANumber(slot) => {
            Exception::not_a_value(function, heap.deref(slots.get(slot)))
        }
    }
}

impl Machine {
    /// Where the instruction at `self.at` goes instead of running, if compiled arithmetic is off.
    #[inline(always)]
    fn detour(&self, code: &Code) -> Option<Label> {
        if self.runs_compiled_arithmetic {
            return None;
        }
        code.site(self.at).fallback.label()
    }

    /// Runs an operation whose operands are not both integers or both floats, or that has overflowed.
    #[inline(never)]
    pub(super) fn operate_slowly(
        &mut self,
        code: &Code,
        host: &impl Host,
        slots: Frame,
        instruction: &Instruction,
    ) -> Result<Label, Stop> {
        if self.runs_compiled_arithmetic {
            let cx = &host.environment().cx;
            // The operands are read anew, so that the loop need not keep them.
            let (it, inputs) = instruction.as_operation().expect("only operations come here");
            let cells = self.inputs(slots, inputs);
            if let Some(result) = self.on_mixed(cx, it, cells) {
                slots.set(it.target, result);
                return Ok(self.at + 1);
            }
            if let Some(result) = boxed::operate(&mut self.store.heap, cx, it, cells) {
                slots.set(it.target, result);
                return self.after_result(cx, self.at);
            }
        }
        self.apply_function(code, host, slots)
    }

    /// The same for a comparison.
    #[inline(never)]
    pub(super) fn compare_slowly(
        &mut self,
        code: &Code,
        host: &impl Host,
        slots: Frame,
        instruction: &Instruction,
    ) -> Result<Label, Stop> {
        if let Some(label) = self.detour(code) {
            return Ok(label);
        }
        let (&it, inputs) = instruction.as_comparison().expect("only comparisons come here");
        let cells = self.inputs(slots, inputs);
        match self
            .compare_mixed(it, cells)
            .or_else(|| boxed::compare(&mut self.store.heap, it, cells))
        {
            Some(holds) => Ok(if holds { self.at + 1 } else { it.otherwise }),
            None => self.compare(code, host.environment(), it, cells, self.at),
        }
    }

    /// Two operands, dereferenced.
    #[inline(always)]
    fn inputs(&self, slots: Frame, [left, right]: [Input; 2]) -> [Cell; 2] {
        let read = |input| match input {
            Input::Slot(slot) => self.store.heap.deref(slots.get(slot)),
            Input::Constant(cell) => cell,
        };
        [read(left), read(right)]
    }

    /// Does an operation on references, decimals, or an integer beside a decimal or a float.
    #[inline(always)]
    fn on_mixed(&self, cx: &Context, it: &Binary, [a, b]: [Cell; 2]) -> Option<Cell> {
        if let (Some(a), Some(b)) = (a.as_int(), b.as_int()) {
            return it.op.ints(a, b).map(Cell::int);
        }
        if it.takes_only_integers {
            return None;
        }
        if let (Some(a), Some(b)) = (a.as_decimal(), b.as_decimal()) {
            let (coefficient, scale) = it.op.decimals(a, b)?;
            return cx.keeps_word_decimal(scale).then(|| Cell::decimal(coefficient, scale));
        }
        if self.is_exact {
            return None;
        }
        let result = it.op.floats(widened(a)?, widened(b)?)?;
        // The general operation decides whether so large a result earns a warning.
        let may_warn =
            basic::is_large_float(result) && !a.same_shape(b) && cx.checks_for_warnings();
        (!may_warn).then(|| Cell::float(result))
    }

    /// Whether a comparison of integers and floats holds.
    #[inline(always)]
    fn compare_mixed(&self, it: Comparison, [a, b]: [Cell; 2]) -> Option<bool> {
        if let (Some(a), Some(b)) = (a.as_int(), b.as_int()) {
            return Some(it.holds_for.holds(a, b));
        }
        if self.is_exact || it.takes_only_integers {
            return None;
        }
        Some(it.holds_for.holds(widened(a)?, widened(b)?))
    }

    /// The places and the mode of `round/2,3`, if some places are left.
    #[inline(always)]
    fn places_and_mode(
        &self,
        function: &Function,
        slots: Frame,
        operands: [Slot; 3],
    ) -> Option<(i64, RoundingMode)> {
        let read = |index: usize| self.store.heap.deref(slots.get(operands[index]));
        let mode =
            if function.takes_mode() { read(2).as_atom()?.mode()? } else { RoundingMode::HalfUp };
        Some((read(1).as_int().filter(|&places| places > 0)?, mode))
    }

    /// `round/2,3` on a word-sized decimal.
    #[inline(never)]
    pub(super) fn rounded_word(
        &self,
        function: &Function,
        slots: Frame,
        operands: [Slot; 3],
    ) -> Option<Cell> {
        let (places, mode) = self.places_and_mode(function, slots, operands)?;
        let decimal = self.store.heap.deref(slots.get(operands[0])).as_decimal()?;
        let (coefficient, scale) = rounding::word_places(decimal, places, mode)?;
        Some(Cell::decimal(coefficient, scale))
    }
    /// The numbers in up to three dereferenced cells.
    #[inline]
    fn numbers(
        &mut self,
        cells: &[Cell],
        last_uses: LastUses,
    ) -> Result<[Number; 3], OperandError> {
        if let Some(other) = cells.iter().find(|cell| !cell.is_number()) {
            return Err(if other.is_var() {
                OperandError::Unbound
            } else {
                OperandError::NotANumber
            });
        }
        let heap = &mut self.store.heap;
        let mut number = |index: usize| {
            let take = |&cell| {
                if last_uses >> index & 1 == 1 {
                    heap.take_number(cell)
                } else {
                    heap.stored_number(cell)
                }
            };
            cells.get(index).and_then(take).unwrap_or(Number::Int(0))
        };
        // The operands are taken from the right, because temporaries lie on the heap with the last
        // on top.
        let z = number(2);
        let y = number(1);
        let x = number(0);
        Ok([x, y, z])
    }

    #[inline]
    fn apply(
        &mut self,
        environment: &Environment,
        function: &'static Function,
        cells: &[Cell],
        last_uses: LastUses,
    ) -> Result<Number, OperandError> {
        let (cells, mode) = cells.split_at(cells.len() - usize::from(function.takes_mode()));
        let numbers = self.numbers(cells, last_uses)?;
        let mode = mode.first().map(|&mode| function.mode(mode)).transpose()?;
        Ok(environment.apply(function, numbers, mode)?)
    }

    /// Runs the function or the operation at `self.at`. On integers and floats of one word, it calls the
    /// implementation directly.
    #[inline(never)]
    pub(super) fn apply_function(
        &mut self,
        code: &Code,
        host: &impl Host,
        slots: Frame,
    ) -> Result<Label, Stop> {
        if let Some(label) = self.detour(code) {
            return Ok(label);
        }
        let at = self.at;
        let environment = host.environment();
        let cx = &environment.cx;
        let instruction = &code.instructions()[at as usize];
        if let Instruction::Apply { function, target, operands, last_uses } = *instruction
            && function.rounds_to_places
            && self.runs_compiled_arithmetic
            && let Some((places, mode)) = self.places_and_mode(function, slots, operands)
            && let decimal = self.store.heap.deref(slots.get(operands[0]))
            && let Some(result) =
                boxed::round(&mut self.store.heap, decimal, places, mode, last_uses)
        {
            slots.set(target, result);
            return self.after_result(cx, at);
        }
        // Only the evaluator knows whether a whole value has come from a decimal, and so gets places.
        if let Instruction::Apply { function, operands, .. } = *instruction
            && function.rounds_to_places
            && cx.arithmetic.rounds_answers()
            && TypeTest::Integer
                .holds(&self.store.heap, self.store.heap.deref(slots.get(operands[0])))
            && let Fallback::ToEvaluator(label) = code.site(at).fallback
        {
            return Ok(label);
        }
        let (function, inputs, target) = match *instruction {
            Instruction::Apply { function, target, operands: [left, right, _], .. } => {
                (function, [Input::Slot(left), Input::Slot(right)], target)
            }
            ref other => {
                let (it, inputs) = other.as_operation().expect("only arithmetic is applied");
                (environment.functions.of_word(it.op), inputs, it.target)
            }
        };
        if !self.is_exact
            && !matches!(code.site(at).fallback, Fallback::ToSolver(_))
            && let Some(result) = on_words(cx, function, self.inputs(slots, inputs))
        {
            slots.set(target, self.store.heap.number(result));
            return self.after_result(cx, at);
        }
        self.calculate(code, host, slots, at)
    }

    /// Runs the function or the operation at `at` by the general path, and returns the next label.
    #[inline(never)]
    fn calculate(
        &mut self,
        code: &Code,
        host: &impl Host,
        slots: Frame,
        at: Label,
    ) -> Result<Label, Stop> {
        let environment = host.environment();
        let instruction = &code.instructions()[at as usize];
        let (function, cells, last_uses, target) =
            if let &Instruction::Apply { function, last_uses, target, operands } = instruction {
                (
                    function,
                    operands.map(|slot| self.store.heap.deref(slots.get(slot))),
                    last_uses,
                    target,
                )
            } else {
                let (it, inputs) =
                    instruction.as_operation().expect("only arithmetic is calculated");
                let [a, b] = self.inputs(slots, inputs);
                (environment.functions.of_word(it.op), [a, b, b], it.last_uses, it.target)
            };
        let cells = &cells[..function.arity()];
        if let Some(label) = self.solver_for(code, at, cells) {
            return Ok(label);
        }
        match self.apply(environment, function, cells, last_uses) {
            Ok(result) => {
                let may_not_end = !result.is_concrete() || result.kind() == Kind::Rational;
                slots.set(target, self.store.heap.number(result));
                if may_not_end
                    && code.site(at).is_result
                    && environment.cx.arithmetic.rounds_answers()
                {
                    self.next = at + 1;
                    return Err(Stop::RoundAnswer(target));
                }
            }
            Err(error) => {
                return fallback(
                    code,
                    environment,
                    at,
                    error,
                    environment.functions.indicator(function),
                );
            }
        }
        self.after_result(&environment.cx, at)
    }

    /// Stops after the instruction at `at` if it has left a warning, or if a checkpoint is due.
    #[inline(always)]
    fn after_result(&mut self, cx: &Context, at: Label) -> Result<Label, Stop> {
        if cx.warning.get().is_some() {
            self.next = at + 1;
            return Err(Stop::Warning);
        }
        if self.store.heap.bytes() > self.heap_threshold * size_of::<Cell>()
            || self.signal.is_raised()
        {
            self.next = at + 1;
            return Err(Stop::Checkpoint);
        }
        Ok(at + 1)
    }

    /// Runs the `Evaluate` at `self.at` if its term needs only integers of one word, and else stops for
    /// the evaluator.
    #[inline(never)]
    pub(super) fn evaluate_words(
        &self,
        host: &impl Host,
        slots: Frame,
        target: Slot,
        term: Cell,
    ) -> Result<Label, Stop> {
        let value = shortcut::word_value(host.environment(), &self.store.heap, term);
        slots.set(target, Cell::int(value.ok_or(Stop::Evaluate(term))?));
        Ok(self.at + 2)
    }

    /// Where to go if the instruction at `at` is part of a constraint, and an operand is no integer.
    #[inline]
    fn solver_for(&self, code: &Code, at: Label, operands: &[Cell]) -> Option<Label> {
        let Fallback::ToSolver(label) = code.site(at).fallback else { return None };
        let is_integer = |&operand: &Cell| TypeTest::Integer.holds(&self.store.heap, operand);
        (!operands.iter().all(is_integer)).then_some(label)
    }

    fn compare(
        &mut self,
        code: &Code,
        environment: &Environment,
        it: Comparison,
        cells: [Cell; 2],
        at: Label,
    ) -> Result<Label, Stop> {
        if let Some(label) = self.solver_for(code, at, &cells) {
            return Ok(label);
        }
        let order = self
            .numbers(&cells, it.last_uses)
            .and_then(|[x, y, _]| Ok(symbolic::compare(&environment.cx, x, y)?));
        match order {
            Ok(order) => {
                self.next = if it.holds_for.contains(order) { at + 1 } else { it.otherwise };
                environment.cx.warning.get().map_or(Ok(self.next), |_| Err(Stop::Warning))
            }
            Err(error) => fallback(code, environment, at, error, None),
        }
    }

    /// Copies a number into a cell of its own, so that later arithmetic may update it in place.
    #[inline(always)]
    pub(super) fn own_number(&mut self, term: Cell) -> Option<Cell> {
        let heap = &mut self.store.heap;
        if term.is_boxed() {
            heap.stored_number(term).map(|number| heap.number(number))
        } else {
            term.is_number().then_some(term)
        }
    }
}

#[cold]
fn fallback(
    code: &Code,
    environment: &Environment,
    at: Label,
    error: OperandError,
    function: Option<Indicator>,
) -> Result<Label, Stop> {
    match (code.site(at).fallback, error) {
        (Fallback::Undecided(label) | Fallback::ToSolver(label), _)
        | (Fallback::ToEvaluator(label), OperandError::NotANumber) => Ok(label),
        (Fallback::ToEvaluator(label), OperandError::Unbound) if environment.recalls_variables => {
            Ok(label)
        }
        (_, OperandError::Unbound) => {
            fallback(code, environment, at, Formal::Instantiation.into(), function)
        }
        (_, OperandError::Raised(exception)) => Err(Stop::Raise(exception.within(function))),
        (Fallback::Never, OperandError::NotANumber) => unreachable!("the operands were evaluated"),
    }
}
