//! The goals of `initialization/1`, which wait for the end of their source.

use crate::syntax::ReadTerm;

/// A stack, with the goals of the innermost source on top. Each goal stays here until its turn, so
/// that the collector sees its atoms.
#[derive(Default)]
pub struct DeferredGoals {
    /// Each with the caller's number for the query that deferred it.
    goals: Vec<(ReadTerm, u64)>,
    bytes: usize,
}

impl DeferredGoals {
    pub fn count(&self) -> usize {
        self.goals.len()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn iter(&self) -> impl Iterator<Item = &ReadTerm> {
        self.goals.iter().map(|(goal, _)| goal)
    }

    pub fn push(&mut self, goal: ReadTerm, cause: u64) {
        self.bytes += goal.bytes();
        self.goals.push((goal, cause));
    }

    /// Puts the goals after the first `older` in the order in which they are to be taken.
    pub fn reverse_above(&mut self, older: usize) {
        self.goals[older..].reverse();
    }

    /// The newest goal, unless only the first `older` are left.
    pub fn pop_above(&mut self, older: usize) -> Option<(ReadTerm, u64)> {
        if self.goals.len() <= older {
            return None;
        }
        self.goals.pop().inspect(|(goal, _)| self.bytes -= goal.bytes())
    }
}
