//! A whole float that fails to match the equal integer, which earns a warning.

use super::{Host, Machine, Stop};
use crate::engine::code::Label;
use crate::number::ArithmeticWarning;
use crate::term::Cell;

impl Machine {
    /// Continues at `label`, after a stop if a float has narrowly failed to match an integer.
    #[cold]
    pub(super) fn after_mismatch(&mut self, host: &impl Host, label: Label) -> Result<Label, Stop> {
        let cx = &host.environment().cx;
        let Some(integer) = self.store.float_mismatch.take() else { return Ok(label) };
        if !cx.checks_for_warnings() {
            return Ok(label);
        }
        cx.warning.set(Some(ArithmeticWarning::Mismatch(integer)));
        self.next = label;
        Err(Stop::Warning)
    }

    /// The case for a term whose cell is none of them. A rounded answer may still match one, and a
    /// whole float that does not is noted for a warning.
    #[inline(never)]
    pub(super) fn switch_slowly(&mut self, term: Cell, cases: &[(Cell, Label)]) -> Option<Label> {
        self.store.float_mismatch =
            cases.iter().find_map(|&(key, _)| term.integer_equal_to_float(key));
        let canonical = self.store.heap.canonical(term);
        cases.iter().find(|&&(key, _)| key == canonical).map(|&(_, label)| label)
    }
}
