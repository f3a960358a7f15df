//! Checkpoints, and when to collect garbage: cells, numbers, clauses, code, names and atoms.

use super::Thrown;
use crate::engine::code::Code;
use crate::engine::vm::Machine;
use crate::engine::world::World;
use crate::term::error::Exception;

/// Calls between two checkpoints, and between two pauses. The first is a prime, so that the
/// checkpoints fall at each call of a loop in turn.
const FUEL: u32 = 4093;
const PAUSE_CALLS: u64 = 1 << 16;
/// Growth that is allowed between collections at least; small enough to stay in the cache.
const NURSERY_BYTES: usize = 512 << 10;
/// Live data may double between collections. Small data may grow fivefold, by up to this much more.
const GENEROUS_BYTES: usize = 8 << 20;
const SPARE_SLOTS: usize = 4096;

pub struct Schedule {
    /// For tests: no stack to spare, and a thorough collection at every call.
    is_stressed: bool,
    /// The bytes in use at which to collect again, and the same for atoms.
    threshold: usize,
    atom_threshold: usize,
    fuel: u32,
    paused_at: u64,
    /// The count of calls at the time when garbage was last collected to retry a native predicate.
    retried_at: Option<u64>,
    postponed: Option<Postponed>,
}

/// A collection that waits for choice points to go, since they keep it from the garbage of constraints.
/// Those of a condition or of `once/1` soon do.
#[derive(Clone, Copy)]
struct Postponed {
    choices: usize,
    /// The count of calls at which the wait is given up. Until then, every call is a checkpoint.
    until: u64,
}

impl Default for Schedule {
    fn default() -> Self {
        Schedule {
            is_stressed: cfg!(debug_assertions) && std::env::var_os("QUOREM_STRESS").is_some(),
            threshold: NURSERY_BYTES,
            atom_threshold: NURSERY_BYTES,
            fuel: 0,
            paused_at: 0,
            retried_at: None,
            postponed: None,
        }
    }
}

/// Borrows all that holds memory, for the time of a checkpoint or a collection.
pub(super) struct Collector<'a> {
    pub world: &'a mut World,
    pub machine: &'a mut Machine,
    pub code: &'a mut Code,
    pub schedule: &'a mut Schedule,
    pub thrown: Option<&'a Thrown>,
}

impl Collector<'_> {
    /// Brings the count of memory up to date, and returns it.
    fn count(&mut self) -> usize {
        self.code.retire(self.world.database.take_outdated_code());
        self.world.budget.reach_checkpoint(self.machine.stack_bytes() + self.code.bytes());
        let used = self.world.used(self.machine.store());
        self.world.environment.cx.memory.record_total(used);
        used
    }

    fn refuel(&mut self, used: usize) {
        let schedule = &mut *self.schedule;
        schedule.postponed.take_if(|postponed| postponed.until < self.world.budget.calls());
        let fuel = if schedule.is_stressed || schedule.postponed.is_some() { 1 } else { FUEL };
        let left = self.machine.refuel(fuel, schedule.threshold.saturating_sub(used));
        self.world
            .budget
            .count_calls(u64::from(std::mem::replace(&mut schedule.fuel, fuel) - left));
    }

    /// Looks at the limits, and tells whether the query has run for long enough to pause.
    pub(super) fn checkpoint(&mut self) -> Result<bool, Exception> {
        self.world.environment.cx.signal.check()?;
        self.machine.clear_unneeded_slots(self.code);
        self.check_memory()?;
        self.grow_stack();
        let is_due = self.world.budget.calls() > self.schedule.paused_at + PAUSE_CALLS;
        if is_due {
            self.schedule.paused_at = self.world.budget.calls();
            self.world.database.retry_oldest_backed_off();
        }
        Ok(is_due)
    }

    pub(super) fn grow_stack(&mut self) {
        self.machine.grow_stack(self.code, if self.schedule.is_stressed { 0 } else { SPARE_SLOTS });
    }

    /// Collects if it is time to, and enforces the limit.
    pub(super) fn check_memory(&mut self) -> Result<(), Exception> {
        // With less than this free, collections would come too often to get anything done.
        let limit = self.world.environment.cx.memory.limit();
        let mut used = self.count();
        let most = limit - limit / 32;
        let choices = self.machine.store().choice_count();
        let is_unblocked = self.schedule.postponed.is_some_and(|it| choices <= it.choices);
        if used > self.schedule.threshold || is_unblocked || self.schedule.is_stressed {
            used = self.collect(used >= most || self.schedule.is_stressed);
        }
        self.refuel(used);
        if used >= most { Err(Exception::out_of_memory()) } else { Ok(()) }
    }

    /// What filled the memory may be garbage. Tells whether it is worth trying again.
    pub(super) fn collect_for_retry(&mut self) -> bool {
        let before = self.count();
        let after = self.collect(true);
        self.refuel(after);
        // A retry of the same call comes as the very next call, which is how it is recognized.
        let earlier = self.schedule.retried_at.replace(self.world.budget.calls());
        after < before && earlier.is_none_or(|earlier| earlier + 1 != self.world.budget.calls())
    }

    /// `is_oversized` tells that the stacks have far more capacity than they need.
    pub(super) fn collect_if_due(&mut self, is_oversized: bool) {
        if self.count() > self.schedule.threshold || is_oversized {
            let used = self.collect(is_oversized);
            self.refuel(used);
        }
    }

    /// Returns the bytes still in use.
    #[cold]
    fn collect(&mut self, thoroughly: bool) -> usize {
        let world = &mut *self.world;
        let code = &mut *self.code;
        self.machine.collect(code, world.evaluator.roots().collect());
        self.machine.with_cursors(|cursors| world.database.compact(cursors, thoroughly));
        code.retire(world.database.take_outdated_code());
        if code.has_retired() {
            code.sweep(self.machine.labels(code));
        }
        if thoroughly || world.notation.atoms.bytes() > self.schedule.atom_threshold {
            self.collect_names();
        }
        // A collection that was postponed is not postponed again, or there might be one at every call.
        let was_postponed = self.schedule.postponed.take().is_some();
        let buried =
            if was_postponed { None } else { self.machine.store().choices_at_buried_changes() };
        let until = self.world.budget.calls() + 2 * u64::from(FUEL);
        self.schedule.postponed = buried.map(|choices| Postponed { choices, until });
        // Waiting for growth in proportion to the live data keeps the total time of collections
        // linear.
        let used = self.count();
        let work = self.machine.store().bytes() + self.machine.stack_bytes();
        let growth = work + (work.saturating_mul(3) + NURSERY_BYTES).min(GENEROUS_BYTES);
        self.schedule.threshold = used + growth.min(self.world.free_bytes(self.machine.store()));
        used
    }

    fn collect_names(&mut self) {
        let mut in_use: rustc_hash::FxHashSet<_> = self.code.procedures().collect();
        self.machine
            .with_cursors(|cursors| in_use.extend(cursors.iter().map(|&(procedure, _)| procedure)));
        self.world.database.sweep(&in_use);
        let mut marks = self.world.notation.atoms.marks();
        self.world.mark_atoms(&mut marks);
        self.code.mark_atoms(&mut marks);
        self.machine.mark_atoms(self.code, &mut marks);
        if let Some(thrown) = self.thrown {
            thrown.mark_atoms(&mut marks);
        }
        self.world.notation.atoms.sweep(&marks);
        self.schedule.atom_threshold =
            self.world.notation.atoms.bytes() + self.count().max(NURSERY_BYTES);
    }
}
