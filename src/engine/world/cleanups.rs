//! The cleanup goals of `setup_call_cleanup/3`, which run when their choice point is cut.

use super::Part;
use crate::term::{AtomMarks, Snapshot};

/// Each goal with the index of its choice point, oldest first.
#[derive(Default)]
pub struct Cleanups {
    goals: Vec<(usize, Snapshot)>,
    bytes: usize,
}

fn bytes_of(goal: &Snapshot) -> usize {
    2 * size_of::<Snapshot>() + goal.heap.bytes()
}

impl Cleanups {
    /// The machine must stop when a cut leaves fewer choice points than this.
    pub fn barrier(&self) -> usize {
        self.goals.last().map_or(0, |(choice, _)| choice + 1)
    }

    pub fn set(&mut self, choice: usize, mut goal: Snapshot) {
        self.remove(choice);
        goal.heap.shrink_to(0);
        self.bytes += bytes_of(&goal);
        self.goals.push((choice, goal));
    }

    pub fn remove(&mut self, choice: usize) {
        let later = self.goals.iter().rev().take_while(|(own, _)| *own >= choice).count();
        let first = self.goals.len() - later;
        if self.goals.get(first).is_some_and(|(own, _)| *own == choice) {
            self.bytes -= bytes_of(&self.goals.remove(first).1);
        }
    }

    /// The newest goal whose choice point is not among the first `choice_count`.
    #[inline]
    pub fn pop_due(&mut self, choice_count: usize) -> Option<Snapshot> {
        let (_, goal) = self.goals.pop_if(|(choice, _)| *choice >= choice_count)?;
        self.bytes -= bytes_of(&goal);
        Some(goal)
    }
}

impl Part for Cleanups {
    #[inline]
    fn bytes(&self) -> usize {
        self.bytes
    }

    fn mark_atoms(&self, marks: &mut AtomMarks) {
        for (_, goal) in &self.goals {
            goal.heap.mark_atoms(marks);
        }
    }
}
