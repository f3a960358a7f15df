//! Backoff for specialization. A procedure whose specialized routine costs more than it saves runs
//! out of budget, and its calls then start just after its `Specialized` instruction.

use super::{Database, ProcedureId};

/// How many calls' worth of time a routine may waste: at most, and after a backoff.
pub const MAX_SPECIALIZATION_BUDGET: i32 = 2000;
const RETRY_BUDGET: i32 = 100;

impl Database {
    /// Counts the calls that a specialized routine has saved a procedure, or cost it.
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

    /// Ends the oldest backoff, since the same loop may run for longer on other numbers.
    pub fn retry_oldest_backed_off(&mut self) {
        let Some(id) = self.backed_off.pop_front() else { return };
        let procedure = &mut self.procedures[id as usize];
        if procedure.specialization_budget < 0 {
            procedure.entry -= 1;
            procedure.specialization_budget = RETRY_BUDGET;
        }
    }
}
