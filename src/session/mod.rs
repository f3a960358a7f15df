//! The public API: text in, answers and diagnostics out. Knows nothing of terminals.
//!
//! A [`Session`] only joins its two parts: an `Answerer`, which runs queries, and the `Sources`
//! that they are read from.

// Each module uses only those before it.
mod wording;

mod options;

mod answering;

mod calculator;
mod reading;

mod assisting;
mod embedding;
#[cfg(feature = "cli")]
pub(crate) mod tables;

use std::io::Read;
use std::ops::Range;
use std::path::Path;

#[cfg(any(feature = "cli", feature = "playground"))]
pub(crate) use answering::json::JsonLine;
pub(crate) use answering::{Abort, Collector, Ending, Listener};
use answering::{Answerer, Flow, QueryKind, Question};
pub use answering::{Reply, Solution, Status, Value};
use assisting::Assistant;
pub(crate) use assisting::{Entry, Highlight};
pub use embedding::{Formula, Number, NumberError, Solutions};
#[cfg(feature = "playground")]
pub(crate) use embedding::{NextSolution, OpenQuery};
pub use options::{Options, Rounding};
use reading::{Loader, Sources, TermKind};
pub(crate) use reading::{Source, SourceKind, open};
#[cfg(feature = "cli")]
use tables::{Job, TableListener};
pub use wording::{Diagnostic, DiagnosticKind};
pub(crate) use wording::{Severity, Style, escaped, io_error_text, unreadable};

use crate::engine::{Engine, Origin};
use crate::number::{Signal, StopReason};
use crate::syntax::FinalStop;

/// Stops a session's running query from another thread.
///
/// ```
/// # use std::{thread, time::Duration};
/// let mut session = quorem::Session::new();
/// let handle = session.interrupt_handle();
/// let running = thread::spawn(move || session.query("repeat, fail"));
/// while !running.is_finished() {
///     handle.interrupt();
///     thread::sleep(Duration::from_millis(10));
/// }
/// assert_eq!(running.join().unwrap().unwrap_err().term(), Some("interrupted"));
/// ```
#[derive(Clone, Debug)]
pub struct InterruptHandle(Signal);

impl InterruptHandle {
    /// Ends the running query, past any `catch/3`, and drops the rest of its text. Has no effect
    /// on later calls.
    pub fn interrupt(&self) {
        self.0.raise(StopReason::Interrupt);
    }
}

/// Clauses, flags, operators and earlier answers, which last from one call to the next.
pub struct Session {
    options: Options,
    answerer: Answerer,
    sources: Sources,
}

impl Default for Session {
    fn default() -> Self {
        Session::with_options(Options::default())
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Session").field("options", &self.options).finish_non_exhaustive()
    }
}

impl Session {
    /// A session with the default [`Options`].
    pub fn new() -> Self {
        Session::default()
    }

    /// A session with the given options.
    pub fn with_options(options: Options) -> Self {
        Session { answerer: Answerer::new(&options), sources: Sources::new(&options), options }
    }

    /// A handle with which another thread can stop this session's queries.
    pub fn interrupt_handle(&self) -> InterruptHandle {
        InterruptHandle(self.answerer.engine.cx().signal.clone())
    }

    /// The value of exactly one expression, which needs no full stop. No directive is run, and no
    /// clause is stored.
    ///
    /// # Errors
    ///
    /// If the text is anything else, or has no value.
    ///
    /// ```
    /// let error = quorem::Session::new().evaluate("1 + 7 mod 0").unwrap_err();
    /// assert_eq!(error.term(), Some("evaluation_error(zero_divisor)"));
    /// assert_eq!(error.column(), Some(7));
    /// ```
    pub fn evaluate(&mut self, expression: &str) -> Result<Number, Diagnostic> {
        self.answerer.engine.cx().signal.clear();
        let mut read = reading::only_term(&mut self.answerer, "input", expression, true)?;
        self.sources.external.bind(&mut self.answerer, &mut read, true)?;
        let remark = calculator::interpret_goal(&mut self.answerer.engine, &mut read)?.remark;
        let question = Question::new(QueryKind::Expression, read.term.root);
        let mut collector = Collector::default();
        // The reply tells of any reason to stop.
        let _ = self.loader(&mut collector).act(TermKind::Question(question), &mut read, remark);
        self.answerer.engine.collect_if_due();
        let value = last_reply(collector.take_replies())?.and_then(|reply| reply.value?.number());
        value.ok_or_else(|| Diagnostic::error("the expression has no value"))
    }

    /// The solutions of a query, which needs no full stop; none if it fails.
    ///
    /// The search stops at [`Options::max_solutions`], which is 1,000 by default, and any further
    /// solutions are left out. [`Session::solutions`] has no such limit, and [`Session::run`] tells
    /// through [`Reply::is_truncated`] whether it was reached.
    ///
    /// # Errors
    ///
    /// If the text cannot be read, or the query raises an exception. A text that has only clauses is
    /// an error too, and none of them is stored.
    pub fn query(&mut self, query: &str) -> Result<Vec<Solution>, Diagnostic> {
        if reading::has_only_clauses(&mut self.answerer, query) {
            let error = Diagnostic::error("there is nothing to answer");
            return Err(error.hint(["Session::consult and Session::run store clauses"]));
        }
        let replies = self.collect(Source::argument("input", query, SourceKind::Script));
        Ok(match last_reply(replies)? {
            Some(reply) if reply.asked || reply.status != Status::True => reply.solutions,
            // A directive that succeeds has one solution, which binds nothing.
            _ => vec![Solution::default()],
        })
    }

    /// The solutions of one query, one at a time, with values for some of its variables. The time
    /// limit holds for each, and what the query writes is dropped.
    ///
    /// # Errors
    ///
    /// If the text is not one term, or has no such variables. An exception is the last item.
    ///
    /// ```
    /// let mut session = quorem::Session::new();
    /// let mut found = session.solutions("between(1, inf, N), N mod Step =:= 0", &[("Step", 7.into())])?;
    /// let second = found.nth(1).unwrap()?;
    /// assert_eq!(second.get("N").unwrap().number(), Some(14.into()));
    /// # Ok::<(), quorem::Diagnostic>(())
    /// ```
    pub fn solutions(
        &mut self,
        query: &str,
        bindings: &[(&str, Number)],
    ) -> Result<Solutions<'_>, Diagnostic> {
        Solutions::open(&mut self.answerer, &mut self.sources, query, bindings)
    }

    /// Defines a function, or replaces an earlier definition. The text of an `Err` becomes the
    /// message of an `evaluation_error(undefined)`.
    ///
    /// # Errors
    ///
    /// If a built-in of this name and arity does not yield.
    ///
    /// ```
    /// let mut session = quorem::Session::new();
    /// session.define_function("rate", 1, |year| match u16::try_from(&year[0]) {
    ///     Ok(2024) => Ok("0d0.19".parse().unwrap()),
    ///     _ => Err("no rate is known for this year".into()),
    /// })?;
    /// assert_eq!(session.evaluate("100 * rate(2024)")?.to_string(), "0d19.00");
    /// assert_eq!(session.evaluate("rate(1)").unwrap_err().message(), "rate/1: no rate is known for this year");
    /// # Ok::<(), quorem::Diagnostic>(())
    /// ```
    pub fn define_function(
        &mut self,
        name: &str,
        arity: usize,
        function: impl Fn(&[Number]) -> Result<Number, String> + Send + 'static,
    ) -> Result<(), Diagnostic> {
        let mut clause =
            embedding::foreign_clause(&mut self.answerer.engine, name, arity, function)?;
        // The clause is a source of its own, so that the next definition replaces it.
        let source = Origin::File(format!("{name}/{arity}").into());
        let added = self.answerer.engine.program().replace_source(source, &mut clause);
        added.map_err(|thrown| self.answerer.wording().describe_unstarted(&thrown, &clause))
    }

    /// Answers a script as the command does on standard input. There is a reply for each query
    /// and expression, and for any other term that has something to report.
    ///
    /// ```
    /// use quorem::{Session, Status};
    ///
    /// let replies = Session::new().run("X is 7 // 2.\n1 > 2.\nwrite(hi).");
    /// assert_eq!(replies[0].solutions()[0].to_string(), "X = 3");
    /// assert_eq!(replies[1].status(), Status::False);
    /// assert_eq!((replies[2].line(), replies[2].output()), (3, "hi"));
    /// ```
    pub fn run(&mut self, script: &str) -> Vec<Reply> {
        self.collect(Source::new(
            "input",
            script.as_bytes(),
            SourceKind::Script,
            FinalStop::RequiredByIso,
        ))
    }

    /// Loads a program as the command does a file, so that a term on its own is a fact. What was
    /// loaded under the same name before is replaced.
    pub fn consult(&mut self, name: &str, program: &str) -> Vec<Reply> {
        self.collect(Source::new(
            name,
            program.as_bytes(),
            SourceKind::Program(name.into()),
            FinalStop::Required,
        ))
    }

    fn collect(&mut self, source: Source) -> Vec<Reply> {
        let mut collector = Collector::default();
        // Text in memory is always readable, and the replies tell of any other stop.
        let _ = self.loader(&mut collector).read(source);
        collector.take_replies()
    }

    fn loader<'a>(&'a mut self, listener: &'a mut dyn Listener) -> Loader<'a> {
        Loader { answerer: &mut self.answerer, sources: &mut self.sources, listener }
    }
}

/// The first error among the replies, or else the last reply to a query, or else the last of all.
fn last_reply(mut replies: Vec<Reply>) -> Result<Option<Reply>, Diagnostic> {
    if let Some(error) = replies.iter_mut().find_map(|reply| reply.error.take()) {
        return Err(error);
    }
    let last_asked = replies.iter().rposition(|reply| reply.asked);
    replies.truncate(last_asked.map_or(usize::MAX, |index| index + 1));
    Ok(replies.pop())
}

/// What the command and the playground need beyond the public API.
impl Session {
    pub(crate) fn engine(&mut self) -> &mut Engine {
        &mut self.answerer.engine
    }

    /// Whether there has been an uncaught error or a failed directive.
    pub(crate) fn has_failed(&self) -> bool {
        self.answerer.has_failed
    }

    /// Whether a query that was read as a test has been false.
    pub(crate) fn is_refuted(&self) -> bool {
        self.answerer.is_refuted
    }

    pub(crate) fn set_input(&mut self, input: impl Read + Send + 'static) {
        self.sources.input.set_stream(input);
    }

    /// Gives a name the number that a text spells, or else the text as an atom.
    pub(crate) fn give_text(&mut self, name: &str, text: &str) {
        let value = reading::external_value(&self.answerer.engine, text);
        self.sources.external.set(&mut self.answerer.engine, name, value);
    }

    /// Lets assignments print nothing, or print again. Returns the earlier setting.
    pub(crate) fn set_quiet(&mut self, is_quiet: bool) -> bool {
        std::mem::replace(&mut self.sources.is_quiet, is_quiet)
    }

    pub(crate) fn read(&mut self, source: Source, listener: &mut dyn Listener) -> Flow {
        self.loader(listener).read(source)
    }

    pub(crate) fn read_file(&mut self, path: &Path, listener: &mut dyn Listener) -> Flow {
        self.loader(listener).read_file(path)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn read_tables<'a>(
        &mut self,
        files: impl Iterator<Item = Result<tables::TableFile<'a>, Diagnostic>>,
        job: &Job,
        listener: &mut dyn TableListener,
    ) -> Flow {
        tables::run(&mut self.answerer, &mut self.sources, files, job, listener)
    }

    /// Whether `[user]` has made a term on its own a fact.
    pub(crate) fn is_loading_user(&self) -> bool {
        self.sources.is_loading_user()
    }

    pub(crate) fn end_user_load(&mut self) {
        self.sources.end_user_load();
    }

    pub(crate) fn assistant(&mut self) -> Assistant<'_> {
        Assistant { answerer: &mut self.answerer, sources: &self.sources }
    }

    pub(crate) fn highlights(&self, text: &str) -> Vec<(Range<usize>, Highlight)> {
        assisting::highlights(&self.answerer.engine, text)
    }

    pub(crate) fn completions(&self, prefix: &str) -> Vec<String> {
        assisting::completions(&self.answerer.engine, prefix)
    }

    /// Stores the clauses of a text and runs its declarations, but no query. Returns the errors.
    #[cfg(feature = "playground")]
    pub(crate) fn store(&mut self, file: Option<&str>, text: &str) -> Vec<Diagnostic> {
        let mut collector = Collector::default();
        self.loader(&mut collector).store(file, text);
        collector.take_replies().into_iter().filter_map(|reply| reply.error).collect()
    }

    #[cfg(feature = "playground")]
    pub(crate) fn syntax_errors(&mut self, name: &str, lines: &str) -> Vec<Diagnostic> {
        self.loader(&mut Collector::default()).syntax_errors(name, lines)
    }

    /// Opens a text if it is one query with variables, so that its solutions come one at a time.
    #[cfg(feature = "playground")]
    pub(crate) fn open_if_query(&mut self, origin: &str, text: &str) -> Option<OpenQuery> {
        OpenQuery::of_entry(&mut self.answerer, &self.sources, origin, text)
    }

    #[cfg(feature = "playground")]
    pub(crate) fn next_solution(
        &mut self,
        query: &OpenQuery,
        listener: &mut dyn Listener,
    ) -> NextSolution {
        query.next(&mut self.answerer, &mut self.sources, listener)
    }

    #[cfg(feature = "playground")]
    pub(crate) fn close(&mut self, query: OpenQuery, listener: &mut dyn Listener) {
        query.close(&mut self.answerer, &mut self.sources, listener);
    }
}
