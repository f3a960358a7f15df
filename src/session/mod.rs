//! The public API: text in, answers and diagnostics out. Knows nothing of terminals.

mod answering;
mod embedding;
mod reading;
pub(crate) mod tables;
mod wording;

#[cfg(test)]
mod manual_tests;

use std::time::Duration;

#[cfg(any(feature = "cli", feature = "playground"))]
pub(crate) use answering::json::JsonLine;
pub(crate) use answering::listener::{Collector, Ending, Listener};
pub use answering::reply::{Reply, Solution, Status, Value};
use answering::watchdog;
pub use embedding::{Formula, Number, NumberError, Solutions};
#[cfg(feature = "playground")]
pub(crate) use embedding::{NextSolution, OpenQuery};
use reading::consult;
pub(crate) use reading::consult::{io_error_text, open, unreadable};
pub(crate) use reading::editing::{Entry, Highlight};
use reading::external_values::ExternalValues;
pub(crate) use reading::script::{Abort, Reading, Source};
pub use wording::diagnostic::Diagnostic;
pub(crate) use wording::diagnostic::{Severity, Style, escaped};

use crate::engine::Engine;
use crate::number::{Context, Signal, StopReason};
use crate::syntax::{FinalStop, FractionLiterals};

/// How a [`Session`] starts, and its limits. Start from the default and change fields.
///
/// ```
/// let mut options = quorem::Options::default();
/// options.max_digits = 100;
/// let error = quorem::Session::with_options(options).evaluate("10 ^ 100").unwrap_err();
/// assert_eq!(error.term(), Some("resource_error(digits)"));
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// ISO arithmetic and syntax only, so that `floor(-3.14)` is `-4`.
    pub iso: bool,
    /// The arithmetic and strings of SWI-Prolog, so that `6 / 2` is `3`.
    pub swi: bool,
    /// Reads `19.99` as the decimal `0d19.99`.
    pub decimal_literals: bool,
    /// The calculator of `quorem --calc`: literals are decimals, every expression is worked out
    /// exactly and rounded at most once, and notation is that of paper.
    ///
    /// ```
    /// let mut options = quorem::Options::default();
    /// options.calculator = true;
    /// let mut session = quorem::Session::with_options(options);
    /// assert_eq!(session.run("round(4.50 * 15%, 2)")[0].value().unwrap().text(), "0.68");
    /// ```
    pub calculator: bool,
    /// Denies programs all files, and standard input.
    ///
    /// ```
    /// let mut options = quorem::Options::default();
    /// options.sandboxed = true;
    /// let error = quorem::Session::with_options(options).query("consult(rates)").unwrap_err();
    /// assert_eq!(error.term(), Some("permission_error(open,source_sink,rates)"));
    /// ```
    pub sandboxed: bool,
    /// Stops at the first error or failed directive of a text.
    pub fail_fast: bool,
    /// The most solutions to find for one query; at least one is. 1,000 by default.
    pub max_solutions: usize,
    /// The most digits in one number. Ten million by default.
    pub max_digits: u64,
    /// The most bytes that the session holds; no more than 48 GiB are used. 1 GiB by default.
    pub max_memory: usize,
    /// The time that one query may take. No limit by default.
    pub timeout: Option<Duration>,
}

impl Default for Options {
    fn default() -> Self {
        let Context { max_digits, max_memory, .. } = Context::default();
        Options {
            iso: false,
            swi: false,
            decimal_literals: false,
            calculator: false,
            sandboxed: false,
            fail_fast: false,
            max_solutions: 1000,
            max_digits,
            max_memory,
            timeout: None,
        }
    }
}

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
    engine: Engine,
    options: Options,
    watchdog: watchdog::Watchdog,
    loads: consult::Loads,
    given: ExternalValues,
    input: reading::input::StandardInput,
    advice: wording::advice::AdviceHistory,
    /// Whether there has been an uncaught error or a failed directive.
    pub(crate) failed: bool,
    /// Whether a query read as a test has been false.
    pub(crate) refuted: bool,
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
        /// Frames are numbered in 32 bits.
        const ADDRESSABLE_BYTES: u64 = 48 << 30;
        let mut engine = Engine::default();
        let (notation, environment) = engine.settings();
        let cx = &mut environment.cx;
        (cx.iso, cx.max_digits) = (options.iso, options.max_digits);
        cx.max_memory = options.max_memory.min(ADDRESSABLE_BYTES.try_into().unwrap_or(usize::MAX));
        cx.prefers_decimals = options.decimal_literals;
        if options.decimal_literals {
            notation.fraction_literals = FractionLiterals::Decimal;
        }
        if options.swi {
            engine.follow_swi_prolog();
        }
        if options.calculator {
            engine.become_calculator();
        }
        let watchdog = watchdog::Watchdog::new(engine.cx().signal.clone());
        let (loads, given, input, advice) = Default::default();
        Session {
            engine,
            options,
            watchdog,
            loads,
            given,
            input,
            advice,
            failed: false,
            refuted: false,
        }
    }

    /// A handle with which another thread can stop this session's queries.
    pub fn interrupt_handle(&self) -> InterruptHandle {
        InterruptHandle(self.engine.cx().signal.clone())
    }

    /// The value of an expression, which needs no full stop.
    ///
    /// # Errors
    ///
    /// If the text cannot be read or has no value.
    ///
    /// ```
    /// let error = quorem::Session::new().evaluate("1 + 7 mod 0").unwrap_err();
    /// assert_eq!(error.term(), Some("evaluation_error(zero_divisor)"));
    /// assert_eq!(error.column(), Some(7));
    /// ```
    pub fn evaluate(&mut self, expression: &str) -> Result<Number, Diagnostic> {
        let reply = self.last_reply(expression, Reading::Expressions)?;
        reply
            .value()
            .and_then(Value::number)
            .ok_or_else(|| Diagnostic::error("the expression has no value"))
    }

    /// The solutions of a query, which needs no full stop; none if it fails.
    ///
    /// # Errors
    ///
    /// If the text cannot be read, or the query raises an exception.
    pub fn query(&mut self, query: &str) -> Result<Vec<Solution>, Diagnostic> {
        Ok(self.last_reply(query, Reading::Script)?.solutions)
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
            Reading::Script,
            FinalStop::RequiredByIso,
        ))
    }

    /// Loads a program as the command does a file, so that a term on its own is a fact. What was
    /// loaded under the same name before is replaced.
    pub fn consult(&mut self, name: &str, program: &str) -> Vec<Reply> {
        self.collect(Source::new(
            name,
            program.as_bytes(),
            Reading::Program(name.into()),
            FinalStop::Required,
        ))
    }

    /// For the command's own options.
    pub(crate) fn engine(&mut self) -> &mut Engine {
        &mut self.engine
    }

    fn collect(&mut self, source: Source) -> Vec<Reply> {
        let mut collector = Collector::default();
        // Text in memory is always readable, and the replies tell of any other stop.
        let _ = self.read(source, &mut collector);
        collector.take_replies()
    }

    fn last_reply(&mut self, text: &str, reading: Reading) -> Result<Reply, Diagnostic> {
        let replies = self.collect(Source::argument("input", text, reading));
        let mut last = Err(Diagnostic::error("there is nothing to answer"));
        for mut reply in replies {
            last = Ok(reply.error.take().map_or(Ok(reply), Err)?);
        }
        last
    }
}
