//! The one place where a binding wakes the constraint solver and the goals that wait for it.

use super::Engine;
use crate::engine::code::FAIL;
use crate::engine::vm::Trial;
use crate::term::error::Exception;
use crate::term::{Indicator, atom};

impl Engine {
    /// With `is_once`, a cut follows the binding, so the goals keep no alternatives.
    pub(super) fn wake(&mut self, is_once: bool) -> Result<(), Exception> {
        let free_bytes = self.free_bytes();
        let store = self.machine.store_mut();
        store.limit_solver(&self.world.environment.cx.signal, free_bytes);
        if !store.wake(&self.world.environment.cx)? {
            self.machine.jump(FAIL);
            return Ok(());
        }
        let Some(goals) = store.take_due_goals() else { return Ok(()) };
        let never_bound = store.heap.new_var();
        let name = if is_once { atom::WAKE_ONCE } else { atom::WAKE };
        let entry = self.linker().system_entry(Indicator::new(name, 1))?;
        self.machine.interrupt(&self.code, entry, &[goals], (never_bound, FAIL));
        Ok(())
    }

    /// Runs a test under a choice point of its own, which the compiled test did without.
    pub(super) fn run_trial(&mut self, trial: Trial) -> Result<(), Exception> {
        let has_failed = self.machine.store_mut().heap.new_var();
        let name = if trial.is_negated { atom::TRY_NOT_UNIFIABLE } else { atom::TRY_UNIFY };
        let entry = self.linker().system_entry(Indicator::new(name, 3))?;
        let [left, right] = trial.sides;
        let arguments = [left, right, has_failed];
        self.machine.interrupt(&self.code, entry, &arguments, (has_failed, trial.otherwise));
        Ok(())
    }
}
