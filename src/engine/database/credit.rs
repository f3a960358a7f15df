//! Whether typed code pays for a procedure. While it does not, the procedure rests: its credit is
//! below zero, and its calls start just after its `Typed` instruction.

use super::{Database, ProcedureId};

/// What typed code may waste, in calls: at most, and after a rest.
pub const MOST_CREDIT: i32 = 2000;
const TRIAL_CREDIT: i32 = 100;

impl Database {
    /// Counts the calls that typed code has saved a procedure, or cost it.
    #[inline]
    pub fn count_saving(&mut self, id: ProcedureId, calls: i32) {
        let procedure = &mut self.procedures[id as usize];
        if procedure.credit < 0 {
            return;
        }
        procedure.credit = MOST_CREDIT.min(procedure.credit + calls);
        if procedure.credit < 0 {
            procedure.entry += 1;
            self.resting.retain(|&other| other != id);
            self.resting.push_back(id);
        }
    }

    /// Ends the longest rest, since the same loop may run longer on other numbers.
    pub fn end_a_rest(&mut self) {
        let Some(id) = self.resting.pop_front() else { return };
        let procedure = &mut self.procedures[id as usize];
        if procedure.credit < 0 {
            (procedure.entry, procedure.credit) = (procedure.entry - 1, TRIAL_CREDIT);
        }
    }
}
