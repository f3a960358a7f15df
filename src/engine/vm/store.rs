//! The heap, with all that it takes to bind variables and to undo that: the trail and the choice
//! points. A native predicate sees this much of the machine.

use std::cmp::Ordering;

use super::records::{Attributes, Change, ChoicePoint};
use crate::engine::code::Label;
use crate::number::{Context, NumberResult};
use crate::term::{Atoms, Cell, Heap, PairWalk, Reachable};

#[derive(Default)]
pub struct Store {
    pub heap: Heap,
    /// The addresses of the variables to unbind on backtracking.
    pub(super) trail: Vec<usize>,
    pub(super) changes: Vec<Change>,
    /// Where in `changes` the solver's current level starts, unless backtracking has ended it.
    pub(super) open_level_at: Option<usize>,
    pub(super) attributes: Attributes,
    pub(super) newest_global: Option<Cell>,
    /// Whether an attributed variable has been bound, or goals are due.
    pub(super) is_wake_due: bool,
    pub(super) choices: Vec<ChoicePoint>,
    /// What choice points keep, such as a call's arguments.
    pub(super) saved: Vec<Cell>,
    /// Copies of two fields of the newest choice point, for speed: its protected stack and its heap
    /// size.
    pub(super) protected: u32,
    pub(super) older_cells: usize,
    /// Where in `saved` the argument of the newest query is.
    pub(super) query: usize,
    pub(super) walk: PairWalk,
    /// The integer that a whole float has just failed to match.
    pub(super) float_mismatch: Option<i64>,
    /// The machine stops when a cut leaves fewer choice points than this.
    pub cleanup_barrier: usize,
}

impl Store {
    #[inline]
    pub fn bytes(&self) -> usize {
        self.heap.bytes()
            + size_of_val(&self.trail[..])
            + size_of_val(&self.choices[..])
            + size_of_val(&self.saved[..])
            + if self.changes.is_empty() {
                0
            } else {
                size_of_val(&self.changes[..]) + self.attributes.bytes()
            }
    }

    #[inline]
    pub fn choice_count(&self) -> usize {
        self.choices.len()
    }

    /// What holds the variables of the newest query.
    pub fn query_argument(&self) -> Cell {
        self.saved.get(self.query).copied().unwrap_or(Cell::int(0))
    }

    /// Adds a choice point that keeps the stack below `kept`. What is saved next is its own.
    #[inline(always)]
    pub(super) fn push_choice(&mut self, alternative: Label, frame: u32, kept: u32) {
        let heap = self.heap.mark();
        self.protected = self.protected.max(kept);
        self.older_cells = heap.cells;
        let protected = self.protected;
        let saved = self.saved.len() as u32;
        self.choices.push(ChoicePoint {
            alternative,
            frame,
            protected,
            saved,
            heap,
            trail: self.trail.len() as u32,
            changes: self.changes.len() as u32,
        });
    }

    /// Leaves `count` choice points at most.
    #[inline(always)]
    pub fn cut(&mut self, count: usize) {
        if let Some(first) = self.choices.get(count) {
            self.saved.truncate(first.saved as usize);
            self.choices.truncate(count);
            self.reload_choice();
        }
    }

    #[inline(always)]
    pub(super) fn pop_choice(&mut self) {
        self.cut(self.choices.len().wrapping_sub(1));
    }

    #[inline(always)]
    fn reload_choice(&mut self) {
        (self.protected, self.older_cells) = match self.choices.as_slice() {
            [.., newest] => (newest.protected, newest.heap.cells),
            [] => {
                std::hint::cold_path();
                (0, 0)
            }
        };
    }

    /// Undoes all since the newest choice point, and returns its alternative and frame.
    #[inline(always)]
    pub(super) fn rewind(&mut self) -> Option<(Label, u32)> {
        let &ChoicePoint { alternative, frame, trail, changes, heap, .. } = self.choices.last()?;
        if self.changes.len() > changes as usize {
            std::hint::cold_path();
            self.undo_changes(changes as usize);
        }
        self.unbind(trail as usize);
        self.heap.truncate(heap);
        Some((alternative, frame))
    }

    #[inline(always)]
    pub(super) fn unbind(&mut self, trail: usize) {
        while self.trail.len() > trail
            && let Some(address) = self.trail.pop()
        {
            self.heap[address] = Cell::var(address);
        }
    }

    /// Binds a dereferenced variable. Every binding is made here.
    #[inline(always)]
    pub(super) fn bind(&mut self, var: Cell, value: Cell) {
        if !var.is_plain_var() {
            return self.bind_attributed(var, value);
        }
        let address = var.address();
        self.heap[address] = value;
        if address < self.older_cells {
            self.trail.push(address);
        }
    }

    /// The standard order of terms.
    #[inline]
    pub fn order(
        &mut self,
        cx: &Context,
        atoms: &Atoms,
        left: Cell,
        right: Cell,
    ) -> NumberResult<Ordering> {
        self.heap.compare(cx, atoms, &mut self.walk, left, right)
    }

    /// Follows a compaction of the heap.
    pub(super) fn relocate(&mut self, reachable: &Reachable) {
        for root in self.constraint_roots() {
            *root = reachable.cell(*root);
        }
        let Store { trail, choices, saved, .. } = self;
        for cell in saved.iter_mut() {
            *cell = reachable.cell(*cell);
        }
        // A binding needs undoing only if its variable is alive and older than its choice point.
        let mut kept = 0;
        for index in 0..choices.len() {
            let end = choices.get(index + 1).map_or(trail.len(), |next| next.trail as usize);
            let choice = &mut choices[index];
            for entry in std::mem::replace(&mut choice.trail, kept as u32) as usize..end {
                if let Some(address) = reachable.address(trail[entry])
                    && trail[entry] < choice.heap.cells
                {
                    trail[kept] = address;
                    kept += 1;
                }
            }
            choice.heap = reachable.heap_mark(choice.heap);
        }
        trail.truncate(kept);
        self.reload_choice();
    }

    /// The largest capacity among its stacks, in items.
    pub(super) fn capacity(&self) -> usize {
        self.heap
            .capacity()
            .max(self.choices.capacity())
            .max(self.trail.capacity())
            .max(self.saved.capacity())
            .max(self.changes.capacity())
    }

    pub(super) fn shrink(&mut self, kept: impl Fn(usize) -> usize) {
        self.heap.shrink_to(kept(self.heap.len()));
        self.choices.shrink_to(kept(self.choices.len()));
        self.trail.shrink_to(kept(self.trail.len()));
        self.saved.shrink_to(kept(self.saved.len()));
        if self.changes.is_empty() {
            self.changes = Vec::new();
            self.attributes = Attributes::default();
        }
    }
}
