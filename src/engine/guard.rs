//! A test of a call's arguments that a clause must pass, made before the clause is entered. It
//! spares the choice point in `fib(N, N) :- N < 2, !`, in clauses that test `I < N` and `I >= N`,
//! and in clauses that differ in a later argument than the first.

use super::code::{BACKTRACK, Instruction, Operand, Outcomes, Slot};
use crate::term::{Cell, Heap};

#[derive(Clone, Copy)]
pub enum Guard {
    None,
    /// An argument must be unbound or have this [`Cell::key`].
    Key(Slot, u64),
    /// An argument that is an integer must compare so with a constant.
    Constant(Slot, Outcomes, i64),
    /// Two arguments that are integers must compare so.
    Arguments(Slot, Outcomes, Slot),
}

impl Guard {
    /// Only unification may come before a comparison, since it has no effect but its bindings.
    pub fn of(code: &[Instruction], arity: usize, has_key: bool) -> Guard {
        let argument = |slot: Slot| (slot as usize <= arity).then_some(slot);
        let comparing = |holds_for, left: Operand, right: Operand| {
            let left = argument(left.slot().ok()?)?;
            Some(match right.slot() {
                Ok(slot) => Guard::Arguments(left, holds_for, argument(slot)?),
                Err(cell) => Guard::Constant(left, holds_for, cell.as_int()?),
            })
        };
        let mut found = None;
        for instruction in code {
            match *instruction {
                Instruction::Compare { holds_for, left, right, otherwise: BACKTRACK } => {
                    found = comparing(holds_for, left, right).or(found);
                    break;
                }
                Instruction::Match { slot, shape: pattern, .. }
                | Instruction::MatchConstant { slot, constant: pattern, otherwise: BACKTRACK } => {
                    found = found.or(argument(slot)
                        .filter(|_| !has_key)
                        .map(|slot| Guard::Key(slot, pattern.key())));
                }
                Instruction::Unify { .. } => {}
                _ => break,
            }
        }
        found.unwrap_or(Guard::None)
    }

    /// False only if the clause is sure to fail.
    #[inline(always)]
    pub fn may_hold(&self, heap: &Heap, slots: &[Cell]) -> bool {
        if let Guard::None = self {
            return true;
        }
        let argument = |slot: Slot| slots.get(slot as usize).map(|&cell| heap.deref(cell));
        let integer = |slot| argument(slot)?.as_int();
        match *self {
            Guard::Key(slot, key) => {
                argument(slot).is_none_or(|cell| cell.is_var() || cell.key() == key)
            }
            Guard::Constant(slot, holds_for, constant) => {
                integer(slot).is_none_or(|n| holds_for.contains(n.cmp(&constant)))
            }
            Guard::Arguments(left, holds_for, right) => {
                integer(left).zip(integer(right)).is_none_or(|(a, b)| holds_for.contains(a.cmp(&b)))
            }
            Guard::None => true,
        }
    }
}
