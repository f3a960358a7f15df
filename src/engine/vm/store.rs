//! The heap, with all that it takes to bind variables and to undo that: the trail and the choice
//! points. A native predicate sees this much of the machine.

use std::cmp::Ordering;

use super::attributes::Attributes;
use super::changes::Change;
use crate::engine::code::Label;
use crate::number::{Context, Outcome};
use crate::term::{Atoms, Cell, Heap, HeapMark, PairWalk, Reachable};

/// Up to this many compounds, two terms are matched by recursion.
const SMALL_TERM_COMPOUNDS: usize = 32;

pub(super) struct ChoicePoint {
    pub alternative: Label,
    pub frame: u32,
    /// The stack below this must stay as it is.
    pub protected: u32,
    /// Where its own cells start in `Store::saved`.
    pub saved: u32,
    pub heap: HeapMark,
    pub trail: u32,
    pub changes: u32,
}

/// The lengths of the two trails before a unification that may be taken back.
#[derive(Clone, Copy)]
struct TrialStart {
    trail: usize,
    changes: usize,
}

#[derive(Default)]
pub struct Store {
    pub heap: Heap,
    /// The addresses of the variables to unbind on backtracking.
    trail: Vec<usize>,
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
    older_cells: usize,
    /// Where in `saved` the argument of the newest query is.
    pub(super) query: usize,
    walk: PairWalk,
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
    fn unbind(&mut self, trail: usize) {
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

    /// Binds inline where just one side is unbound, as for most results, and leaves the other
    /// cases to `rest`, which gets them dereferenced.
    #[inline(always)]
    fn bind_or(
        &mut self,
        left: Cell,
        right: Cell,
        rest: impl FnOnce(&mut Self, Cell, Cell) -> bool,
    ) -> bool {
        let left = self.heap.deref(left);
        if right.is_var() && !left.is_var() && self.heap[right.address()] == right {
            self.bind(right, left);
            return true;
        }
        let right = self.heap.deref(right);
        match (left.is_var(), right.is_var()) {
            (false, true) => self.bind(right, left),
            (true, false) => self.bind(left, right),
            _ if left == right => {}
            _ => return rest(self, left, right),
        }
        true
    }

    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        self.bind_or(left, right, Self::matches::<true>)
    }

    /// Unifies two terms, or else binds nothing. If that makes a wake due, the outcome is still open,
    /// and the caller must go on with [`Self::undo_waking_test`].
    #[inline(always)]
    pub fn unify_or_leave(&mut self, left: Cell, right: Cell) -> bool {
        self.bind_or(left, right, Self::matches_or_leaves)
    }

    /// Like [`Self::unify_or_leave`] for a test, and otherwise like [`Self::unify`].
    #[inline(always)]
    pub(super) fn unify_as(&mut self, is_test: bool, left: Cell, right: Cell) -> bool {
        self.bind_or(left, right, |store, left, right| match is_test {
            true => store.matches_or_leaves(left, right),
            false => store.matches::<true>(left, right),
        })
    }

    /// Takes back what a test has bound. That is one attributed variable at most.
    pub(super) fn undo_waking_test(&mut self) {
        self.undo_changes(self.changes.len() - self.attributes.bound.len());
    }

    #[inline(never)]
    fn matches_or_leaves(&mut self, left: Cell, right: Cell) -> bool {
        self.match_roots::<true>(left, right).unwrap_or_else(|| {
            let (start, unified) = self.unify_on_trial(left, right);
            if !unified || self.is_wake_due {
                self.undo_trial(start);
                self.is_wake_due = unified;
            }
            let mut kept = start.trail;
            for entry in start.trail..self.trail.len() {
                self.trail[kept] = self.trail[entry];
                kept += usize::from(self.trail[kept] < self.older_cells);
            }
            self.trail.truncate(kept);
            unified
        })
    }

    /// Trails every binding, so that all can be undone. Tells where they start, and whether the
    /// terms have unified.
    #[inline]
    fn unify_on_trial(&mut self, left: Cell, right: Cell) -> (TrialStart, bool) {
        debug_assert!(!self.is_wake_due, "undoing the trial would drop the wake");
        let start = TrialStart { trail: self.trail.len(), changes: self.changes.len() };
        let older_cells = std::mem::replace(&mut self.older_cells, usize::MAX);
        let unified = self.matches::<true>(left, right);
        self.older_cells = older_cells;
        (start, unified)
    }

    #[inline]
    fn undo_trial(&mut self, start: TrialStart) {
        if self.is_wake_due {
            self.undo_changes(start.changes);
        }
        self.unbind(start.trail);
    }

    /// The variables that unifying two terms would bind, or bind others to, whatever their constraints
    /// say. `None` if the terms do not unify.
    pub fn unifier_variables(&mut self, left: Cell, right: Cell) -> Option<Vec<Cell>> {
        let (start, unified) = self.unify_on_trial(self.heap.deref(left), self.heap.deref(right));
        let entries = &self.attributes.entries;
        let attributed = self.attributes.bound.iter().map(|&entry| entries[entry as usize].home);
        let bound = self.trail[start.trail..].iter().map(|&address| Cell::var(address));
        let variables: Vec<Cell> = (bound.chain(attributed))
            .map(|variable| [variable, self.heap[variable.address()]])
            .filter(|[variable, value]| variable != value)
            .flatten()
            .filter(|cell| cell.is_var())
            .collect();
        self.undo_trial(start);
        self.float_mismatch = None;
        unified.then_some(variables)
    }

    /// Whether two dereferenced terms are the same.
    #[inline]
    pub(super) fn identical(&mut self, left: Cell, right: Cell) -> bool {
        self.match_roots::<false>(left, right).unwrap_or_else(|| self.matches::<false>(left, right))
    }

    /// Prepares the warning for a look-up that is about to fail, if a whole float is all that tells its
    /// key from a neighbour.
    pub fn note_near_miss(&mut self, key: Cell, neighbour: Cell) {
        let earlier = self.float_mismatch.take();
        self.identical(key, neighbour);
        self.float_mismatch = self.float_mismatch.or(earlier);
    }

    /// Whether two dereferenced terms unify, or `None` if that depends on the constraints on their
    /// variables. It binds nothing.
    #[inline]
    pub fn unifiable(&mut self, left: Cell, right: Cell) -> Option<bool> {
        if left.is_plain_var() || right.is_plain_var() {
            return Some(true);
        }
        if !left.is_var()
            && !right.is_var()
            && let Some(decided) = self.match_roots::<false>(left, right)
        {
            return Some(decided);
        }
        let (start, unified) = self.unify_on_trial(left, right);
        let is_open = unified && self.is_wake_due;
        self.undo_trial(start);
        (!is_open).then_some(unified)
    }

    /// The standard order of terms.
    #[inline]
    pub fn order(
        &mut self,
        cx: &Context,
        atoms: &Atoms,
        left: Cell,
        right: Cell,
    ) -> Outcome<Ordering> {
        self.heap.compare(cx, atoms, &mut self.walk, left, right)
    }

    /// Matches two dereferenced terms, unless that depends on their arguments or digits.
    #[inline(always)]
    fn match_roots<const BIND: bool>(&mut self, left: Cell, right: Cell) -> Option<bool> {
        if BIND && left.is_var() {
            // The younger variable is bound to the older, which outlives it.
            let swap = right.is_var() && right.address() > left.address();
            let (var, value) = if swap { (right, left) } else { (left, right) };
            self.bind(var, value);
            Some(true)
        } else if BIND && right.is_var() {
            self.bind(right, left);
            Some(true)
        } else if left == right {
            Some(true)
        } else {
            if left.as_float().is_some() != right.as_float().is_some() {
                std::hint::cold_path();
                self.float_mismatch = left.integer_equal_to_float(right);
            }
            let depends_on_arguments = left.same_shape(right) && left.is_compound();
            if depends_on_arguments || left.is_boxed() || right.is_boxed() {
                None
            } else {
                Some(false)
            }
        }
    }

    #[inline(never)]
    fn matches<const BIND: bool>(&mut self, left: Cell, right: Cell) -> bool {
        if let Some(decided) = self.match_roots::<BIND>(left, right) {
            return decided;
        }
        let mut compounds_left = SMALL_TERM_COMPOUNDS;
        match self.match_small::<BIND>(left, right, &mut compounds_left) {
            Some(decided) => decided,
            None => self.match_large::<BIND>(left, right),
        }
    }

    /// Matches two terms whose roots have left it open, by recursion, which is quicker than a walk.
    /// It gives up after so many compounds, so it is safe on any term.
    #[inline]
    fn match_small<const BIND: bool>(
        &mut self,
        left: Cell,
        right: Cell,
        compounds_left: &mut usize,
    ) -> Option<bool> {
        if !left.is_compound() || !right.is_compound() {
            return Some(self.heap.same_boxed(left, right));
        }
        *compounds_left = compounds_left.checked_sub(1)?;
        for (own, other) in left.arguments().zip(right.address()..) {
            let (own, other) = (self.heap.get(own), self.heap.get(other));
            let matched = match self.match_roots::<BIND>(own, other) {
                Some(decided) => decided,
                None => self.match_small::<BIND>(own, other, compounds_left)?,
            };
            if !matched {
                return Some(false);
            }
        }
        Some(true)
    }

    #[inline(never)]
    fn match_large<const BIND: bool>(&mut self, left: Cell, right: Cell) -> bool {
        self.walk.restart();
        let mut pair = Some((left, right));
        while let Some((left, right)) = pair {
            match self.match_roots::<BIND>(left, right) {
                Some(true) => {}
                None if left.is_compound() && right.is_compound() => {
                    self.walk.descend(&self.heap, left, right)
                }
                None if self.heap.same_boxed(left, right) => {}
                _ => return false,
            }
            pair = self.walk.next(&self.heap);
        }
        true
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
                if let Some(address) =
                    reachable.address(trail[entry]).filter(|_| trail[entry] < choice.heap.cells)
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
