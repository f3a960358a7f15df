//! Compiled arithmetic at run time, in three tiers: machine words inline, any numbers through
//! the table of functions, and any terms through the evaluator.

use std::cmp::Ordering;

use super::code::{BACKTRACK, Binary, CodePoint, Header, Instruction, Operand, Slot};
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

impl State {
    /// Does an operation on a slot and an integer, and tells whether the clause can go on.
    #[inline(always)]
    pub fn with_constant(
        &mut self,
        slots: &mut [Cell],
        environment: &Environment,
        op: WordOp,
        constant: i64,
        binary: &Binary,
    ) -> bool {
        let left = self.heap.deref(slots[binary.operands[0].known_slot()]);
        match left.as_int().and_then(|n| op.ints(n, constant)) {
            Some(result) => slots[binary.target as usize] = Cell::int(result),
            None => return self.any_binary(slots, environment, binary),
        }
        true
    }

    #[cold]
    #[inline(never)]
    fn any_binary(
        &mut self,
        slots: &mut [Cell],
        environment: &Environment,
        binary: &Binary,
    ) -> bool {
        binary.function.word.is_some_and(|op| self.binary(slots, environment, op, binary))
    }

    #[inline(always)]
    pub fn on_slots(
        &mut self,
        slots: &mut [Cell],
        environment: &Environment,
        op: WordOp,
        binary: &Binary,
    ) -> bool {
        let [left, right] = binary.operands;
        self.on_cells(
            slots,
            environment,
            op,
            binary,
            slots[left.known_slot()],
            slots[right.known_slot()],
        )
    }

    #[inline(always)]
    pub fn binary(
        &mut self,
        slots: &mut [Cell],
        environment: &Environment,
        op: WordOp,
        binary: &Binary,
    ) -> bool {
        let [left, right] = binary.operands;
        self.on_cells(slots, environment, op, binary, left.cell(slots), right.cell(slots))
    }

    #[inline(always)]
    fn on_cells(
        &mut self,
        slots: &mut [Cell],
        environment: &Environment,
        op: WordOp,
        binary: &Binary,
        a: Cell,
        b: Cell,
    ) -> bool {
        let result = match (a.as_float(), b.as_float()) {
            (Some(a), Some(b)) => op.floats(a, b).map(Cell::float),
            _ => {
                let (a, b) = (self.heap.deref(a), self.heap.deref(b));
                match (a.as_int(), b.as_int()) {
                    (Some(a), Some(b)) => op.ints(a, b).map(Cell::int),
                    _ => widened(a)
                        .zip(widened(b))
                        .and_then(|(a, b)| op.floats(a, b))
                        .map(Cell::float),
                }
            }
        };
        match result {
            Some(result) => slots[binary.target as usize] = result,
            None => return self.beyond_words(slots, environment, op, binary),
        }
        true
    }

    #[cold]
    #[inline(never)]
    fn beyond_words(
        &mut self,
        slots: &mut [Cell],
        environment: &Environment,
        op: WordOp,
        binary: &Binary,
    ) -> bool {
        let (a, b) = (self.read(slots, binary.operands[0]), self.read(slots, binary.operands[1]));
        let in_decimals = !environment.cx.iso && a.as_int().and(b.as_int()).is_none();
        match a
            .as_decimal()
            .zip(b.as_decimal())
            .filter(|_| in_decimals)
            .and_then(|(x, y)| op.decimals(x, y))
        {
            Some((coefficient, scale)) => {
                slots[binary.target as usize] = Cell::decimal(coefficient, scale)
            }
            None => {
                return self.apply(
                    slots,
                    environment,
                    binary.function,
                    binary.target,
                    &binary.operands,
                );
            }
        }
        true
    }

    #[inline(always)]
    fn take(&mut self, operand: Operand, cell: Cell) -> Option<Number> {
        if operand.is_temporary() { self.heap.take_number(cell) } else { self.heap.as_number(cell) }
    }

    /// How two operands compare, if both are numbers.
    #[inline(always)]
    pub fn compare(
        &mut self,
        slots: &[Cell],
        environment: &Environment,
        left: Operand,
        right: Operand,
    ) -> Option<Ordering> {
        let (a, b) = (left.cell(slots), right.cell(slots));
        if let (Some(a), Some(b)) = (a.as_int(), b.as_int()) {
            return Some(a.cmp(&b));
        }
        if let (Some(a), Some(b)) = (a.as_float(), b.as_float()) {
            return a.partial_cmp(&b);
        }
        let (a, b) = (self.heap.deref(a), self.heap.deref(b));
        match (a.as_int(), b.as_int()) {
            (Some(a), Some(b)) => Some(a.cmp(&b)),
            _ => self.compare_numbers(slots, environment, [left, right]),
        }
    }

    #[cold]
    fn compare_numbers(
        &mut self,
        slots: &[Cell],
        environment: &Environment,
        operands: [Operand; 2],
    ) -> Option<Ordering> {
        let (left, right) = (self.read(slots, operands[0]), self.read(slots, operands[1]));
        if !left.is_number() || !right.is_number() {
            return None;
        }
        let right = self.take(operands[1], right)?;
        Some(widen::compare(&environment.cx, &self.take(operands[0], left)?, &right))
    }

    /// Applies a function to operands that are numbers, and tells whether the clause can go on.
    /// Anything else, an unknown rounding mode included, is left to the evaluator.
    #[cold]
    pub fn apply(
        &mut self,
        slots: &mut [Cell],
        environment: &Environment,
        function: &'static Function,
        target: Slot,
        operands: &[Operand],
    ) -> bool {
        let mut cells = [Cell::int(0); 3];
        for (cell, &operand) in cells.iter_mut().zip(operands) {
            *cell = self.read(slots, operand);
        }
        let mode = match function.takes_mode() {
            true => std::mem::replace(&mut cells[2], Cell::int(0)).as_atom().and_then(Atom::mode),
            false => Some(Mode::HalfUp),
        };
        let Some(mode) = mode.filter(|_| cells.iter().all(|cell| cell.is_number())) else {
            self.leave(Exit::Evaluate);
            return false;
        };
        let mut number = |index: usize| {
            let taken = operands.get(index).and_then(|&operand| self.take(operand, cells[index]));
            taken.unwrap_or(Number::Int(0))
        };
        // From the right, as temporaries lie on the heap with the last on top.
        let (z, y, x) = (number(2), number(1), number(0));
        let exit = match function.apply(environment, [x, y, z], mode) {
            Ok(result) => {
                slots[target as usize] = self.heap.number(result);
                if self.heap.bytes() <= self.cell_alarm * size_of::<Cell>() {
                    return true;
                }
                Exit::Collect
            }
            Err(fault) => Exit::Raise(fault.into()),
        };
        self.leave(exit);
        false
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
        let (function, ..) = self.last_instruction()?.application()?;
        Some(Indicator::new(self.notation.atoms.find(function.name)?, function.arity()))
    }

    /// The instruction that just ran, as a term for the evaluator.
    fn last_expression(&mut self) -> Cell {
        let read =
            |operand: &Operand| self.state.read(&self.state.stack[self.state.frame..], *operand);
        let (name, operands): (_, Vec<Cell>) = match self.last_instruction() {
            Some(Instruction::Evaluate { term, .. }) => return read(term),
            Some(Instruction::Compare { left, right, .. }) => {
                (COMPARE, vec![read(left), read(right)])
            }
            other => match other.and_then(Instruction::application) {
                Some((function, operands, _)) => {
                    (function.name, operands.iter().map(read).collect())
                }
                None => return Cell::int(0),
            },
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
        let target = match self.last_instruction() {
            Some(&Instruction::Compare { holds_for, .. }) if holds_for.contains(value.sign()) => {
                None
            }
            Some(&Instruction::Compare { otherwise: BACKTRACK, .. }) => {
                return Ok(Control::Backtrack);
            }
            Some(&Instruction::Compare { otherwise, .. }) => {
                self.state.at.pc += otherwise;
                None
            }
            Some(&Instruction::Evaluate { target, .. }) => Some(target),
            other => other.and_then(Instruction::application).map(|(.., target)| target),
        };
        if let Some(target) = target {
            self.state.stack[self.state.frame + target as usize] = self.state.heap.number(value);
            self.check_memory(self.top_in_clause())?;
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
