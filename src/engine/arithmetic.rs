//! Compiled arithmetic on numbers: machine words inline, and the rest through the table of
//! functions. Each operation tells whether the clause can go on; if not, `State::exit` says why.

use std::cmp::Ordering;

use super::code::{Binary, Operand, Slot};
use super::run::Exit;
use super::state::State;
use crate::eval::{Environment, Function};
use crate::number::{Mode, Number, WordOp, widen};
use crate::term::{Atom, Cell};

/// A float, or an integer widened to one.
#[inline(always)]
fn widened(cell: Cell) -> Option<f64> {
    cell.as_float().or_else(|| cell.as_int().map(|n| n as f64))
}

impl State {
    /// `op` on word-sized integers and floats.
    #[inline(always)]
    fn on_words(&self, op: WordOp, a: Cell, b: Cell) -> Option<Cell> {
        if let (Some(a), Some(b)) = (a.as_float(), b.as_float()) {
            return op.floats(a, b).map(Cell::float).filter(|_| !self.proving);
        }
        let (a, b) = (self.heap.deref(a), self.heap.deref(b));
        match (a.as_int(), b.as_int()) {
            (Some(a), Some(b)) => op.ints(a, b).map(Cell::int),
            _ => op.floats(widened(a)?, widened(b)?).map(Cell::float).filter(|_| !self.proving),
        }
    }

    /// The quick result of an operation on a slot and an integer.
    #[inline(always)]
    pub fn with_constant(
        &self,
        slots: &[Cell],
        op: WordOp,
        constant: i64,
        binary: &Binary,
    ) -> Option<Cell> {
        op.ints(self.heap.deref(slots[binary.operands[0].known_slot()]).as_int()?, constant)
            .map(Cell::int)
    }

    /// The quick result of an operation on two slots.
    #[inline(always)]
    pub fn on_slots(&self, slots: &[Cell], op: WordOp, binary: &Binary) -> Option<Cell> {
        let [left, right] = binary.operands;
        self.on_words(op, slots[left.known_slot()], slots[right.known_slot()])
    }

    /// The quick result of an operation on any operands.
    #[inline(always)]
    pub fn on_operands(&self, slots: &[Cell], op: WordOp, binary: &Binary) -> Option<Cell> {
        let [left, right] = binary.operands;
        self.on_words(op, left.cell(slots), right.cell(slots))
    }

    /// Does an operation that had no quick result.
    #[cold]
    #[inline(never)]
    pub fn binary(
        &mut self,
        slots: &mut [Cell],
        environment: &Environment,
        binary: &Binary,
    ) -> bool {
        let (a, b) = (self.read(slots, binary.operands[0]), self.read(slots, binary.operands[1]));
        let on_decimals = |op: WordOp| {
            let widens_to_decimal = !environment.cx.iso && a.as_int().and(b.as_int()).is_none();
            let (coefficient, scale) = op.decimals(a.as_decimal()?, b.as_decimal()?)?;
            widens_to_decimal.then(|| Cell::decimal(coefficient, scale))
        };
        match binary
            .function
            .word
            .and_then(|op| on_decimals(op).or_else(|| self.on_words(op, a, b)))
        {
            Some(result) => slots[binary.target as usize] = result,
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
        let is_real = |cell| self.heap.as_number(cell).is_some_and(|number| number.is_real());
        if !left.is_number()
            || !right.is_number()
            || self.proving
            || is_real(left)
            || is_real(right)
        {
            return None;
        }
        let right = self.take(operands[1], right)?;
        Some(widen::compare(&environment.cx, &self.take(operands[0], left)?, &right))
    }

    /// Applies a function to numbers. Anything else, or an unknown mode, is the evaluator's.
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
