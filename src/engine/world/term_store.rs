//! Terms that programs keep under a key, past backtracking: global variables and their like.

use rustc_hash::FxHashMap;

use crate::term::{AtomMarks, Cell, Snapshot, Variant};

/// What an entry costs beside its key and value, with the spare capacity of the map.
pub(super) const ENTRY_BYTES: usize = 400;

#[derive(Default)]
pub struct TermStore {
    entries: FxHashMap<Variant, Snapshot>,
    bytes: usize,
}

impl TermStore {
    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn get(&self, key: &Variant) -> Option<&Snapshot> {
        self.entries.get(key)
    }

    pub fn set(&mut self, key: Variant, mut value: Snapshot) {
        self.remove(&key);
        value.heap.shrink_to(0);
        self.bytes += ENTRY_BYTES + key.bytes() + value.heap.bytes();
        self.entries.insert(key, value);
    }

    /// Replaces an argument of a stored compound by a constant.
    pub fn set_argument(&mut self, key: &Variant, index: usize, constant: Cell) {
        if let Some(value) = self.entries.get_mut(key)
            && let Some(address) = value.term().arguments().nth(index)
        {
            value.heap[address] = constant;
        }
    }

    pub fn remove(&mut self, key: &Variant) {
        if let Some((key, value)) = self.entries.remove_entry(key) {
            self.bytes -= ENTRY_BYTES + key.bytes() + value.heap.bytes();
        }
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        for (key, value) in &self.entries {
            key.mark_atoms(marks);
            value.heap.mark_atoms(marks);
        }
    }
}
