//! The values that programs and built-ins keep past backtracking.

use rustc_hash::FxHashMap;

use super::{Part, TermStore};
use crate::number::Number;
use crate::term::{Atom, AtomMarks, Cell, atom};

#[derive(Default)]
pub struct Globals {
    /// Global variables, and whatever else lasts for the session.
    lasting: TermStore,
    /// The terms that built-ins keep until the query ends.
    scratch: TermStore,
    /// How often `nb_setval/2` has set each variable. A value on the heap lapses when this changes.
    versions: FxHashMap<Atom, i64>,
    /// The sums of a table's `running/1` so far.
    running_sums: Vec<Number>,
    running_sum_bytes: usize,
}

impl Globals {
    /// The store for a key. One that is a pair lasts for one query.
    pub fn store_for(&mut self, key: Cell) -> &mut TermStore {
        if key.is(atom::MINUS, 2) { &mut self.scratch } else { &mut self.lasting }
    }

    pub fn variables(&self) -> &TermStore {
        &self.lasting
    }

    pub fn version(&self, name: Atom) -> i64 {
        self.versions.get(&name).copied().unwrap_or(0)
    }

    pub fn increment_version(&mut self, name: Atom) {
        *self.versions.entry(name).or_default() += 1;
    }

    pub fn running_sum(&self, index: usize) -> Number {
        self.running_sums.get(index).cloned().unwrap_or(Number::Int(0))
    }

    pub fn set_running_sum(&mut self, index: usize, sum: Number) {
        if index >= self.running_sums.len() {
            self.running_sums.resize(index + 1, Number::Int(0));
        }
        self.running_sum_bytes += sum.boxed_bytes();
        let earlier = std::mem::replace(&mut self.running_sums[index], sum);
        self.running_sum_bytes -= earlier.boxed_bytes();
    }

    #[inline]
    pub fn end_query(&mut self) {
        if self.scratch.bytes() > 0 {
            self.scratch = TermStore::default();
        }
    }
}

impl Part for Globals {
    #[inline]
    fn bytes(&self) -> usize {
        self.lasting.bytes() + self.scratch.bytes() + self.running_sum_bytes
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        self.lasting.mark_atoms(marks);
        self.scratch.mark_atoms(marks);
    }
}
