//! The names that `=` has given a meaning in the calculator.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::number::Number;
use crate::term::{Atom, AtomMarks, Indicator};

/// What an entry costs beside its digits, with the spare capacity of the map.
const ENTRY_BYTES: usize = 64;

#[derive(Default)]
pub struct AssignedNames {
    values: FxHashMap<Atom, Number>,
    /// The functions themselves are clauses in the database.
    functions: FxHashSet<Indicator>,
    boxed_bytes: usize,
}

impl AssignedNames {
    #[inline]
    pub fn value(&self, name: Atom) -> Option<&Number> {
        self.values.get(&name)
    }

    #[inline]
    pub fn contains(&self, indicator: Indicator) -> bool {
        match indicator.arity {
            0 => self.values.contains_key(&indicator.name),
            _ => self.functions.contains(&indicator),
        }
    }

    pub fn names(&self) -> impl Iterator<Item = Atom> {
        self.values.keys().copied()
    }

    pub fn assign(&mut self, name: Atom, value: Number) {
        self.boxed_bytes += value.boxed_bytes();
        self.boxed_bytes -= self.values.insert(name, value).map_or(0, |old| old.boxed_bytes());
    }

    pub fn note_function(&mut self, function: Indicator) {
        self.functions.insert(function);
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.boxed_bytes + ENTRY_BYTES * (self.values.len() + self.functions.len())
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        for name in self.names().chain(self.functions.iter().map(|function| function.name)) {
            marks.mark(name);
        }
    }
}
