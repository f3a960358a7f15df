//! All that the value of an expression may depend on, beside the expression.

use super::assigned::AssignedNames;
use super::varying::VaryingState;
use super::{Function, Functions};
use crate::number::{Context, DivisionMode, Number, NumberResult};
use crate::term::Atom;

pub struct Environment {
    pub cx: Context,
    pub functions: Functions,
    pub varying: VaryingState,
    pub assigned: AssignedNames,
    /// Whether an unbound variable of a query stands for its latest value.
    pub recalls_variables: bool,
    /// The atoms that came into the running query as data. Even a clause that is given one does
    /// not take it for a function.
    pub external_atoms: Vec<Atom>,
}

impl Environment {
    pub fn new(cx: Context, functions: Functions) -> Self {
        Environment {
            cx,
            functions,
            varying: VaryingState::default(),
            assigned: AssignedNames::default(),
            recalls_variables: false,
            external_atoms: Vec::new(),
        }
    }

    /// Applies a strict function, which ignores the operands beyond its own .
    #[inline]
    pub fn apply(
        &self,
        function: &Function,
        operands: [Number; 3],
        mode: Option<DivisionMode>,
    ) -> NumberResult {
        function.apply(&self.cx, &self.varying, operands, mode)
    }
}
