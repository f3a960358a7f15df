//! All that the value of an expression may depend on, beside the expression.

use super::names::CalculatorNames;
use super::varying::VaryingState;
use super::{Function, Functions};
use crate::number::{Context, DivisionMode, Number, NumberResult};
use crate::term::Atom;

pub struct Environment {
    pub cx: Context,
    pub functions: Functions,
    pub varying: VaryingState,
    pub names: CalculatorNames,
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
            names: CalculatorNames::default(),
            recalls_variables: false,
            external_atoms: Vec::new(),
        }
    }

    /// Whether an unknown word may be a name of the calculator, or a call may need its exact arithmetic.
    #[inline]
    pub fn needs_evaluator_for_calls(&self) -> bool {
        self.cx.arithmetic.rounds_answers() || !self.names.is_empty()
    }

    /// Applies a strict function, which ignores the operands beyond its own.
    #[inline]
    pub fn apply(
        &self,
        function: &Function,
        operands: [Number; 3],
        mode: Option<DivisionMode>,
    ) -> NumberResult {
        function.apply(&self.cx, &self.varying, &self.names, operands, mode)
    }
}
