//! Attributed variables: those that have an integer domain, or goals that wait for them.
//!
//! Such a variable is marked in its own cell, so [`Store::bind`] notices it whichever way it comes
//! to be bound. Binding only notes it. [`Store::wake`] then tells the solver, and gathers the goals.

use super::Store;
use super::records::{Attribute, Change};
use crate::constraint::{ConstraintSolver, Domain, Extended, Failure, Variable};
use crate::number::{Context, Signal};
use crate::term::error::{Cause, Exception, Type};
use crate::term::{Cell, Snapshot, atom};

/// Whether a step of the solver has succeeded.
pub fn succeeded(outcome: Result<(), impl Into<Failure>>) -> Result<bool, Exception> {
    match outcome.map_err(Into::into) {
        Ok(()) => Ok(true),
        Err(Failure::Inconsistent) => Ok(false),
        Err(Failure::Fault(fault)) => Err((*fault).into()),
    }
}

impl Store {
    /// Whether any variable may be attributed, or any constraint pending.
    #[inline]
    pub fn has_constraints(&self) -> bool {
        !self.attributes.entries.is_empty() || self.attributes.solver.variable_count() > 0
    }

    /// What is known of a dereferenced term, if it is an attributed variable.
    #[inline]
    pub fn attribute(&self, term: Cell) -> Option<&Attribute> {
        Some(&self.attributes.entries[term.attribute_index()?])
    }

    /// While the newest choice point stays, the attributes made from now on come after so many.
    pub fn attribute_count(&self) -> usize {
        self.attributes.entries.len()
    }

    /// The attributed variables after the first `older` that are still unbound, oldest first.
    pub fn attributed_variables(&self, older: usize) -> impl Iterator<Item = Cell> {
        (older..self.attributes.entries.len()).filter_map(|entry| self.unbound_variable(entry))
    }

    #[inline]
    pub(super) fn unbound_variable(&self, entry: usize) -> Option<Cell> {
        let address = self.attributes.entries[entry].home.address();
        Some(self.heap[address]).filter(|&own| own == Cell::attributed(address, entry))
    }

    /// The unbound variable that stands for one of the solver's, if there is one.
    #[inline]
    pub fn owner(&self, integer: Variable) -> Option<Cell> {
        self.unbound_variable((*self.attributes.owners.get(integer.index())?)? as usize)
    }

    #[inline]
    pub fn solver(&self) -> &ConstraintSolver {
        &self.attributes.solver
    }

    /// Must come before a change to the solver, and before [`Self::wake`].
    #[inline]
    pub fn limit_solver(&mut self, signal: &Signal, free_bytes: usize) {
        self.attributes.solver.set_limits(signal, free_bytes);
    }

    /// A change to the solver must be followed by [`Self::wake`], or by failure.
    #[inline]
    pub fn solver_mut(&mut self) -> &mut ConstraintSolver {
        self.open_level();
        &mut self.attributes.solver
    }

    /// Gives an unbound variable an entry that backtracking will restore, and returns its index.
    fn changeable_entry(&mut self, variable: Cell) -> usize {
        self.open_level();
        if let Some(entry) = variable.attribute_index() {
            self.changes.push(Change::Attribute { entry, old: self.attributes.entries[entry] });
            return entry;
        }
        let entry = self.attributes.entries.len();
        let attribute = Attribute {
            home: variable,
            suspensions: atom::NIL.into(),
            goal_count: 0,
            integer: None,
        };
        self.attributes.entries.push(attribute);
        self.overwrite(variable.address(), Cell::attributed(variable.address(), entry));
        entry
    }

    /// The solver's variable for a dereferenced, unbound one, which from now on takes only integers.
    pub fn integer_variable(&mut self, variable: Cell) -> Variable {
        if let Some(integer) = self.attribute(variable).and_then(|attribute| attribute.integer) {
            return integer;
        }
        let entry = self.changeable_entry(variable);
        let integer = self.attributes.solver.new_variable(Domain::all());
        self.attributes.entries[entry].integer = Some(integer);
        self.attributes.set_owner(integer, entry);
        integer
    }

    /// Makes a goal run once, when the first of some unbound variables is bound or unified with
    /// another attributed variable.
    pub fn suspend(&mut self, goal: Cell, variables: &[Cell]) {
        let is_done = self.heap.new_var();
        for &variable in variables {
            let entry = self.changeable_entry(self.heap.deref(variable));
            let mut older = self.attributes.entries[entry].suspensions;
            // Dropping the newest goals that have run keeps the chain of a long-lived variable short.
            let attribute = &mut self.attributes.entries[entry];
            while let Some([flag, _, rest]) = self.heap.unpack(older, atom::SUSPENDED)
                && !flag.is_var()
            {
                older = rest;
                attribute.goal_count = attribute.goal_count.saturating_sub(1);
            }
            attribute.suspensions = self.heap.compound(atom::SUSPENDED, &[is_done, goal, older]);
            attribute.goal_count += 1;
        }
    }

    /// The goals that still wait for a variable, newest first, each after the flag that identifies it.
    pub fn waiting_goals(&self, attribute: &Attribute) -> impl Iterator<Item = [Cell; 2]> {
        let unpack = |chain| self.heap.unpack(chain, atom::SUSPENDED);
        std::iter::successors(unpack(attribute.suspensions), move |&[_, _, older]| unpack(older))
            .filter_map(|[is_done, goal, _]| is_done.is_var().then_some([is_done, goal]))
    }

    /// Whether anything but a domain constrains a dereferenced variable.
    pub fn has_pending_goals(&self, variable: Cell) -> bool {
        let is_pending = |id| self.solver().pending(id).is_some();
        self.attribute(variable).is_some_and(|attribute| {
            self.waiting_goals(attribute).next().is_some()
                || attribute
                    .integer
                    .is_some_and(|it| self.solver().constraints_on(it).into_iter().any(is_pending))
        })
    }

    /// Has `'$wake'/1` run a goal, or a list of goals, as soon as the current instruction has succeeded.
    pub fn schedule(&mut self, goals: Cell) {
        // With a change on record, failure is sure to come by and drop the goals.
        self.open_level();
        self.attributes.due_goals.push(goals);
        self.is_wake_due = true;
    }

    /// A copy of a stored term. Any constraints that were stored with it are scheduled to be posted.
    pub fn restore(&mut self, snapshot: &Snapshot) -> Cell {
        let (term, goals) = self.restore_plain(snapshot);
        if let Some(goals) = goals {
            self.schedule(goals);
        }
        term
    }

    /// A copy of a stored term, and the list of any constraints that were stored with it.
    pub fn restore_plain(&mut self, snapshot: &Snapshot) -> (Cell, Option<Cell>) {
        let start = self.heap.len();
        let term = snapshot.restore(&mut self.heap);
        (term, snapshot.constraints.map(|goals| self.heap[start + goals]))
    }

    /// Whether the first of two variables should remain when they are unified. What waits for the other
    /// has to be moved, so a far heavier one remains. Otherwise the older does, which keeps goals in
    /// the order of their posting.
    fn outweighs(&self, variable: Cell, other: Cell) -> bool {
        const SLACK: usize = 16;
        let [Some(own), Some(others)] = [variable, other].map(|it| self.attribute(it)) else {
            return self.attribute(variable).is_some();
        };
        if own.integer.is_some() != others.integer.is_some() {
            return own.integer.is_some();
        }
        let weight = |attribute: &Attribute| {
            let watchers = attribute.integer.map_or(0, |it| self.solver().watcher_count(it));
            attribute.goal_count as usize + watchers
        };
        weight(own) > 2 * weight(others) + SLACK
    }

    #[cold]
    #[inline(never)]
    pub(super) fn bind_attributed(&mut self, variable: Cell, value: Cell) {
        if value == variable {
            return;
        }
        let (variable, value) = if value.is_var() && self.outweighs(variable, value) {
            (value, variable)
        } else {
            (variable, value)
        };
        let Some(entry) = variable.attribute_index() else { return self.bind(variable, value) };
        self.overwrite(variable.address(), value);
        self.attributes.bound.push(entry as u32);
        self.is_wake_due = true;
    }

    /// Tells the solver of the variables that have been bound, propagates, and binds the variables
    /// that this has fixed. Returns whether all constraints can still hold.
    pub fn wake(&mut self, cx: &Context) -> Result<bool, Exception> {
        let scheduled = self.attributes.due_goals.len();
        for position in 0..self.attributes.bound.len() {
            let attribute = self.attributes.entries[self.attributes.bound[position] as usize];
            self.make_due(attribute.suspensions);
            if let Some(integer) = attribute.integer
                && !self.equate(integer, self.heap.deref(attribute.home))?
            {
                return Ok(false);
            }
        }
        self.attributes.bound.clear();
        if !self.attributes.solver.is_at_rest() {
            if !succeeded(self.attributes.solver.propagate(cx))? {
                return Ok(false);
            }
            self.bind_fixed_variables();
        }
        // What the instruction itself has scheduled comes after the goals that it has woken.
        self.attributes.due_goals.rotate_left(scheduled);
        self.is_wake_due = !self.attributes.due_goals.is_empty();
        Ok(true)
    }

    #[inline]
    fn make_due(&mut self, suspensions: Cell) {
        if suspensions.is_compound() {
            self.attributes.due_goals.push(suspensions);
        }
    }

    fn equate(&mut self, integer: Variable, value: Cell) -> Result<bool, Exception> {
        if let Some(other) = self.attribute(value).and_then(|attribute| attribute.integer) {
            return succeeded(self.solver_mut().merge(integer, other));
        }
        match self.heap.as_number(value).and_then(Extended::from_number) {
            Some(value) => succeeded(self.solver_mut().assign(integer, value)),
            None => {
                Err(Exception::type_error(Type::Integer, value)
                    .because(Cause::ConstrainedToInteger))
            }
        }
    }

    #[inline]
    fn bind_fixed_variables(&mut self) {
        for position in 0..self.attributes.solver.newly_fixed().len() {
            let integer = self.attributes.solver.newly_fixed()[position];
            let Some(variable) = self.owner(integer) else { continue };
            let value = self.solver().domain(integer).value().and_then(|value| value.to_number());
            if let (Some(value), Some(&attribute)) = (value, self.attribute(variable)) {
                let value = self.heap.number(value);
                self.overwrite(variable.address(), value);
                self.make_due(attribute.suspensions);
            }
        }
        self.attributes.solver.forget_newly_fixed();
    }

    /// The goals that are due, as a list, if there are any.
    pub fn take_due_goals(&mut self) -> Option<Cell> {
        self.is_wake_due = false;
        let goals = &mut self.attributes.due_goals;
        let list = (!goals.is_empty()).then(|| self.heap.list(goals));
        goals.clear();
        list
    }
}
