//! The queries that are under way, and what the newest has found.

use std::sync::Arc;

use crate::engine::vm::{Depths, Machine, QueryMark};
use crate::engine::world::QueryVariables;
use crate::syntax::{ReadTerm, SourceMap};
use crate::term::Cell;

pub(super) struct RunningQuery {
    pub mark: QueryMark,
    pub read: Arc<ReadTerm>,
    pub depths: Depths,
    /// The variables of the query around it.
    pub outer_variables: QueryVariables,
}

/// A view of the stack of queries.
#[derive(Clone, Copy)]
pub struct Queries<'a> {
    pub(super) stack: &'a [RunningQuery],
    pub(super) machine: &'a Machine,
}

impl<'a> Queries<'a> {
    pub fn is_running(self) -> bool {
        !self.stack.is_empty()
    }

    /// Whether the newest runs on behalf of another, as a directive of a consulted file does.
    pub fn is_nested(self) -> bool {
        self.stack.len() > 1
    }

    pub fn read(self) -> Option<&'a ReadTerm> {
        self.stack.last().map(|query| &*query.read)
    }

    /// How the newest was written.
    pub fn source_map(self) -> Option<&'a SourceMap> {
        self.stack.last().map(|query| &query.read.source_map)
    }

    /// The value of the newest query's variable with this index.
    #[inline]
    pub fn binding(self, index: usize) -> Cell {
        let store = self.machine.store();
        store.heap.arg(store.query_argument(), index)
    }

    /// The named variables of the newest query, with their values.
    pub fn bindings(self) -> impl Iterator<Item = (&'a str, Cell)> + Clone {
        self.source_map().into_iter().flat_map(move |source_map| {
            let variables = source_map.variables.iter();
            let names = variables.map(|variable| source_map.excerpt.slice(variable.name));
            names.enumerate().map(move |(index, name)| (name, self.binding(index)))
        })
    }

    /// After a solution, whether there may be another.
    pub fn has_alternatives(self) -> bool {
        self.stack.last().is_some_and(|query| self.machine.has_alternatives(&query.mark))
    }
}
