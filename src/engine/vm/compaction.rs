//! The garbage of constraints: changes, attributes and goals that nothing needs any more.

use rustc_hash::FxHashSet;

use super::Store;
use super::records::{Attribute, Change, ChoicePoint};
use crate::constraint::Mark;
use crate::term::{Cell, Reachable, atom};

/// Where the attributes and the solver stood at the newest choice point.
#[derive(Clone, Copy)]
pub(super) struct RecentLevel {
    entries: usize,
    solver: Mark,
}

impl Store {
    /// Frees the changes, attributes and constraints since the newest choice point that nothing needs
    /// any more, so that a deterministic loop with constraints runs in constant memory. Returns where the
    /// recent attributes start, if there are any.
    pub(super) fn compact_recent_changes(&mut self) -> Option<RecentLevel> {
        if self.is_wake_due || !self.attributes.solver.is_at_rest() {
            return None;
        }
        let older_cells = self.choices.last().map_or(0, |choice| choice.heap.cells);
        let mut level: Option<RecentLevel> = None;
        let mut saved_cells = FxHashSet::default();
        let mut saved_entries = FxHashSet::default();
        // Backtracking needs only the first change to anything that is older than the choice point.
        for change in self.changes.split_off(self.first_recent_change()) {
            let is_needed = match change {
                Change::Cell { home, .. } => {
                    home.address() < older_cells && saved_cells.insert(home)
                }
                Change::Attribute { entry, .. } => {
                    level.is_some_and(|level| entry < level.entries) && saved_entries.insert(entry)
                }
                Change::Level { entries, solver } if level.is_none() => {
                    level = Some(RecentLevel { entries, solver });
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
        let level = level?;
        for entry in 0..self.attributes.entries.len() {
            self.unlink_done_goals(entry, older_cells);
        }
        self.compact_attributes(&level);
        Some(level)
    }

    /// Takes the goals that have run out of a variable's chain, as far as it is newer than `older_cells`.
    fn unlink_done_goals(&mut self, entry: usize, older_cells: usize) {
        let attribute = &mut self.attributes.entries[entry];
        let mut chain = attribute.suspensions;
        let mut link = None;
        while let Some([is_done, _, older]) = self.heap.unpack(chain, atom::SUSPENDED)
            && chain.address() >= older_cells
        {
            match link {
                _ if is_done.is_var() => link = Some(chain.arguments().end - 1),
                Some(address) => self.heap[address] = older,
                None => attribute.suspensions = older,
            }
            attribute.goal_count = attribute.goal_count.saturating_sub((!is_done.is_var()).into());
            chain = older;
        }
    }

    /// For each entry, whether it is recent and has only a domain. That always has a solution, so the
    /// variable is garbage unless some term leads to it.
    pub(super) fn bare_domains(&self, level: &RecentLevel) -> Vec<bool> {
        let is_bare = |attribute: &Attribute| {
            self.waiting_goals(attribute).next().is_none()
                && attribute.integer.is_some_and(|it| self.solver().watcher_count(it) == 0)
        };
        let entries = self.attributes.entries.iter().enumerate();
        entries.map(|(entry, attribute)| entry >= level.entries && is_bare(attribute)).collect()
    }

    /// Drops the attributes of the recent variables that the marking has not reached.
    pub(super) fn drop_unreached(&mut self, level: &RecentLevel, reachable: &Reachable) {
        let mut has_dropped = false;
        for attribute in &self.attributes.entries[level.entries..] {
            let address = attribute.home.address();
            if !reachable.has_cell(address) {
                self.heap[address] = Cell::var(address);
                has_dropped = true;
            }
        }
        if has_dropped {
            self.compact_attributes(level);
        }
    }

    /// Only the changes since the newest choice point can be compacted. If many are older, this is how
    /// many choice points may remain for those to be compacted.
    pub fn choices_at_buried_changes(&self) -> Option<usize> {
        const MANY_CHANGES: u32 = 1024;
        let has_many = |pair: &[ChoicePoint]| pair[1].changes - pair[0].changes >= MANY_CHANGES;
        Some(self.choices.windows(2).rposition(has_many)? + 1)
    }

    fn compact_attributes(&mut self, level: &RecentLevel) {
        let mut kept = level.entries;
        for entry in level.entries..self.attributes.entries.len() {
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
        attributes.solver.compact(&level.solver, &mut in_use);
        attributes.owners = Vec::new();
        for entry in 0..kept {
            if let Some(integer) = attributes.entries[entry].integer {
                attributes.set_owner(integer, entry);
            }
        }
    }
}
