//! Counting memory, and collecting garbage: cells, numbers, code and atoms.
//!
//! The session counts what it holds rather than hooking the allocator, so the limit works the
//! same in a library caller's process. The stack is scanned whole, without a map of live slots.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::Header;
use super::machine::Machine;
use super::state::{Alternative, State};
use crate::term::error::Exception;
use crate::term::{Cell, Reachable};

/// Growth that is allowed between collections at least; small enough to stay in the cache.
const NURSERY_BYTES: usize = 512 << 10;
/// Up to this size, live data may triple between collections; beyond it, double.
const GENEROUS_BYTES: usize = 8 << 20;
/// Capacity, in items, that a stack may keep unused.
const SPARE_ITEMS: usize = 1 << 16;

#[derive(Default)]
pub struct Budget {
    /// Bytes that the caller holds for the session: answers and captured output.
    pub held: usize,
    /// Bytes in the values for `$X`.
    pub recalled: usize,
    pub(super) bags: usize,
    /// Bytes in the goals that wait for the end of their source.
    pub deferred: usize,
    /// The total at which to collect again, and the same for atoms and for retired clauses.
    alarm: usize,
    atom_alarm: usize,
    retired_alarm: usize,
}

impl Machine {
    /// The end of the live stack while a clause runs.
    pub(super) fn top_in_clause(&self) -> usize {
        self.state
            .protected
            .max(self.state.frame + self.program.block(self.state.at.block).frame_size as usize)
    }

    /// The end of the live stack at the start of a call.
    pub(super) fn top_of_arguments(&self, arity: usize) -> usize {
        self.state.protected.max(self.state.frame + 1 + arity)
    }

    /// The end of the live stack inside any native predicate.
    pub(super) fn top_in_call(&self) -> usize {
        self.top_of_arguments(4)
    }

    #[inline]
    fn used(&self) -> usize {
        let State { heap, choices, trail, frame, protected, .. } = &self.state;
        let stacks = *frame.max(protected) * size_of::<Cell>()
            + size_of_val(&choices[..])
            + size_of_val(&trail[..]);
        let Budget { held, recalled, bags, deferred, .. } = self.budget;
        heap.bytes()
            + stacks
            + self.evaluator.bytes()
            + self.program.bytes()
            + self.notation.atoms.bytes()
            + self.environment.cx.gauge.bytes()
            + held
            + recalled
            + bags
            + deferred
    }

    /// The bytes left under the limit.
    pub fn room(&self) -> usize {
        self.environment.cx.max_memory.saturating_sub(self.used())
    }

    pub fn reserve(&self, bytes: usize) -> Result<(), Exception> {
        if bytes > self.room() { Err(Exception::out_of_memory()) } else { Ok(()) }
    }

    /// Room for clauses, which stay: they leave enough for the queries that would remove them.
    pub(super) fn reserve_for_good(&self, bytes: usize) -> Result<(), Exception> {
        let limit = self.environment.cx.max_memory;
        if self.program.bytes().saturating_add(bytes) > limit - limit / 8 {
            Err(Exception::out_of_memory())
        } else {
            self.reserve(bytes)
        }
    }

    /// Makes sure that any clause can run in a frame at `frame`.
    #[inline]
    pub(super) fn grow_stack(&mut self, frame: usize) {
        let needed = frame.max(self.state.protected) + self.program.stack_need + 8;
        if needed > self.state.stack.len() {
            self.state.stack.resize(needed + 256 + (needed / 8).min(SPARE_ITEMS), Cell::int(0));
        }
    }

    /// Collects if it is time to, with the stack live up to `top`, and enforces the limit.
    #[inline]
    pub(super) fn check_memory(&mut self, top: usize) -> Result<(), Exception> {
        let mut used = self.used();
        if used > self.budget.alarm || self.program.retired_count() > self.budget.retired_alarm {
            // With less than this free, collections would come too often to get anything done.
            let margin = self.environment.cx.max_memory / 32;
            self.collect(top, self.room() <= margin);
            if self.room() <= margin {
                return Err(Exception::out_of_memory());
            }
            used = self.used();
        }
        let heap_alarm = self.state.heap.bytes() + self.budget.alarm.saturating_sub(used);
        self.state.cell_alarm = heap_alarm.div_ceil(size_of::<Cell>());
        Ok(())
    }

    /// Between queries: frees what the last ones left behind.
    pub fn tidy(&mut self) {
        if self.is_running() {
            return;
        }
        let State { heap, stack, choices, .. } = &self.state;
        let oversized = heap.capacity().max(stack.len()).max(choices.capacity())
            > 2 * SPARE_ITEMS + self.program.stack_need;
        if oversized || self.used() > self.budget.alarm {
            self.collect(0, oversized);
        }
    }

    #[cold]
    pub(super) fn collect(&mut self, top: usize, thoroughly: bool) {
        let top = top.min(self.state.stack.len());
        self.collect_cells(top);
        self.collect_code(top);
        if thoroughly || self.notation.atoms.bytes() > self.budget.atom_alarm {
            self.collect_atoms(top);
        }
        // Waiting for growth in proportion to the work done keeps the total linear.
        let State { heap, stack, choices, trail, .. } = &mut self.state;
        let work = heap.bytes()
            + top * size_of::<Cell>()
            + size_of_val(&choices[..])
            + size_of_val(&trail[..]);
        let slack = |length: usize| 2 * length + SPARE_ITEMS;
        heap.shrink_to(slack(heap.len()));
        choices.shrink_to(slack(choices.len()));
        trail.shrink_to(slack(trail.len()));
        stack.truncate(slack(top) + self.program.stack_need);
        stack.shrink_to(slack(stack.len()));
        self.budget.retired_alarm = 2 * self.program.retired_count() + 256 + work / 256;
        let growth = work + (work + NURSERY_BYTES).min(GENEROUS_BYTES);
        self.budget.alarm = self.used() + growth.min(self.room());
    }

    fn collect_cells(&mut self, top: usize) {
        let State { heap, stack, choices, trail, .. } = &mut self.state;
        let mut reachable = Reachable::new(heap);
        stack[..top]
            .iter_mut()
            .chain(self.evaluator.roots())
            .for_each(|root| reachable.mark(heap, *root));
        reachable.compact(heap);
        stack[..top]
            .iter_mut()
            .chain(self.evaluator.roots())
            .for_each(|root| *root = reachable.cell(*root));
        // A binding needs undoing only if its variable is alive and older than its choice point.
        let mut kept = 0;
        for index in 0..choices.len() {
            let end = choices.get(index + 1).map_or(trail.len(), |next| next.trail);
            let choice = &mut choices[index];
            for entry in std::mem::replace(&mut choice.trail, kept)..end {
                if let Some(address) =
                    reachable.address(trail[entry]).filter(|_| trail[entry] < choice.heap.cells)
                {
                    trail[kept] = address;
                    kept += 1;
                }
            }
            choice.heap = reachable.heap_mark(choice.heap);
        }
        trail.truncate(kept);
        self.state.reload_choice();
    }

    fn collect_code(&mut self, top: usize) {
        if self.program.retired_count() == 0 {
            return;
        }
        let headers = self.state.stack[..top].iter().filter(|cell| cell.is_payload());
        let points = headers
            .map(|&cell| Header::from(cell).returns_to)
            .chain(self.thrown.iter().filter_map(|thrown| thrown.site));
        let mut running: FxHashSet<_> =
            points.chain([self.state.at]).map(|point| point.block).collect();
        let mut oldest_calls = FxHashMap::default();
        for choice in &self.state.choices {
            match choice.alternative {
                Alternative::Branch(point) => drop(running.insert(point.block)),
                Alternative::Clause(cursor) | Alternative::Inspect { cursor, .. } => {
                    oldest_calls.entry(cursor.procedure).or_insert(cursor.generation);
                }
                Alternative::Catch { .. } | Alternative::Exhausted => {}
            }
        }
        self.program.sweep(&running, &oldest_calls);
    }

    fn collect_atoms(&mut self, top: usize) {
        let mut marks = self.notation.atoms.marks();
        let snapshots = (self.bags.iter().map(|bag| &bag.content))
            .chain(self.thrown.iter().map(|thrown| &thrown.ball))
            .chain(self.recalled.values().map(|(value, _)| value))
            .chain(self.deferred.iter().map(|goal| &goal.term));
        snapshots
            .map(|snapshot| &snapshot.heap)
            .chain([&self.state.heap])
            .for_each(|heap| heap.mark_atoms(&mut marks));
        self.state.stack[..top]
            .iter()
            .filter_map(|cell| cell.indicator())
            .for_each(|found| marks.mark(found.name));
        self.notation.operators.iter().for_each(|(name, _)| marks.mark(name));
        self.program.mark_atoms(&mut marks);
        self.notation.atoms.sweep(&marks);
        self.budget.atom_alarm = self.notation.atoms.bytes() + self.used().max(NURSERY_BYTES);
    }
}
