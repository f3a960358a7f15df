//! What the machine holds on to: cells, code, clauses and atoms. The stack is scanned whole,
//! without a map of live slots; a leftover in it can only keep something a little longer.

use super::frame::{Header, WINDOW};
use super::search::Search;
use super::{Machine, Store};
use crate::engine::code::{Code, Label, NEXT_CLAUSE, ProcedureId};
use crate::engine::database::Cursor;
use crate::term::{AtomMarks, Cell, Reachable};

/// Capacity, in items, that a stack may keep unused.
const SPARE_ITEMS: usize = 1 << 16;

impl Machine {
    fn roots(&self, code: &Code) -> impl Iterator<Item = Cell> {
        let stack = (0..self.top(code)).map_while(|index| self.stack.get(index));
        stack.chain(self.store.saved.iter().copied())
    }

    /// Frees the cells and numbers that neither the machine nor `others` lead to.
    pub fn collect(&mut self, code: &Code, mut others: Vec<&mut Cell>) {
        let level = self.store.compact_recent_changes();
        let is_weak = level.map_or_else(Vec::new, |level| self.store.bare_domains(&level));
        let mut reachable = Reachable::new(&self.store.heap);
        let top = self.top(code);
        let constrained: Vec<Cell> = self.store.roots_except(&is_weak).map(|root| *root).collect();
        for root in self.roots(code).chain(others.iter().map(|other| **other)).chain(constrained) {
            reachable.mark(&self.store.heap, root);
        }
        if let Some(level) = level {
            self.store.drop_unreached(&level, &reachable);
        }
        reachable.compact(&mut self.store.heap);
        for index in 0..top {
            let Some(cell) = self.stack.get(index) else { break };
            self.stack.set(index, reachable.cell(cell));
        }
        for other in others.iter_mut() {
            **other = reachable.cell(**other);
        }
        self.store.relocate(&reachable);
        let kept = |length: usize| 2 * length + SPARE_ITEMS;
        self.store.shrink(kept);
        self.stack.shrink(kept(top) + WINDOW, kept(kept(top) + WINDOW));
        self.arguments = Vec::new();
    }

    /// Whether it holds far more memory than a small query needs.
    pub fn is_oversized(&self) -> bool {
        self.store.capacity().max(self.stack.len().saturating_sub(WINDOW)) > 2 * SPARE_ITEMS
    }

    /// Every label at which it may yet go on.
    pub fn labels(&self, code: &Code) -> Vec<Label> {
        let returns = self
            .roots(code)
            .filter(|cell| cell.is_payload())
            .map(|cell| Header::from(cell).returns_to);
        let alternatives = self.store.choices.iter().map(|choice| choice.alternative);
        let labels: rustc_hash::FxHashSet<Label> =
            returns.chain(alternatives).chain([self.at, self.next]).collect();
        labels.into_iter().collect()
    }

    /// Lets `work` see and move the cursors of all searches under way.
    pub fn with_cursors(&mut self, work: impl FnOnce(&mut [(ProcedureId, Cursor)])) {
        let Store { choices, saved, .. } = &mut self.store;
        let starts = choices
            .iter()
            .filter(|choice| choice.alternative == NEXT_CLAUSE)
            .map(|choice| choice.saved as usize);
        let searches = starts.clone().map(|start| Search::unpacked(&saved[start..]));
        let mut cursors: Vec<_> =
            searches.map(|search| (search.procedure, search.cursor)).collect();
        work(&mut cursors);
        for (start, (_, cursor)) in starts.zip(cursors) {
            let mut search = Search::unpacked(&saved[start..]);
            search.cursor = cursor;
            saved[start..][..Search::CELLS].copy_from_slice(&search.packed());
        }
    }

    pub fn mark_atoms(&mut self, code: &Code, marks: &mut AtomMarks) {
        for found in self.store.constraint_roots().filter_map(|root| root.indicator()) {
            marks.mark(found.name);
        }
        self.store.heap.mark_atoms(marks);
        self.ball.heap.mark_atoms(marks);
        for found in self.roots(code).filter_map(Cell::indicator) {
            marks.mark(found.name);
        }
    }
}
