//! Unification, and the tests that share its walk.

use super::Store;
use crate::term::Cell;

/// Up to this many compounds, two terms are matched by recursion.
const SMALL_TERM_COMPOUNDS: usize = 32;

/// The lengths of the two trails before a unification that may be taken back.
#[derive(Clone, Copy)]
struct TrialStart {
    trail: usize,
    changes: usize,
}

impl Store {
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
        self.bind_or(left, right, |store, left, right| {
            if is_test {
                store.matches_or_leaves(left, right)
            } else {
                store.matches::<true>(left, right)
            }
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

    /// The variables that unifying two terms would bind, each with its value, whatever their
    /// constraints say. `None` if the terms do not unify.
    pub fn unifier(&mut self, left: Cell, right: Cell) -> Option<Vec<[Cell; 2]>> {
        let (start, unified) = self.unify_on_trial(self.heap.deref(left), self.heap.deref(right));
        let entries = &self.attributes.entries;
        let attributed = self.attributes.bound.iter().map(|&entry| entries[entry as usize].home);
        let bound = self.trail[start.trail..].iter().map(|&address| Cell::var(address));
        let bindings = (bound.chain(attributed))
            .map(|variable| [variable, self.heap[variable.address()]])
            .filter(|[variable, value]| variable != value)
            .collect();
        self.undo_trial(start);
        self.float_mismatch = None;
        unified.then_some(bindings)
    }

    /// Whether no binding can make two terms the same. While a wake is due, that is left open.
    pub fn are_apart(&mut self, left: Cell, right: Cell) -> bool {
        !self.is_wake_due && self.unifier(left, right).is_none()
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
}
