//! Integer constraints, and goals that wait for variables.

mod domains;
mod expressions;

pub mod global;
pub mod integers;
pub mod search;
pub mod waiting;

use super::{Access, GoalResult};
use crate::constraint::{ConstraintSolver, Domain, Extended, Failure, Narrowing, Variable};
use crate::engine::vm::succeeded;
use crate::term::Cell;
use crate::term::error::{Exception, Type};

impl Access<'_> {
    fn extended(&self, term: Cell) -> Result<Extended, Exception> {
        let integer = self.store.heap.as_number(term).and_then(Extended::from_number);
        integer.ok_or_else(|| Exception::expected(Type::Integer, term))
    }

    /// The solver's variable for an integer or a variable.
    fn solver_variable(&mut self, term: Cell) -> Result<Variable, Exception> {
        let term = self.store.heap.deref(term);
        if term.is_var() {
            return Ok(self.store.integer_variable(term));
        }
        let domain = Domain::singleton(self.extended(term)?);
        Ok(self.store.solver_mut().new_variable(domain))
    }

    fn solver_variables(&mut self, list: Cell) -> Result<Box<[Variable]>, Exception> {
        let items = self.items(list)?;
        self.reserve_variables(items.len())?;
        items.into_iter().map(|item| self.solver_variable(item)).collect()
    }

    /// Checks that there is space for so many variables, each with a place in a constraint.
    fn reserve_variables(&self, count: usize) -> Result<(), Exception> {
        const VARIABLE_BYTES: usize = 512;
        self.reserve(count.saturating_mul(VARIABLE_BYTES))
    }

    /// Tells the solver how much memory is left for the changes that follow.
    #[inline]
    fn limit_solver(&mut self) {
        let free_bytes = self.world.free_bytes(self.store);
        self.store.limit_solver(&self.world.environment.cx.signal, free_bytes);
    }

    /// The solver, for a change within the limits. [`Self::propagate`] must follow.
    #[inline]
    fn solver_mut(&mut self) -> &mut ConstraintSolver {
        self.limit_solver();
        self.store.solver_mut()
    }

    /// Makes and propagates a change that must not be made twice. A native predicate that runs out of
    /// memory is called again after a collection, and then only the propagation is left to do.
    #[inline]
    fn change_once(
        &mut self,
        change: impl FnOnce(&mut ConstraintSolver) -> Narrowing,
    ) -> GoalResult {
        let solver = self.solver_mut();
        let outcome = if solver.is_at_rest() { change(solver) } else { Ok(()) };
        self.propagate(outcome)
    }

    /// Propagates a change to the solver, unless that has failed already.
    #[inline]
    fn propagate(&mut self, change: Result<(), impl Into<Failure>>) -> GoalResult {
        if !succeeded(change)? {
            return Ok(false);
        }
        self.store.wake(&self.world.environment.cx)
    }
}
