//! Running a query under the limits, and handing over what comes of it.

mod answer;
mod deadline;
mod events;
mod goal;
#[cfg(any(feature = "cli", feature = "playground"))]
pub mod json;
mod listener;
mod query;
mod reply;
#[cfg_attr(target_family = "wasm", path = "polled_watchdog.rs")]
mod watchdog;

use std::ops::ControlFlow::{self, Break, Continue};

pub use answer::solution;
use deadline::Deadline;
pub use deadline::TimeShare;
#[cfg(feature = "playground")]
pub use goal::traced_if_wanted;
pub use goal::{as_evaluation, evaluated_variables, guard_external_text};
pub use listener::{Collector, Ending, Listener};
pub use query::{QueryKind, Question};
pub use reply::{Reply, Solution, Status, Value};

use super::Options;
use super::wording::{Advisor, Diagnostic, Wording};
use crate::engine::{Engine, InputRequest};
use crate::syntax::{Excerpt, ReadTerm, SyntaxError};
use crate::term::Heap;
use crate::term::error::{Exception, Formal};

/// Why a source was not read to its end.
pub enum Abort {
    Halt(i32),
    /// An error, under `fail_fast`.
    Failed,
    /// By Ctrl-C, or in a file being consulted, by the time limit of the query that asked.
    Interrupted,
    /// The listener's output is closed.
    Closed,
    Unreadable(Diagnostic),
}

pub type Flow = ControlFlow<Abort>;

/// Serves the requests of a query that need files or input. Consulting a file runs further
/// queries, so it is handed the answerer.
pub trait InputProvider {
    fn serve(
        &mut self,
        answerer: &mut Answerer,
        request: InputRequest,
        listener: &mut dyn Listener,
    ) -> Flow;
}

/// Owns the engine and the time limit, and runs queries on them.
pub struct Answerer {
    pub engine: Engine,
    pub deadline: Deadline,
    pub advisor: Advisor,
    pub max_solutions: usize,
    fail_fast: bool,
    /// How many cleanup goals are running inside each other.
    cleanup_depth: usize,
    /// What the caller holds from one query to the next, such as a table's totals.
    pub held_bytes: usize,
    /// Whether the running query has called `[user]`, which a person then has yet to type.
    has_begun_user_load: bool,
    /// Whether there has been an uncaught error or a failed directive.
    pub has_failed: bool,
    /// Whether a query that was read as a test has been false.
    pub is_refuted: bool,
}

impl Answerer {
    pub fn new(options: &Options) -> Self {
        let engine = options.engine();
        Answerer {
            deadline: Deadline::new(engine.cx().signal.clone(), options.timeout),
            engine,
            advisor: Advisor::default(),
            max_solutions: options.max_solutions,
            fail_fast: options.fail_fast,
            cleanup_depth: 0,
            held_bytes: 0,
            has_begun_user_load: false,
            has_failed: false,
            is_refuted: false,
        }
    }

    pub fn wording(&self) -> Wording<'_> {
        Wording { engine: &self.engine, timeout: self.deadline.limit() }
    }

    /// A warning if a term's text looks as if it meant something else.
    pub fn misreading(&mut self, read: &ReadTerm, is_script: bool) -> Option<Diagnostic> {
        let wording = Wording { engine: &self.engine, timeout: None };
        let unstored = if is_script { self.advisor.fact_before_rule(wording, read) } else { None };
        self.advisor.misreading(wording, read, is_script).or(unstored)
    }

    /// A note for the person at the prompt, on something that they use for the first time.
    pub fn first_use_note(&mut self, read: &ReadTerm) -> Option<Diagnostic> {
        let wording = Wording { engine: &self.engine, timeout: None };
        self.advisor.logarithm_note(wording, read).or_else(|| self.advisor.text_note(wording, read))
    }

    pub fn describe_syntax_error(&mut self, error: SyntaxError, excerpt: &Excerpt) -> Diagnostic {
        let thrown =
            self.engine.thrown_by(Formal::from(error.fault).into(), Some(&mut Heap::default()));
        self.wording().describe_syntax_error(&thrown, error, excerpt)
    }

    /// For an exception that no `catch/3` sees, such as one that arises in showing an answer.
    pub fn describe_exception(&mut self, exception: Exception) -> Diagnostic {
        let thrown = self.engine.thrown_by(exception, None);
        self.wording().describe_uncaught(&thrown)
    }

    /// For an exception about the part at `address` of a term that has not been started.
    pub fn describe_fault_in(
        &mut self,
        read: &mut ReadTerm,
        address: usize,
        exception: Exception,
    ) -> Diagnostic {
        let thrown = self.engine.thrown_by(exception, Some(&mut read.term.heap)).at(address);
        self.wording().describe_unstarted(&thrown, read)
    }

    /// Tells the listener how a term has ended, and decides whether to go on.
    pub fn end(&mut self, ending: Ending, listener: &mut dyn Listener) -> Flow {
        let is_error = matches!(ending, Ending::Error(_));
        listener.end(ending);
        if is_error { self.record_failure() } else { Continue(()) }
    }

    pub fn record_failure(&mut self) -> Flow {
        self.has_failed = true;
        if self.fail_fast { Break(Abort::Failed) } else { Continue(()) }
    }
}
