//! The source that is being read: whose clauses these are, and the goals of `initialization/1`
//! that wait for its end.

use super::Part;
use crate::engine::database::Origin;
use crate::syntax::ReadTerm;
use crate::term::AtomMarks;

pub struct Loading {
    origin: Origin,
    /// A stack, with the goals of the innermost source on top, each with the caller's number for the
    /// query that deferred it. A goal stays here until its turn, so that the collector sees its atoms.
    deferred: Vec<(ReadTerm, u64)>,
    bytes: usize,
}

impl Default for Loading {
    fn default() -> Self {
        Loading { origin: Origin::Interactive, deferred: Vec::new(), bytes: 0 }
    }
}

impl Loading {
    /// Where the clauses and declarations now being read come from.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Returns where they came from before.
    pub fn set_origin(&mut self, origin: Origin) -> Origin {
        std::mem::replace(&mut self.origin, origin)
    }

    pub fn deferred_count(&self) -> usize {
        self.deferred.len()
    }

    pub fn defer(&mut self, goal: ReadTerm, query: u64) {
        self.bytes += goal.bytes();
        self.deferred.push((goal, query));
    }

    /// Puts the goals after the first `older` in the order in which they are to be taken.
    pub fn reverse_deferred_above(&mut self, older: usize) {
        self.deferred[older..].reverse();
    }

    /// The newest goal, unless only the first `older` are left.
    pub fn pop_deferred_above(&mut self, older: usize) -> Option<(ReadTerm, u64)> {
        if self.deferred.len() <= older {
            return None;
        }
        self.deferred.pop().inspect(|(goal, _)| self.bytes -= goal.bytes())
    }
}

impl Part for Loading {
    #[inline]
    fn bytes(&self) -> usize {
        self.bytes
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        for (goal, _) in &self.deferred {
            goal.term.heap.mark_atoms(marks);
        }
    }
}
