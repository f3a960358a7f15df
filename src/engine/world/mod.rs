//! All that outlasts backtracking: the program, its settings, and what goals have set aside.

mod answer_history;
mod bags;
mod budget;
mod cleanups;
mod connected;
mod flags;
mod foreign;
mod globals;
mod loading;
mod memory;
mod numeric;
mod output;
mod part;
pub mod pending;
mod query_variables;
mod requests;
mod settings;
pub mod streams;
mod tables;
mod term_store;

pub use answer_history::AnswerHistory;
use bags::Bags;
use budget::Budget;
use cleanups::Cleanups;
pub use flags::{Flag, Modes};
pub use foreign::ForeignFunctions;
use globals::Globals;
pub use loading::Loading;
pub use output::{Output, column_after};
use part::Part;
pub use query_variables::QueryVariables;
use requests::Mailbox;
pub use requests::{InputRequest, Note, Request, TableRequest};
pub use settings::{EditMode, FrontEnd, OnUnknown, Settings};
use streams::Streams;
use tables::Tables;
pub use tables::{TableEntry, TableKey};
use term_store::TermStore;

use super::database::Database;
use super::vm::{Depths, Store};
use crate::eval::{Environment, EvaluationProgress, EvaluationScope, Evaluator, Functions};
use crate::number::Context;
use crate::syntax::{Notation, Writer};
use crate::term::error::Exception;
use crate::term::{AtomMarks, Cell, Heap};

/// Joins the parts, each of which owns its data. A built-in borrows those that it needs.
pub struct World {
    pub notation: Notation,
    pub environment: Environment,
    pub settings: Settings,

    pub database: Database,
    pub foreign: ForeignFunctions,
    pub loading: Loading,

    pub query: QueryVariables,
    pub evaluator: Evaluator,
    pub bags: Bags,
    pub cleanups: Cleanups,

    pub globals: Globals,
    pub tables: Tables,
    pub history: AnswerHistory,

    pub output: Output,
    pub streams: Streams,
    pub mailbox: Mailbox,

    pub budget: Budget,
}

impl World {
    pub fn new(cx: Context, settings: Settings) -> Self {
        let mut notation = Notation::default();
        World {
            history: AnswerHistory::new(cx.memory.limit()),
            environment: Environment::new(cx, Functions::new(&mut notation.atoms)),
            notation,
            settings,
            database: Database::default(),
            foreign: ForeignFunctions::default(),
            loading: Loading::default(),
            query: QueryVariables::default(),
            evaluator: Evaluator::default(),
            bags: Bags::default(),
            cleanups: Cleanups::default(),
            globals: Globals::default(),
            tables: Tables::default(),
            output: Output::default(),
            streams: Streams::default(),
            mailbox: Mailbox::default(),
            budget: Budget::default(),
        }
    }

    /// The pattern names every field, so a new one does not compile until it is listed here, and the
    /// memory count and the collector of atoms then both see it.
    #[inline(always)]
    fn for_each_part(&self, mut visit: impl FnMut(&dyn Part)) {
        let World {
            notation,
            environment,
            database,
            loading,
            evaluator,
            bags,
            cleanups,
            globals,
            tables,
            history,
            output,
            streams,
            mailbox,
            budget,
            // No program can make these grow, and the atoms of a query are marked with its code.
            settings: _,
            foreign: _,
            query: _,
        } = self;
        visit(notation);
        visit(environment);
        visit(database);
        visit(loading);
        visit(evaluator);
        visit(bags);
        visit(cleanups);
        visit(globals);
        visit(tables);
        visit(history);
        visit(output);
        visit(streams);
        visit(mailbox);
        visit(budget);
    }

    /// The ball for an exception whose cells lie on `heap`.
    pub fn ball(&mut self, exception: Exception, heap: &mut Heap) -> Cell {
        exception.into_term(heap, &mut self.notation.atoms, self.settings.cause_wording)
    }

    pub fn writer<'a>(&'a self, store: &Store, heap: &'a Heap) -> Writer<'a> {
        Writer {
            heap,
            notation: &self.notation,
            cx: &self.environment.cx,
            free_bytes: self.free_bytes(store) / 2,
            has_constraint_operators: false,
        }
    }

    /// Lets the evaluator take a step on the store's heap.
    pub fn evaluating(
        &mut self,
        store: &Store,
        step: impl FnOnce(&mut Evaluator, &mut EvaluationScope) -> Result<EvaluationProgress, Exception>,
    ) -> Result<EvaluationProgress, Exception> {
        let free_bytes = self.free_bytes(store) + self.evaluator.bytes();
        let is_user_function = &|called| self.database.is_user_function(called);
        let latest = &|variable| self.query.latest_of(store, variable).cloned();
        let mut scope = EvaluationScope {
            heap: &store.heap,
            atoms: &self.notation.atoms,
            environment: &mut self.environment,
            is_user_function,
            latest,
            free_bytes,
        };
        step(&mut self.evaluator, &mut scope)
    }

    #[inline]
    pub fn depths(&self) -> Depths {
        Depths { bags: self.bags.depth(), evaluations: self.evaluator.depth() }
    }

    /// Drops the work that an exception, or the end of a query, has left.
    pub fn unwind(&mut self, depths: Depths) {
        while self.bags.depth() > depths.bags {
            self.bags.close();
        }
        self.evaluator.unwind(depths.evaluations, &mut self.environment.cx);
    }

    /// Drops what built-ins have left when the outermost query ends.
    #[inline]
    pub fn end_query(&mut self) {
        self.globals.end_query();
        self.tables.abandon(0);
        while self.output.end_capture().is_some() {}
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        self.for_each_part(|part| part.mark_atoms(marks));
    }
}
