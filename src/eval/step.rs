//! What the evaluator records for `explain/1`.

use super::Function;
use crate::number::{DivisionMode, Number, Substep};
use crate::term::{Atom, Cell, atom};

/// One application of a function.
pub struct EvaluationStep {
    pub name: Atom,
    /// `None` for a user's function, and for the last rounding of `mp/2`.
    pub function: Option<&'static Function>,
    pub operands: Vec<Number>,
    pub mode: Option<DivisionMode>,
    pub substeps: Vec<Substep>,
    pub result: Number,
    pub ends_multi_precision: bool,
}

impl EvaluationStep {
    /// About what a step takes, with its lines of text.
    pub const BYTES: usize = 1024;

    pub fn new(
        term: Cell,
        function: Option<&'static Function>,
        operands: Vec<Number>,
        mode: Option<DivisionMode>,
        substeps: Vec<Substep>,
        result: &Number,
    ) -> Self {
        let name = term.indicator().map_or(atom::NIL, |indicator| indicator.name);
        EvaluationStep {
            name,
            function,
            operands,
            mode,
            substeps,
            result: result.clone(),
            ends_multi_precision: false,
        }
    }

    pub fn multi_precision(term: Cell, working: Number, result: &Number) -> Self {
        EvaluationStep {
            ends_multi_precision: true,
            ..EvaluationStep::new(term, None, vec![working], None, Vec::new(), result)
        }
    }
}
