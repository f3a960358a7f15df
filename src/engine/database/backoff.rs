//! Whether typed code pays for a procedure. While it does not, the procedure rests: its credit is
//! below zero, and its calls start just after its `Specialized` instruction.

use super::{Database, ProcedureId};

/// What typed code may waste, in calls: at most, and after a rest.
pub const MAX_SPECIALIZATION_BUDGET: i32 = 2000;
const RETRY_BUDGET: i32 = 100;

impl Database {
    /// Counts the calls that typed code has saved a procedure, or cost it.
    #[inline]
    pub fn record_saved_calls(&mut self, id: ProcedureId, calls: i32) {
        let procedure = &mut self.procedures[id as usize];
        if procedure.specialization_budget < 0 {
            return;
        }
        procedure.specialization_budget =
            MAX_SPECIALIZATION_BUDGET.min(procedure.specialization_budget + calls);
        if procedure.specialization_budget < 0 {
            procedure.entry += 1;
            self.backed_off.retain(|&other| other != id);
            self.backed_off.push_back(id);
        }
    }

    /// Ends the longest rest, since the same loop may run longer on other numbers.
    pub fn retry_oldest_backed_off(&mut self) {
        let Some(id) = self.backed_off.pop_front() else { return };
        let procedure = &mut self.procedures[id as usize];
        if procedure.specialization_budget < 0 {
            (procedure.entry, procedure.specialization_budget) =
                (procedure.entry - 1, RETRY_BUDGET);
        }
    }
}
