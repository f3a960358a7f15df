//! All that outlasts backtracking: the program, its settings, and what goals have set aside.

mod answer_history;
mod bags;
mod cleanups;
mod deferred;
mod flags;
mod memory;
mod numeric;
pub mod pending;
mod query_variables;
pub mod streams;
mod tables;
mod term_store;

pub use answer_history::AnswerHistory;
pub use bags::Bags;
pub use cleanups::Cleanups;
pub use deferred::DeferredGoals;
pub use flags::{Flag, OnUnknown};
pub use memory::MemoryBudget;
pub use query_variables::QueryVariables;
pub use tables::{TableEntry, TableKey, Tables};
pub use term_store::TermStore;

use rustc_hash::FxHashMap;
use streams::{Received, Streams, Wanted};

use super::database::{Database, Origin};
use super::vm::{Depths, Store};
use crate::eval::{Environment, EvaluationProgress, EvaluationScope, Evaluator, Plot};
use crate::number::Number;
use crate::number::{Context, Dialect};
use crate::syntax::{Notation, Writer};
use crate::table::FormOptions;
use crate::term::error::Exception;
use crate::term::{Atom, AtomMarks, Heap, Snapshot};

/// What a built-in needs from the world outside the engine.
pub enum Request {
    Halt(Option<i32>),
    Input(InputRequest),
    /// A goal to run at the end of the source that is being read.
    Defer(Snapshot),
    /// A cleanup goal, to run now and once.
    Run(Snapshot),
    Draw(Plot),
    /// Text for standard error.
    ErrorOutput(String),
    /// A note for the user, apart from the output.
    Report(String),
}

/// A request that needs a file or standard input.
pub enum InputRequest {
    Consult(String),
    ConsultUser,
    /// Consults again the files that have changed.
    Make,
    /// The reply is the rows of a file as a list.
    ReadTable(TableRequest),
    /// The reply is the name of the new stream.
    Open {
        file: String,
        alias: Option<String>,
    },
    /// The reply is `true` or `false`.
    FindFile(String),
    ReadStandardInput(Wanted),
}

pub struct TableRequest {
    pub file: String,
    pub form: FormOptions,
    /// The name of each row's term.
    pub functor: String,
    /// Whether a cell that spells a number becomes one.
    pub converts: bool,
    /// Whether the white space around a text is dropped.
    pub strips: bool,
}

impl From<InputRequest> for Request {
    fn from(request: InputRequest) -> Self {
        Request::Input(request)
    }
}

/// A function written in Rust, which gives a value or says why not.
pub type Foreign = Box<dyn Fn(&[Number]) -> Result<Number, String> + Send>;

/// Where the user sits, which decides who draws a plot and what `help/0` speaks of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FrontEnd {
    Terminal,
    Page,
}

/// The output that was pending when a goal began to write into text instead.
pub struct Capture {
    pub output: String,
    pub column: usize,
    /// The bytes of this output and of that of all captures around it.
    pub outer_bytes: usize,
}

pub struct World {
    pub notation: Notation,
    pub environment: Environment,
    pub evaluator: Evaluator,
    pub database: Database,
    pub bags: Bags,
    pub recall: AnswerHistory,
    pub globals: TermStore,
    /// How often `nb_setval/2` has set each variable. A value on the heap lapses when this changes.
    pub global_versions: FxHashMap<Atom, i64>,
    /// Terms that built-ins keep under a key until the query ends.
    pub scratch: TermStore,
    pub tables: Tables,
    /// The flag `dialect`. The context has the dialect in force, which is ISO's while the flag `iso`
    /// is on.
    dialect_flag: Dialect,
    pub on_unknown: OnUnknown,
    /// In a sandbox, a program may lower a limit but not raise it.
    pub are_limits_capped: bool,

    pub cleanups: Cleanups,
    /// One for each `with_output_to/2` under way.
    pub captures: Vec<Capture>,
    pub is_tracing: bool,
    pub budget: MemoryBudget,
    /// Text that goals have written and the caller has yet to take.
    pub output: String,
    /// Characters written since the last line break.
    pub column: usize,
    pub request: Option<Request>,
    /// The answer to the latest request, until the built-in takes it.
    pub reply: Option<Snapshot>,
    pub streams: Streams,
    /// What the latest read has brought, until the built-in takes it.
    pub received: Option<Received>,
    pub deferred: DeferredGoals,
    /// Where the clauses and declarations now being read come from.
    pub origin: Origin,
    /// The calls made up to the latest checkpoint.
    pub calls: u64,
    /// The flag `argv`.
    pub words: Vec<String>,
    /// The sums of a table's `running/1` so far.
    pub running_sums: Vec<Number>,
    pub query: QueryVariables,
    pub front_end: FrontEnd,
    /// The embedding program's functions, with their names.
    pub foreign: Vec<(String, Foreign)>,
}

impl World {
    pub fn new(cx: Context) -> Self {
        let mut notation = Notation::default();
        World {
            environment: Environment::new(cx, &mut notation.atoms),
            notation,
            evaluator: Evaluator::default(),
            database: Database::default(),
            bags: Bags::default(),
            recall: AnswerHistory::default(),
            globals: TermStore::default(),
            tables: Tables::default(),
            scratch: TermStore::default(),
            dialect_flag: Dialect::Default,
            are_limits_capped: false,
            cleanups: Cleanups::default(),
            captures: Vec::new(),
            is_tracing: false,
            budget: MemoryBudget::default(),
            output: String::new(),
            column: 0,
            request: None,
            reply: None,
            streams: Streams::default(),
            received: None,
            on_unknown: OnUnknown::Error,
            global_versions: FxHashMap::default(),
            deferred: DeferredGoals::default(),
            origin: Origin::Interactive,
            calls: 0,
            words: Vec::new(),
            running_sums: Vec::new(),
            query: QueryVariables::default(),
            front_end: FrontEnd::Terminal,
            foreign: Vec::new(),
        }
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
        if self.scratch.bytes() > 0 {
            self.scratch = TermStore::default();
        }
        self.tables.abandon(0);
        while let Some(outer) = self.captures.pop() {
            self.output = outer.output;
            self.column = outer.column;
        }
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        let snapshots = self
            .bags
            .contents()
            .chain(self.recall.values())
            .chain(&self.reply)
            .chain(self.cleanups.goals())
            .chain(self.deferred.iter().map(|goal| &goal.term));
        if let Some(Request::Defer(goal)) = &self.request {
            goal.heap.mark_atoms(marks);
        }
        for snapshot in snapshots {
            snapshot.heap.mark_atoms(marks);
        }
        for (name, _) in self.notation.operators.iter() {
            marks.mark(name);
        }
        if let Some(Received::Term(read)) = &self.received {
            read.heap.mark_atoms(marks);
        }
        self.streams.mark_atoms(marks);
        self.database.mark_atoms(marks);
        self.globals.mark_atoms(marks);
        self.scratch.mark_atoms(marks);
        self.tables.mark_atoms(marks);
        self.environment.assigned.mark_atoms(marks);
    }
}
