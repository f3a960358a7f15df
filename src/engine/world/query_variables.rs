//! What built-ins may know about the variables of the running query.

use std::sync::Arc;

use crate::engine::vm::Store;
use crate::number::Number;
use crate::syntax::ReadTerm;
use crate::term::Cell;

#[derive(Default)]
pub struct QueryVariables {
    pub read: Option<Arc<ReadTerm>>,
    /// Under `recall_variables`, the latest number of each variable, in their order.
    pub latest: Vec<Option<Number>>,
}

fn index_of(store: &Store, variable: Cell) -> Option<usize> {
    store.heap.args(store.query_argument()).position(|own| own == variable)
}

impl QueryVariables {
    pub fn latest_of(&self, store: &Store, variable: Cell) -> Option<&Number> {
        self.latest.get(index_of(store, variable)?)?.as_ref()
    }

    /// The name that an unbound variable was written with.
    pub fn name_of(&self, store: &Store, variable: Cell) -> Option<&str> {
        let source_map = &self.read.as_ref()?.source_map;
        Some(source_map.excerpt.slice(source_map.variables.get(index_of(store, variable)?)?.name))
    }
}
