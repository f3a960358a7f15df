//! What each part of the world owes to the memory limit and to the collector of atoms.

use crate::engine::database::Database;
use crate::eval::{Environment, Evaluator};
use crate::syntax::Notation;
use crate::term::AtomMarks;

/// Something that outlasts backtracking.
pub trait Part {
    /// The bytes that it holds. This is asked often, so it must not walk the contents.
    fn bytes(&self) -> usize;

    /// Marks each atom that it holds. An atom that nothing marks is freed.
    fn mark_atoms(&self, marks: &mut AtomMarks);
}

impl Part for Notation {
    #[inline]
    fn bytes(&self) -> usize {
        self.atoms.bytes()
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        for (name, _) in self.operators.iter() {
            marks.mark(name);
        }
    }
}

impl Part for Environment {
    #[inline]
    fn bytes(&self) -> usize {
        self.names.bytes() + self.cx.memory.shared_bytes()
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        self.names.mark_atoms(marks);
    }
}

impl Part for Evaluator {
    #[inline]
    fn bytes(&self) -> usize {
        Evaluator::bytes(self)
    }

    /// Its terms are on the machine's heap, which is marked as a whole.
    fn mark_atoms(&self, _: &mut AtomMarks) {}
}

impl Part for Database {
    #[inline]
    fn bytes(&self) -> usize {
        Database::bytes(self)
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        Database::mark_atoms(self, marks);
    }
}
