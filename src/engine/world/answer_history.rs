//! The latest values of the variables in earlier answers, for `$X`.

use rustc_hash::FxHashMap;

use super::Part;
use crate::sort::CompactSort;
use crate::term::{AtomMarks, Cell, Heap, Snapshot};

/// The values of at least this many names are kept, the most recently answered.
const NAMES: usize = 500;

pub struct AnswerHistory {
    /// Each with the serial number of its answer.
    values: FxHashMap<Box<str>, (Snapshot, u64)>,
    answers: u64,
    bytes: usize,
    max_bytes: usize,
}

impl AnswerHistory {
    pub fn new(memory_limit: usize) -> Self {
        // Old answers must never be the reason that a new query runs out of memory.
        let max_bytes = memory_limit / 8;
        AnswerHistory { values: FxHashMap::default(), answers: 0, bytes: 0, max_bytes }
    }

    pub fn get(&self, name: &str) -> Option<&Snapshot> {
        self.values.get(name).map(|(value, _)| value)
    }

    #[cfg(feature = "playground")]
    pub fn oldest_first(&self) -> Vec<(&str, &Snapshot)> {
        let mut entries: Vec<_> = self.values.iter().collect();
        entries.compact_sort_by_key(|(_, (_, answer))| *answer);
        entries.into_iter().map(|(name, (value, _))| (&**name, value)).collect()
    }

    fn values(&self) -> impl Iterator<Item = &Snapshot> {
        self.values.values().map(|(value, _)| value)
    }

    pub fn forget(&mut self, name: &str) {
        if let Some((value, _)) = self.values.remove(name) {
            self.bytes -= value.heap.bytes();
        }
    }

    /// Keeps an answer's value, unless all of them would then take too much memory.
    pub fn remember(&mut self, name: &str, source: &Heap, term: Cell) {
        self.keep(name, source, term, self.max_bytes);
    }

    /// Keeps a value from outside, such as one of `--let`, whatever its size.
    pub fn remember_given(&mut self, name: &str, source: &Heap, term: Cell) {
        self.keep(name, source, term, usize::MAX);
    }

    fn keep(&mut self, name: &str, source: &Heap, term: Cell, max_bytes: usize) {
        let earlier = self.values.remove_entry(name).map(|(name, (value, _))| (name, value));
        let (name, mut value) = earlier.unwrap_or_else(|| (name.into(), Snapshot::default()));
        self.bytes -= value.heap.bytes();
        if source.bytes() > max_bytes && source.copy_bytes(term) > max_bytes {
            return;
        }
        value.replace(source, term);
        value.heap.shrink_to(64);
        if self.bytes + value.heap.bytes() > max_bytes {
            return;
        }
        self.answers += 1;
        self.bytes += value.heap.bytes();
        self.values.insert(name, (value, self.answers));
        if self.values.len() > 2 * NAMES {
            let mut ages: Vec<u64> = self.values.values().map(|&(_, answer)| answer).collect();
            ages.compact_sort();
            let oldest_kept = ages[NAMES];
            self.values.retain(|_, (_, answer)| *answer >= oldest_kept);
            self.bytes = self.values().map(|value| value.heap.bytes()).sum();
        }
    }
}

impl Part for AnswerHistory {
    #[inline]
    fn bytes(&self) -> usize {
        self.bytes
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        for value in self.values() {
            value.heap.mark_atoms(marks);
        }
    }
}
