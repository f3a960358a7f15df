//! A clause's first test on integer arguments, made before the clause is entered. It spares the
//! choice point in `fib(N, N) :- N < 2, !` and in clauses that test `I < N` and `I >= N`.

use super::code::{BACKTRACK, Instruction, Operand, Outcomes, Slot};
use crate::term::{Cell, Heap};

/// Compares the argument in slot `left` with that in slot `right`, or else with `constant`.
/// Slot zero stands for none.
#[derive(Clone, Copy, Default)]
pub struct Guard {
    left: u8,
    right: u8,
    holds_for: Outcomes,
    constant: i32,
}

impl Guard {
    /// Only unification may come before the test, since that has no effect but its bindings.
    pub fn of(code: &[Instruction], arity: usize) -> Guard {
        let argument =
            |slot: Slot| u8::try_from(slot).ok().filter(|&slot| usize::from(slot) <= arity);
        let constant = |cell: Cell| i32::try_from(cell.as_int()?).ok();
        let comparing = |holds_for, left: Operand, right: Operand| {
            let guard = Guard { left: argument(left.slot().ok()?)?, holds_for, ..Guard::default() };
            Some(match right.slot() {
                Ok(slot) => Guard { right: argument(slot)?, ..guard },
                Err(cell) => Guard { constant: constant(cell)?, ..guard },
            })
        };
        let mut found = None;
        for instruction in code {
            match *instruction {
                Instruction::Compare { holds_for, left, right, otherwise: BACKTRACK } => {
                    found = comparing(holds_for, left, right).or(found);
                    break;
                }
                // The first argument has its key already.
                Instruction::MatchConstant { slot: slot @ 2.., constant, otherwise: BACKTRACK } => {
                    found = found.or(comparing(
                        Outcomes::of(false, true, false),
                        Operand::variable(slot),
                        Operand::constant(constant),
                    ));
                }
                Instruction::Match { .. }
                | Instruction::MatchConstant { otherwise: BACKTRACK, .. }
                | Instruction::Unify { .. } => {}
                _ => break,
            }
        }
        found.unwrap_or_default()
    }

    /// False only if the clause is sure to fail.
    #[inline(always)]
    pub fn may_hold(&self, heap: &Heap, slots: &[Cell]) -> bool {
        if self.left == 0 {
            return true;
        }
        let integer = |slot: u8| heap.deref(*slots.get(usize::from(slot))?).as_int();
        let Some(left) = integer(self.left) else { return true };
        let right = if self.right == 0 { Some(self.constant.into()) } else { integer(self.right) };
        right.is_none_or(|right| self.holds_for.contains(left.cmp(&right)))
    }
}
