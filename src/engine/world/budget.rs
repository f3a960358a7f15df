//! What has been spent between two checkpoints, and the memory that no part of the world holds.

use std::cell::Cell;

use super::Part;
use crate::term::AtomMarks;

/// What natives may allocate between two checkpoints.
const UNCHECKED_BYTES: usize = 64 << 10;

#[derive(Default)]
pub struct Budget {
    /// The stack and the code, as of the latest checkpoint.
    machine_bytes: usize,
    /// What the caller holds for the session: answers and captured output.
    held_bytes: usize,
    /// What natives have taken since the latest checkpoint.
    spent_bytes: Cell<usize>,
    /// The calls of natives so far, and all others up to the latest checkpoint.
    calls: u64,
}

impl Budget {
    #[inline]
    pub fn spend(&self, bytes: usize) {
        self.spent_bytes.set(self.spent_bytes.get().saturating_add(bytes));
    }

    /// Asks for a checkpoint after the native predicate that is running.
    pub fn call_for_checkpoint(&self) {
        self.spend(UNCHECKED_BYTES);
    }

    #[inline]
    pub fn wants_checkpoint(&self) -> bool {
        self.spent_bytes.get() >= UNCHECKED_BYTES
    }

    pub fn reach_checkpoint(&mut self, machine_bytes: usize) {
        self.machine_bytes = machine_bytes;
        self.spent_bytes.set(0);
    }

    pub fn set_held_bytes(&mut self, bytes: usize) {
        self.held_bytes = bytes;
    }

    pub fn calls(&self) -> u64 {
        self.calls
    }

    #[inline]
    pub fn count_calls(&mut self, calls: u64) {
        self.calls += calls;
    }
}

impl Part for Budget {
    #[inline]
    fn bytes(&self) -> usize {
        self.machine_bytes + self.held_bytes
    }

    fn mark_atoms(&self, _: &mut AtomMarks) {}
}
