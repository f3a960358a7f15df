//! The changes that backtracking undoes, other than the binding of a plain variable. They have a
//! trail of their own, so that a program without any pays one comparison for each failure.

use rustc_hash::FxHashSet;

use super::Store;
use super::records::{Change, ChoicePoint};
use crate::constraint::Mark;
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
    fn first_recent_change(&self) -> usize {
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
        let changed = self.changes.iter_mut().flat_map(|change| match change {
            Change::Cell { home, old } => [Some(home), Some(old)],
            Change::Attribute { old, .. } => [Some(&mut old.home), Some(&mut old.suspensions)],
            Change::NewestGlobal(old) => [old.as_mut(), None],
            Change::Level { .. } => [None, None],
        });
        let entries = self.attributes.entries.iter_mut();
        let current =
            entries.flat_map(|attribute| [&mut attribute.home, &mut attribute.suspensions]);
        changed
            .flatten()
            .chain(current)
            .chain(&mut self.attributes.due_goals)
            .chain(&mut self.newest_global)
    }

    /// Frees the changes, attributes and constraints since the newest choice point that nothing needs
    /// any more, so that a deterministic loop with constraints runs in constant memory.
    pub(super) fn compact_recent_changes(&mut self) {
        if self.is_wake_due || !self.attributes.solver.is_at_rest() {
            return;
        }
        let older_cells = self.choices.last().map_or(0, |choice| choice.heap.cells);
        let mut level = None;
        let mut saved_cells = FxHashSet::default();
        let mut saved_entries = FxHashSet::default();
        // Backtracking needs only the first change to anything that is older than the choice point.
        for change in self.changes.split_off(self.first_recent_change()) {
            let is_needed = match change {
                Change::Cell { home, .. } => {
                    home.address() < older_cells && saved_cells.insert(home)
                }
                Change::Attribute { entry, .. } => {
                    level.is_some_and(|(entries, _)| entry < entries) && saved_entries.insert(entry)
                }
                Change::Level { entries, solver } if level.is_none() => {
                    level = Some((entries, solver));
                    // After backtracking, the solver needs a new level before its next change.
                    self.open_level_at = self.open_level_at.and(Some(self.changes.len()));
                    true
                }
                Change::Level { .. } => false,
                Change::NewestGlobal(_) => true,
            };
            if is_needed {
                self.changes.push(change);
            }
        }
        self.changes.shrink_to(2 * self.changes.len() + 1024);
        if let Some((entries, solver)) = level {
            self.compact_attributes(entries, &solver);
        }
    }

    /// Only the changes since the newest choice point can be compacted. If many are older, this is how
    /// many choice points may remain for those to be compacted.
    pub fn choices_at_buried_changes(&self) -> Option<usize> {
        const MANY_CHANGES: u32 = 1024;
        let has_many = |pair: &[ChoicePoint]| pair[1].changes - pair[0].changes >= MANY_CHANGES;
        Some(self.choices.windows(2).rposition(has_many)? + 1)
    }

    fn compact_attributes(&mut self, older_entries: usize, mark: &Mark) {
        let mut kept = older_entries;
        for entry in older_entries..self.attributes.entries.len() {
            let Some(variable) = self.unbound_variable(entry) else { continue };
            let attribute = self.attributes.entries[entry];
            let address = variable.address();
            if attribute.integer.is_none() && self.waiting_goals(&attribute).next().is_none() {
                self.heap[address] = Cell::var(address);
                continue;
            }
            self.heap[address] = Cell::attributed(address, kept);
            self.attributes.entries[kept] = attribute;
            kept += 1;
        }
        let attributes = &mut self.attributes;
        attributes.entries.truncate(kept);
        attributes.entries.shrink_to(2 * kept + 1024);
        let mut in_use: Vec<_> =
            attributes.entries.iter_mut().filter_map(|entry| entry.integer.as_mut()).collect();
        attributes.solver.compact(mark, &mut in_use);
        attributes.owners = Vec::new();
        for entry in 0..kept {
            if let Some(integer) = attributes.entries[entry].integer {
                attributes.set_owner(integer, entry);
            }
        }
    }
}
