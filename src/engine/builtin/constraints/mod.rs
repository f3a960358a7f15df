//! Integer constraints, and goals that wait for variables.

mod domains;
mod expressions;

pub mod global;
pub mod integers;
pub mod search;
pub mod waiting;

use super::{Access, GoalResult};
use crate::constraint::{Domain, Extended, Failure, Variable};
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

    /// Propagates a change to the solver, unless that has failed already.
    #[inline]
    fn propagate(&mut self, change: Result<(), impl Into<Failure>>) -> GoalResult {
        if !succeeded(change.map_err(Into::into))? {
            return Ok(false);
        }
        let free_bytes = self.world.free_bytes(self.store);
        self.store.wake(&self.world.environment.cx, free_bytes)
    }
}
