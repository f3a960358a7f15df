//! Code for arithmetic, which builds no terms and looks up no names when it runs.

use super::{Compiler, MAX_DEPTH};
use crate::engine::code::{Binary, Instruction, Operand};
use crate::number::WordOp;
use crate::term::Cell;

impl Compiler<'_> {
    /// An operand that holds the value of the expression at `address`.
    pub(super) fn value(&mut self, address: usize) -> Operand {
        let term = self.heap.get(address);
        let operand = self.expression(address, 0);
        if term.is_var() { self.evaluated(operand, address) } else { operand }
    }

    /// Like [`Self::value`], but a variable is left for the instruction that reads it.
    pub(super) fn expression(&mut self, address: usize, depth: usize) -> Operand {
        let term = self.heap.get(address);
        let Some(indicator) = term.indicator() else { return self.operand(address) };
        let Some(function) = self.functions.get(indicator).filter(|function| {
            function.is_strict()
                && function.standing != crate::eval::Standing::Yielding
                && depth < MAX_DEPTH
        }) else {
            // A user's function, a mistake, or `mp/2`: the evaluator will know which.
            let operand = self.operand(address);
            return self.evaluated(operand, address);
        };
        let mut operands = [Operand::constant(term); 3];
        for (index, argument) in term.arguments().enumerate() {
            let is_mode = function.takes_mode() && index + 1 == term.arity();
            operands[index] =
                if is_mode { self.operand(argument) } else { self.expression(argument, depth + 1) };
        }
        let operands = &operands[..term.arity()];
        operands.iter().for_each(|&operand| self.release(operand));
        let target = self.take_slot();
        let instruction = match (function.word, operands) {
            (Some(op), &[left, right]) => {
                let binary = Binary { function, operands: [left, right], target };
                match (op, left.slot(), right.slot().map_err(Cell::as_int)) {
                    (WordOp::Add, Ok(_), Ok(_)) => Instruction::Add(binary),
                    (WordOp::Subtract, Ok(_), Ok(_)) => Instruction::Subtract(binary),
                    (WordOp::Multiply, Ok(_), Ok(_)) => Instruction::Multiply(binary),
                    (WordOp::Add, Ok(_), Err(Some(amount))) => Instruction::Offset(amount, binary),
                    (WordOp::Subtract, Ok(_), Err(Some(amount @ 0..))) => {
                        Instruction::Offset(-amount, binary)
                    }
                    (_, Ok(_), Err(Some(constant))) => {
                        Instruction::WithConstant(op, constant, binary)
                    }
                    _ => Instruction::Word(op, binary),
                }
            }
            _ => Instruction::Apply { function, target, operands: operands.into() },
        };
        self.emit(instruction, address);
        Operand::temporary(target)
    }

    fn evaluated(&mut self, term: Operand, site: usize) -> Operand {
        self.release(term);
        let target = self.take_slot();
        self.emit(Instruction::Evaluate { target, term }, site);
        Operand::temporary(target)
    }
}
