//! Compiled arithmetic at run time, in three tiers: machine words inline, any numbers through
//! the table of functions, and any terms through the evaluator.

use std::cmp::Ordering;

use super::code::{BACKTRACK, CodePoint, Header, Instruction, Operand, Slot};
use super::machine::{Machine, Solving};
use super::program::Space;
use super::run::{Control, Exit};
use super::state::State;
use crate::eval::{COMPARE, Environment, Evaluator, Function, Progress, Scope};
use crate::number::{Mode, Number, WordOp, widen};
use crate::term::error::{Exception, Type};
use crate::term::{Atom, Cell, Indicator, atom};

/// A float, or an integer widened to one.
#[inline(always)]
fn widened(cell: Cell) -> Option<f64> {
    cell.as_float().or_else(|| cell.as_int().map(|n| n as f64))
}

#[inline(always)]
pub fn on_words(op: WordOp, left: Cell, right: Cell) -> Option<Cell> {
    match (left.as_int(), right.as_int()) {
        (Some(a), Some(b)) => op.ints(a, b).map(Cell::int),
        _ => op.floats(widened(left)?, widened(right)?).map(Cell::float),
    }
}

impl State {
    #[inline(always)]
    fn take(&mut self, operand: Operand, cell: Cell) -> Option<Number> {
        if operand.is_temporary() { self.heap.take_number(cell) } else { self.heap.as_number(cell) }
    }

    /// How two operands compare, if both are numbers.
    #[inline(always)]
    pub fn compare(
        &mut self,
        environment: &Environment,
        frame: usize,
        left: Operand,
        right: Operand,
    ) -> Option<Ordering> {
        let (a, b) = (self.read(frame, left), self.read(frame, right));
        match (a.as_int(), b.as_int(), widened(a), widened(b)) {
            (Some(a), Some(b), ..) => Some(a.cmp(&b)),
            (.., Some(a), Some(b)) => a.partial_cmp(&b),
            _ => self.compare_numbers(environment, (left, a), (right, b)),
        }
    }

    #[inline(never)]
    fn compare_numbers(
        &mut self,
        environment: &Environment,
        left: (Operand, Cell),
        right: (Operand, Cell),
    ) -> Option<Ordering> {
        if !left.1.is_number() || !right.1.is_number() {
            return None;
        }
        let right = self.take(right.0, right.1)?;
        Some(widen::compare(&environment.cx, &self.take(left.0, left.1)?, &right))
    }

    /// Applies a function to operands that are numbers. Anything else, an unknown rounding mode
    /// included, is left to the evaluator.
    #[inline(never)]
    pub fn apply(
        &mut self,
        environment: &Environment,
        function: &'static Function,
        frame: usize,
        target: Slot,
        operands: &[Operand],
    ) -> Result<(), Exit> {
        let (operands, mode) = match operands.split_last() {
            Some((&mode, numbers)) if function.takes_mode() => (
                numbers,
                self.read(frame, mode).as_atom().and_then(Atom::mode).ok_or(Exit::Evaluate)?,
            ),
            _ => (operands, Mode::HalfUp),
        };
        if !operands.iter().all(|&operand| self.read(frame, operand).is_number()) {
            return Err(Exit::Evaluate);
        }
        let mut number = |index: usize| {
            let taken = operands
                .get(index)
                .and_then(|&operand| self.take(operand, self.read(frame, operand)));
            taken.unwrap_or(Number::Int(0))
        };
        // From the right, as temporaries lie on the heap with the last on top.
        let (z, y, x) = (number(2), number(1), number(0));
        let result = function
            .apply(environment, [x, y, z], mode)
            .map_err(|fault| Exit::Raise(fault.into()))?;
        self.stack[frame + target as usize] = self.heap.number(result);
        if self.heap.bytes() > self.heap_alarm { Err(Exit::Collect) } else { Ok(()) }
    }
}

impl Machine {
    fn evaluating(
        &mut self,
        step: impl FnOnce(&mut Evaluator, &mut Scope) -> Result<Progress, Exception>,
    ) -> Result<Progress, Exception> {
        let room = self.room() + self.evaluator.bytes();
        let program = &self.program;
        let is_user_function = |called: Indicator| {
            program.user_defined(Indicator { arity: called.arity + 1, ..called }).is_some()
        };
        let mut scope = Scope {
            heap: &self.state.heap,
            environment: &mut self.environment,
            is_user_function: &is_user_function,
            room,
        };
        step(&mut self.evaluator, &mut scope)
    }

    /// The value of a term that calls none of the user's functions.
    pub fn evaluate_plainly(&mut self, term: Cell) -> Result<Number, Exception> {
        let depth = self.evaluator.depth();
        let result = self.evaluating(|evaluator, scope| evaluator.start(scope, term));
        self.evaluator.unwind(depth, &mut self.environment.cx);
        match result? {
            Progress::Done(value) => Ok(value),
            Progress::Call(name, operands) => {
                Err(Exception::type_error(Type::Evaluable, Indicator::new(name, operands.len())))
            }
        }
    }

    fn last_instruction(&self) -> Option<&Instruction> {
        self.program
            .block(self.state.at.block)
            .code
            .get((self.state.at.pc as usize).checked_sub(1)?)
    }

    /// The function of the arithmetic instruction that just ran.
    pub(super) fn last_function(&self) -> Option<Indicator> {
        let (Instruction::Word { function, .. } | Instruction::Apply { function, .. }) =
            self.last_instruction()?
        else {
            return None;
        };
        Some(Indicator::new(self.notation.atoms.find(function.name)?, function.arity()))
    }

    /// The instruction that just ran, as a term for the evaluator.
    fn last_expression(&mut self) -> Cell {
        let read = |operand: &Operand| self.state.read(self.state.frame, *operand);
        let (name, operands): (_, Vec<Cell>) = match self.last_instruction() {
            Some(Instruction::Evaluate { term, .. }) => return read(term),
            Some(Instruction::Word { function, left, right, .. }) => {
                (function.name, vec![read(left), read(right)])
            }
            Some(Instruction::Apply { function, operands, .. }) => {
                (function.name, operands.iter().map(read).collect())
            }
            Some(Instruction::Compare { left, right, .. }) => {
                (COMPARE, vec![read(left), read(right)])
            }
            _ => return Cell::int(0),
        };
        self.state.heap.compound(self.notation.atoms.intern(name), &operands)
    }

    /// Finishes the instruction that just ran through the evaluator. When that needs a user's
    /// function, the call returns to the same instruction, which then finds its value here.
    pub(super) fn evaluate(&mut self) -> Solving {
        let progress = match self.function_value.take() {
            Some(value) => self.evaluating(|evaluator, scope| evaluator.resume(scope, value))?,
            None => {
                let term = self.last_expression();
                self.evaluating(|evaluator, scope| evaluator.start(scope, term))?
            }
        };
        let value = match progress {
            Progress::Done(value) => value,
            Progress::Call(name, operands) => return Ok(self.call_function(name, operands)),
        };
        match self.last_instruction() {
            Some(&Instruction::Compare { holds_for, otherwise, .. }) => match otherwise {
                _ if holds_for.contains(value.sign()) => {}
                BACKTRACK => return Ok(Control::Backtrack),
                label => self.state.at.pc = label,
            },
            Some(
                &(Instruction::Word { target, .. }
                | Instruction::Apply { target, .. }
                | Instruction::Evaluate { target, .. }),
            ) => {
                self.state.stack[self.state.frame + target as usize] =
                    self.state.heap.number(value);
                self.check_memory(self.top_in_clause())?;
            }
            _ => {}
        }
        Ok(Control::Continue)
    }

    fn call_function(&mut self, name: Atom, operands: Vec<Number>) -> Control {
        let heap = &mut self.state.heap;
        let mut arguments: Vec<Cell> =
            operands.into_iter().map(|operand| heap.number(operand)).collect();
        let result = heap.new_var();
        arguments.push(result);
        let goal = heap.compound(name, &arguments);
        let State { at, frame, .. } = self.state;
        let returns_to = CodePoint { pc: at.pc - 1, ..at };
        let header =
            Header { returns_to, caller: frame as u32, cut: self.state.choices.len() as u32 };
        self.open_frame(self.top_in_clause(), header, &[goal, result]);
        Control::Call(self.program.resolve(
            &self.notation.atoms,
            Indicator::new(atom::APPLY, 2),
            Space::System,
        ))
    }
}
