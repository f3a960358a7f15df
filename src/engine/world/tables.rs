//! The answers of tabled calls.

use rustc_hash::FxHashMap;

use super::Part;
use super::term_store::ENTRY_BYTES;
use crate::number::{Arithmetic, Dialect, RoundingMode};
use crate::term::{AtomMarks, Snapshot, Variant};

/// A call, with all the settings that its arithmetic depends on. The answers of `root(2, X)`
/// outside `mp/2` are not those inside it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TableKey {
    pub goal: Variant,
    pub dialect: Dialect,
    pub arithmetic: Arithmetic,
    pub prefers_rationals: bool,
    pub precision: i64,
    pub rounding: RoundingMode,
    /// The calculator rounds the result of `is/2`, except within a user's function.
    pub rounds_results: bool,
    /// A clause may read a name that is the index of a sum, or an unknown.
    pub shadowing: Option<u64>,
}

pub enum TableEntry {
    Running,
    Complete(Snapshot),
}

#[derive(Default)]
pub struct Tables {
    entries: FxHashMap<TableKey, TableEntry>,
    /// The calls that are running, outermost first. A call may change a flag, so its answers are
    /// stored under the key that it started with.
    running: Vec<TableKey>,
    bytes: usize,
    /// Whether any predicate has been declared tabled.
    is_in_use: bool,
}

fn running_bytes(key: &TableKey) -> usize {
    ENTRY_BYTES + 2 * key.goal.bytes()
}

impl Tables {
    pub fn is_in_use(&self) -> bool {
        self.is_in_use
    }

    pub fn note_declaration(&mut self) {
        self.is_in_use = true;
    }

    pub fn get(&self, key: &TableKey) -> Option<&TableEntry> {
        self.entries.get(key)
    }

    /// How many calls are running.
    pub fn depth(&self) -> usize {
        self.running.len()
    }

    pub fn start(&mut self, key: TableKey) {
        self.bytes += running_bytes(&key);
        self.entries.insert(key.clone(), TableEntry::Running);
        self.running.push(key);
    }

    /// Stores the answers of the call that started at this depth.
    pub fn complete(&mut self, depth: usize, mut answers: Snapshot) {
        self.abandon(depth + 1);
        let Some(key) = self.running.pop() else { return };
        answers.heap.shrink_to(0);
        self.bytes = self.bytes + answers.heap.bytes() - key.goal.bytes();
        self.entries.insert(key, TableEntry::Complete(answers));
    }

    /// Drops the running calls from this depth on, which an exception has left.
    pub fn abandon(&mut self, depth: usize) {
        for key in self.running.drain(depth.min(self.running.len())..) {
            self.bytes -= running_bytes(&key);
            self.entries.remove(&key);
        }
    }

    pub fn forget_answers(&mut self) {
        self.entries.retain(|_, entry| matches!(entry, TableEntry::Running));
        self.entries.shrink_to_fit();
        self.bytes = self.running.iter().map(running_bytes).sum();
    }
}

impl Part for Tables {
    #[inline]
    fn bytes(&self) -> usize {
        self.bytes
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        for (key, entry) in &self.entries {
            key.goal.mark_atoms(marks);
            if let TableEntry::Complete(answers) = entry {
                answers.heap.mark_atoms(marks);
            }
        }
    }
}
