//! The changes that backtracking undoes, other than the binding of a plain variable. They have a
//! trail of their own, so that a program without any pays one comparison for each failure.

use super::Store;
use super::records::Change;
use crate::term::Cell;

impl Store {
    /// Replaces a cell of the heap until backtracking.
    #[inline]
    pub fn overwrite(&mut self, address: usize, value: Cell) {
        let old = std::mem::replace(&mut self.heap[address], value);
        self.changes.push(Change::Cell { home: Cell::var(address), old });
    }

    /// Like [`Self::overwrite`], but it keeps no record for a cell that backtracking would free.
    pub fn replace(&mut self, address: usize, value: Cell) {
        if self.choices.last().is_none_or(|choice| address >= choice.heap.cells) {
            self.heap[address] = value;
        } else if self.heap[address] != value {
            self.overwrite(address, value);
        }
    }

    /// Where the changes since the newest choice point start.
    #[inline]
    pub(super) fn first_recent_change(&self) -> usize {
        self.choices.last().map_or(0, |choice| choice.changes as usize)
    }

    #[inline]
    pub(super) fn open_level(&mut self) {
        if self.open_level_at.is_none_or(|position| position < self.first_recent_change()) {
            self.open_level_at = Some(self.changes.len());
            let entries = self.attributes.entries.len();
            self.changes.push(Change::Level { entries, solver: self.attributes.solver.mark() });
        }
    }

    /// Undoes all but the first `kept` changes, and drops any wake that is due.
    #[inline(never)]
    pub(super) fn undo_changes(&mut self, kept: usize) {
        let attributes = &mut self.attributes;
        for change in self.changes.drain(kept..).rev() {
            match change {
                Change::Cell { home, old } => self.heap[home.address()] = old,
                Change::Attribute { entry, old } => attributes.entries[entry] = old,
                Change::NewestGlobal(old) => self.newest_global = old,
                Change::Level { entries, solver } => {
                    attributes.entries.truncate(entries);
                    attributes.solver.restore(&solver);
                    attributes.owners.truncate(attributes.solver.variable_count());
                    self.open_level_at = None;
                }
            }
        }
        attributes.bound.clear();
        attributes.due_goals.clear();
        self.is_wake_due = false;
    }

    /// The cells through which the changes and the attributes keep terms alive.
    pub(super) fn constraint_roots(&mut self) -> impl Iterator<Item = &mut Cell> {
        self.roots_except(&[])
    }

    /// The same, without the attributes whose entries are marked in `is_weak`.
    pub(super) fn roots_except(&mut self, is_weak: &[bool]) -> impl Iterator<Item = &mut Cell> {
        let changed = self.changes.iter_mut().flat_map(|change| match change {
            Change::Cell { home, old } => [Some(home), Some(old)],
            Change::Attribute { old, .. } => [Some(&mut old.home), Some(&mut old.suspensions)],
            Change::NewestGlobal(old) => [old.as_mut(), None],
            Change::Level { .. } => [None, None],
        });
        let entries = self
            .attributes
            .entries
            .iter_mut()
            .enumerate()
            .filter(|(entry, _)| is_weak.get(*entry) != Some(&true));
        let current =
            entries.flat_map(|(_, attribute)| [&mut attribute.home, &mut attribute.suspensions]);
        changed
            .flatten()
            .chain(current)
            .chain(&mut self.attributes.due_goals)
            .chain(&mut self.newest_global)
    }
}
