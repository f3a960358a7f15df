//! Finds the pending constraints that some terms lead to, directly or through other constraints.

use rustc_hash::FxHashSet;

use crate::constraint::{ConstraintId, Variable};
use crate::engine::vm::Store;
use crate::number::{Context, NumberResult};
use crate::term::{Cell, atom};

#[derive(Default)]
pub struct Connected {
    /// The solver's open variables, in the order in which they were met.
    pub integers: Vec<Variable>,
    pub constraints: Vec<ConstraintId>,
    /// The goals that wait, each after the address of its flag, which tells their age.
    pub suspended: Vec<(usize, Cell)>,
    seen_integers: FxHashSet<Variable>,
    seen_constraints: FxHashSet<ConstraintId>,
    /// Variables, flags, and the compounds inside goals, which many goals may share.
    seen_cells: FxHashSet<Cell>,
    followed_integers: usize,
    followed_goals: usize,
}

impl Connected {
    pub fn is_empty(&self) -> bool {
        self.integers.is_empty() && self.suspended.is_empty()
    }

    pub fn add_term(&mut self, store: &Store, term: Cell) {
        for part in store.heap.subterms(term) {
            self.add_if_attributed(store, part);
        }
    }

    fn add_if_attributed(&mut self, store: &Store, term: Cell) {
        let Some(attribute) = store.attribute(term) else { return };
        if !self.seen_cells.insert(term) {
            return;
        }
        if let Some(integer) = attribute.integer {
            self.add_integer(store, integer);
        }
        for [flag, goal] in store.waiting_goals(attribute) {
            if self.seen_cells.insert(flag) {
                self.suspended.push((flag.address(), shown_goal(store, goal)));
            }
        }
    }

    fn add_goal(&mut self, cx: &Context, store: &Store, goal: Cell) -> NumberResult<()> {
        const SEEN_BYTES: usize = 3 * size_of::<Cell>();
        let mut pending = vec![goal];
        while let Some(part) = pending.pop() {
            self.add_if_attributed(store, part);
            if part.is_compound() && self.seen_cells.insert(part) {
                cx.poll()?;
                cx.memory.check_scratch(self.seen_cells.len() * SEEN_BYTES)?;
                pending.extend(store.heap.args(part).rev());
            }
        }
        Ok(())
    }

    fn add_integer(&mut self, store: &Store, integer: Variable) {
        if !store.solver().domain(integer).is_fixed() && self.seen_integers.insert(integer) {
            self.integers.push(integer);
        }
    }

    pub fn add_constraint(&mut self, store: &Store, id: ConstraintId) {
        if self.seen_constraints.insert(id)
            && let Some(constraint) = store.solver().pending(id)
        {
            self.constraints.push(id);
            constraint.for_each_variable(|integer| self.add_integer(store, integer));
        }
    }

    /// Adds all that is connected with what has been added.
    pub fn follow(&mut self, cx: &Context, store: &Store) -> NumberResult<()> {
        loop {
            cx.poll()?;
            if let Some(&integer) = self.integers.get(self.followed_integers) {
                self.followed_integers += 1;
                if let Some(owner) = store.owner(integer) {
                    self.add_if_attributed(store, owner);
                }
                for id in store.solver().constraints_on(integer) {
                    self.add_constraint(store, id);
                }
            } else if let Some(&(_, goal)) = self.suspended.get(self.followed_goals) {
                self.followed_goals += 1;
                self.add_goal(cx, store, goal)?;
            } else {
                return Ok(());
            }
        }
    }
}

/// A goal that has got part of the way waits as `'$rest_of'(Goal, Rest)`, and is shown as it was posted.
fn shown_goal(store: &Store, goal: Cell) -> Cell {
    store.heap.unpack(goal, atom::REST_OF).map_or(goal, |[posted, _]| posted)
}
