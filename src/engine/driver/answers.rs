//! What an answer shows beyond its bindings, and what is kept of it for later queries.

use super::Engine;
use crate::term::error::Exception;
use crate::term::{Cell, Snapshot};

impl Engine {
    /// The goals that state the constraints which the running query has left pending. `is_bare` tells
    /// that its answer shows no binding.
    #[inline]
    pub fn pending_goals(&mut self, is_bare: bool) -> Result<Vec<Cell>, Exception> {
        let store = self.machine.store_mut();
        if !store.has_constraints() {
            return Ok(Vec::new());
        }
        self.world.pending_in_answer(store, store.query_argument(), is_bare)
    }

    /// Keeps a value of the running query for `$Name`.
    pub fn remember(&mut self, name: &str, term: Cell) {
        // Without its constraints, a value would stand for more than the answer did.
        let store = self.machine.store();
        let is_constrained = |part| store.attribute(part).is_some();
        if store.has_constraints() && store.heap.subterms(term).any(is_constrained) {
            return self.world.history.forget(name);
        }

        match self.with_latest_values(term) {
            Some(closed) => self.world.history.remember(name, &closed.heap, closed.term()),
            None => self.world.history.remember(name, &self.machine.store().heap, term),
        }
    }

    /// For an expression such as `Price * 3` whose variables all have latest values, a copy with those
    /// values. A later line could not tell any more which variables they were.
    fn with_latest_values(&self, term: Cell) -> Option<Snapshot> {
        /// A longer expression is more likely a program's data.
        const MAX_BYTES: usize = 8 << 10;
        if !self.environment().recalls_variables || !term.is_compound() {
            return None;
        }
        let store = self.machine.store();
        let latest = |variable| {
            self.definitions().recall_expression(self.world.query.name_of(store, variable)?)
        };
        let is_expression = self
            .world
            .is_made_of_numbers_or_list(&store.heap, term, |variable| latest(variable).is_some());
        if !is_expression || store.heap.copy_bytes(term) > MAX_BYTES {
            return None;
        }
        let mut closed = Snapshot::of(&store.heap, term);
        let copies = closed.heap.variables(closed.term());
        for (variable, copy) in store.heap.variables(term).into_iter().zip(copies) {
            closed.heap[copy.address()] = latest(variable)?.restore(&mut closed.heap);
        }
        Some(closed)
    }
}
