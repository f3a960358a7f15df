//! All that the value of an expression may depend on, beside the expression.

use super::assigned::AssignedNames;
use super::varying::VaryingState;
use super::{Function, Functions};
use crate::number::{Context, Number, Outcome, RoundingMode};
use crate::term::{Atom, Atoms, Cell, Heap};

pub struct Environment {
    pub cx: Context,
    pub functions: Functions,
    pub varying: VaryingState,
    pub assigned: AssignedNames,
    /// Whether an unbound variable of a query stands for its latest value.
    pub recalls_variables: bool,
    /// The atoms that came into the running query as data. Even a clause that is given one does
    /// not take it for a function.
    pub texts: Vec<Atom>,
}

impl Environment {
    pub fn new(cx: Context, atoms: &mut Atoms) -> Self {
        Environment {
            cx,
            functions: Functions::new(atoms),
            varying: VaryingState::default(),
            assigned: AssignedNames::default(),
            recalls_variables: false,
            texts: Vec::new(),
        }
    }

    /// The value of a shallow term that is an integer of one word at every step. No mode changes that.
    pub fn word_value(&self, heap: &Heap, term: Cell) -> Option<i64> {
        const MAX_DEPTH: usize = 8;
        self.cx.check_digits(&Number::Int(i64::MIN)).ok()?;
        self.word_value_within(heap, term, MAX_DEPTH)
    }

    fn word_value_within(&self, heap: &Heap, term: Cell, depth: usize) -> Option<i64> {
        let Some(found) = term.indicator() else { return term.as_int() };
        let op = self.functions.get(found).filter(|_| found.arity == 2)?.word?;
        let depth = depth.checked_sub(1)?;
        let operand = |index| {
            let operand = heap.arg(term, index);
            operand.as_int().or_else(|| self.word_value_within(heap, operand, depth))
        };
        op.ints(operand(0)?, operand(1)?)
    }

    /// Applies a strict function, which ignores the operands beyond its own and any unused mode.
    #[inline]
    pub fn apply(&self, function: &Function, operands: [Number; 3], mode: RoundingMode) -> Outcome {
        function.apply(&self.cx, &self.varying, operands, mode)
    }
}
