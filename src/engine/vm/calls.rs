//! The calls that the loop does not make itself: of a goal known only at run time, of a native
//! predicate, and those that copy a list.

use super::frame::Frame;
use super::{Host, Machine, Stop, Store};
use crate::engine::code::{
    Arguments, FAIL, GoalCall, Label, MAX_PREDICATE_ARITY, NO_CODE, NativeId, Slot,
};
use crate::engine::database::{Database, Space};
use crate::term::{Cell, Indicator, Shape, atom};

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
        let goal = heap.deref(slots.get(call.arguments.slots[0]));
        let called = Indicator::new(
            goal.indicator()?.name,
            goal.arity() + usize::from(call.arguments.count) - 1,
        );
        if called.arity > MAX_PREDICATE_ARITY {
            return None;
        }
        let procedure = &database[database.find(called, Space::User)?];
        let added = 1..usize::from(call.arguments.count);
        let is_lambda = goal.is(atom::LAMBDA, 2) && procedure.declaration().is_none();
        let lambda =
            if is_lambda { Some(self.recent_lambdas.find(heap, goal, added.len())?) } else { None };
        self.arguments.clear();
        let entry = if let Some(lambda) = lambda
            && let Some(entry) = lambda.entry
        {
            self.arguments.extend_from_slice(&lambda.arguments);
            entry
        } else {
            self.arguments.extend(goal.arguments().map(|address| heap[address]));
            procedure.entry()
        };
        self.arguments.extend(added.map(|index| slots.get(call.arguments.get(index))));
        (entry != NO_CODE).then_some(entry)
    }

    /// Does the work of the calls that would each copy an item from one list to the open end of
    /// another, up to the next checkpoint. It leaves the rest of both lists in their slots.
    #[inline(never)]
    pub(super) fn copy_items(&mut self, slots: Frame, from: Slot, to: Slot, shape: Shape) {
        let store = &mut self.store;
        let mut source = store.heap.deref(slots.get(from));
        let mut end = store.heap.deref(slots.get(to));
        if !end.is_plain_var() {
            return;
        }
        let free_pairs = self.heap_threshold.saturating_sub(store.heap.len()) / 2;
        let most = free_pairs.min(self.fuel.max(0) as usize);
        let mut copied = 0;
        while copied < most && source.shape() == shape {
            let [item, rest] = store.heap.pair_at(source.address());
            let address = store.heap.len();
            store.heap.extend([item, Cell::var(address + 1)]);
            store.bind(end, shape.at(address));
            end = Cell::var(address + 1);
            source = store.heap.deref(rest);
            copied += 1;
        }
        self.fuel -= copied as i32;
        slots.set(from, source);
        slots.set(to, end);
    }

    #[inline(never)]
    pub(super) fn call_native(
        &mut self,
        host: &mut impl Host,
        slots: Frame,
        native: NativeId,
        arguments: &Arguments,
    ) -> Result<Label, Stop> {
        let argument =
            |store: &Store, index: usize| store.heap.deref(slots.get(arguments.slots[index]));
        let succeeded = host
            .call(native, &mut self.store, argument)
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
