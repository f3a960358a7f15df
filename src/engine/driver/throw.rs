//! Exceptions: where one arose, and which `catch/3` gets it.

use std::sync::Arc;

use super::Engine;
use crate::engine::builtin;
use crate::engine::code::NativeId;
use crate::syntax::{ReadTerm, SourceMap};
use crate::term::error::Exception;
use crate::term::{AtomMarks, Cell, Heap, Indicator, Snapshot};

/// A ball, and the last place in the user's text that led to it.
#[derive(Clone, Debug)]
pub struct Thrown {
    pub ball: Snapshot,
    /// The clause or query, if it was running.
    pub(super) text: Option<Arc<ReadTerm>>,
    /// The subterm at fault.
    pub address: Option<usize>,
    /// Whether it ends the query past every `catch/3`.
    pub stopped: bool,
}

/// A subterm of something that the user wrote.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub term: &'a Snapshot,
    pub source_map: &'a SourceMap,
    pub address: usize,
}

impl Thrown {
    pub fn at(self, address: usize) -> Self {
        Thrown { address: Some(address), ..self }
    }

    pub fn place(&self) -> Option<Place<'_>> {
        let (read, address) = self.text.as_ref().zip(self.address)?;
        Some(Place { term: &read.term, source_map: &read.source_map, address })
    }

    pub(super) fn mark_atoms(&self, marks: &mut AtomMarks) {
        self.ball.heap.mark_atoms(marks);
        if let Some(read) = &self.text {
            read.term.heap.mark_atoms(marks);
        }
    }
}

impl Engine {
    /// The ball for an exception. Its cells lie on `heap` if that is given, and otherwise on the
    /// machine's heap.
    pub fn thrown_by(&mut self, exception: Exception, heap: Option<&mut Heap>) -> Thrown {
        let stopped = matches!(exception, Exception::Stopped(_));
        // Only the ball of `throw/1` can come from a consistent state of the constraint solver.
        let goals = match exception {
            Exception::Throw(ball) if heap.is_none() => {
                self.world.constraints_on(self.machine.store_mut(), ball)
            }
            _ => Ok(None),
        };
        let (exception, goals) =
            goals.map_or_else(|error| (error, None), |goals| (exception, goals));
        let heap = heap.unwrap_or(&mut self.machine.store_mut().heap);
        let mut ball = self.world.ball(exception, heap);
        // The ball is copied off the heap, kept for a `catch/3`, and copied back.
        let meter = &self.world.environment.cx.memory;
        let max_bytes = (meter.scratch_bytes() / 3).max(meter.limit() / 32);
        if heap.bytes() > max_bytes && heap.copy_bytes(ball) > max_bytes {
            ball = self.world.ball(Exception::out_of_memory(), heap);
        }
        Thrown {
            ball: Snapshot::constrained(heap, ball, goals),
            text: None,
            address: None,
            stopped,
        }
    }

    /// The running clauses from the innermost on, each with the address of its current goal.
    fn running(&self) -> impl Iterator<Item = (&Arc<ReadTerm>, usize)> {
        /// Asserted clauses have no text, and may be a million calls deep.
        const CALLERS_SEARCHED: usize = 200;
        self.machine.callers().take(CALLERS_SEARCHED).filter_map(|label| self.code.origin(label))
    }

    /// Names the built-in at fault: for a helper, the one that it serves.
    pub(super) fn attribute_to_native(
        &mut self,
        native: NativeId,
        exception: Exception,
    ) -> Exception {
        let row = builtin::row_of(native);
        if row.manual.is_some() {
            let name = self.world.notation.atoms.intern(row.name);
            return exception.within(Indicator::new(name, *row.arities.start()));
        }
        let head = self
            .running()
            .next()
            .map(|(read, _)| read.term.heap.head_and_body(read.term.term())[0]);
        let goal = self.innermost_user_goal().map(|(read, address)| read.term.heap.get(address));
        let mut served = head.into_iter().chain(goal).filter_map(Cell::indicator);
        exception.within(served.find(|&found| self.definitions().builtin(found).is_some()))
    }

    /// The innermost running goal that the user wrote.
    pub(super) fn innermost_user_goal(&self) -> Option<(&Arc<ReadTerm>, usize)> {
        self.running().find(|(read, _)| !read.source_map.excerpt.text.is_empty())
    }

    /// Throws from where the machine has stopped. Returns what no `catch/3` takes.
    pub(super) fn throw_here(&mut self, exception: Exception) -> Option<Thrown> {
        let thrown = self.thrown_by(exception, None);
        let (text, address) =
            self.innermost_user_goal().map(|(read, at)| (read.clone(), at)).unzip();
        self.throw(Thrown { text, address, ..thrown })
    }

    pub(super) fn throw(&mut self, thrown: Thrown) -> Option<Thrown> {
        let query = if thrown.stopped { None } else { self.queries.last() };
        let Some(depths) =
            query.and_then(|query| self.machine.catch(&self.code, &query.mark, &thrown.ball))
        else {
            return Some(thrown);
        };
        self.world.unwind(depths);
        self.thrown = Some(thrown);
        None
    }
}
