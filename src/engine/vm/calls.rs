//! The calls that the loop does not make itself: of a goal known only at run time, and of a native
//! predicate.

use super::frame::Frame;
use super::{Host, Machine, Stop};
use crate::engine::code::{
    Arguments, FAIL, GoalCall, Label, MAX_PREDICATE_ARITY, NO_CODE, NativeId,
};
use crate::engine::database::{Database, Space};
use crate::term::{Cell, Indicator};

impl Machine {
    /// Where a plain goal that has code starts. Its arguments are left in `self.arguments`.
    #[inline(never)]
    pub(super) fn find_goal(
        &mut self,
        database: &Database,
        slots: Frame,
        call: &GoalCall,
    ) -> Option<Label> {
        let heap = &self.store.heap;
        let mut given = call.arguments.iter().map(|slot| slots.get(slot));
        let goal = heap.deref(given.next()?);
        let called = Indicator::new(
            goal.indicator()?.name,
            goal.arity() + usize::from(call.arguments.count) - 1,
        );
        let procedure =
            database.find(called, Space::User).filter(|_| called.arity <= MAX_PREDICATE_ARITY)?;
        self.arguments.clear();
        self.arguments.extend(heap.cells()[goal.arguments()].iter().copied().chain(given));
        Some(database[procedure].entry()).filter(|&entry| entry != NO_CODE)
    }

    #[inline(never)]
    pub(super) fn call_native(
        &mut self,
        host: &mut impl Host,
        slots: Frame,
        native: NativeId,
        arguments: &Arguments,
    ) -> Result<Label, Stop> {
        let mut cells = [Cell::int(0); Arguments::LISTED];
        for (cell, &slot) in cells.iter_mut().zip(&arguments.slots).take(arguments.count.into()) {
            *cell = self.store.heap.deref(slots.get(slot));
        }
        let succeeded = host
            .call(native, &mut self.store, &cells)
            .map_err(|exception| Stop::NativeError(native, exception))?;
        self.next = if succeeded { self.at + 1 } else { FAIL };
        if self.store.float_mismatch.is_some() {
            self.store.float_mismatch.take_if(|_| succeeded);
            if !succeeded {
                return self.after_mismatch(host, FAIL);
            }
        }
        if succeeded && self.store.is_wake_due {
            return Err(Stop::Wake { is_once: false });
        }
        if host.wants_checkpoint() { Err(Stop::Checkpoint) } else { Ok(self.next) }
    }
}
