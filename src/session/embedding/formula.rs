//! An expression that is read once and evaluated many times.

use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::engine::{ExternalValue, Prepared};
use crate::session::answering::query::as_evaluation;
use crate::session::{Collector, Diagnostic, Ending, Number, Options, Session};
use crate::syntax::ReadTerm;
use crate::term::error::{Exception, Formal, Type};
use crate::term::{Cell, atom};

/// One expression, which takes typed values, so that nothing is spliced into text. It can be
/// shared between threads, and reaches no file and no predicate.
///
/// ```
/// let gross = quorem::Formula::parse("round(Net * (1 + Rate), 2)")?;
/// assert_eq!(gross.variables(), ["Net", "Rate"]);
/// let value = gross.evaluate(&[quorem::Number::from(200), "0d0.19".parse()?])?;
/// assert_eq!(value.to_string(), "0d238.00");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Formula {
    text: String,
    options: Options,
    variables: Vec<String>,
    /// One for each thread that has been evaluating at the same time.
    idle: Mutex<Vec<Idle>>,
}

/// Boxed, since a session is too large to move at each call.
type Idle = Box<Worker>;

/// A session that holds nothing but the formula's code.
struct Worker {
    session: Session,
    prepared: Prepared,
    given: Vec<Option<ExternalValue>>,
    listener: Collector,
}

impl Session {
    /// The first part of an expression that no values could give a meaning.
    fn check_expression(&mut self, read: &mut ReadTerm) -> Result<(), Diagnostic> {
        let (heap, mut pending) = (&read.term.heap, vec![read.term.root]);
        let is_named = |term: Cell| {
            read.source_map.variables.iter().any(|variable| variable.address == term.address())
        };
        while let Some(address) = pending.pop() {
            let term = heap.get(address);
            let fault: Exception =
                match term.indicator().map(|found| (found, self.engine.function(found))) {
                    None if term.is_var() && !is_named(term) => Formal::Instantiation.into(),
                    Some((found, None)) if found.name != atom::DOT && found.name != atom::NIL => {
                        Exception::type_error(Type::Evaluable, found)
                    }
                    found => {
                        let has_mode = found
                            .and_then(|(_, function)| function)
                            .is_some_and(|function| function.takes_mode());
                        pending.extend(term.arguments().take(term.arity() - usize::from(has_mode)));
                        continue;
                    }
                };
            let thrown = self.engine.thrown_by(fault, Some(&mut read.term.heap)).at(address);
            return Err(self.describe_unstarted(&thrown, read));
        }
        Ok(())
    }
}

impl Worker {
    fn new(text: &str, options: &Options) -> Result<Box<Self>, Diagnostic> {
        let mut session = Session::with_options(Options { sandboxed: true, ..options.clone() });
        let (_, environment) = session.engine.settings();
        (environment.recalls_variables, environment.cx.warns) = (false, false);
        let mut read = session.only_term("formula", text)?;
        session.recall_variables(&mut read)?;
        session.check_expression(&mut read)?;
        let (given, root) = (vec![None; read.source_map.variables.len()], read.term.root);
        let goal = as_evaluation(&mut read, root);
        let prepared = session
            .engine
            .prepare(&mut read, goal)
            .map_err(|thrown| session.describe_unstarted(&thrown, &read))?;
        Ok(Box::new(Worker { session, prepared, given, listener: Collector::default() }))
    }

    fn evaluate(&mut self, names: &[String], values: &[Number]) -> Result<Number, Diagnostic> {
        let Worker { session, prepared, given, listener } = self;
        for ((given, name), value) in given.iter_mut().zip(names).zip(values) {
            *given = Some(session.admitted(name, value)?);
        }
        session.engine.start(prepared, given);
        let (ending, _) = session.search(true, listener, |_, _| Some(Ending::Done));
        let value =
            match (ending, session.engine.heap().as_number(session.engine.binding(names.len()))) {
                (Ending::Error(error), _) => Err(error),
                (_, value) => value
                    .map(|value| Number::from_internal(&value))
                    .ok_or_else(|| Diagnostic::error("the formula has no value")),
            };
        session.engine.finish();
        if value.is_err() {
            session.engine.collect_if_due();
        }
        value
    }
}

impl Formula {
    /// Reads exactly one expression, with the default [`Options`].
    ///
    /// # Errors
    ///
    /// If the text is anything else, or names a function that does not exist.
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        Formula::parse_with_options(text, Options::default())
    }

    /// The same, with the arithmetic and the limits of `options`.
    ///
    /// # Errors
    ///
    /// As for [`Formula::parse`].
    ///
    /// ```
    /// let mut options = quorem::Options::default();
    /// options.calculator = true;
    /// let share = quorem::Formula::parse_with_options("round(Cents / 100 * 15%, 2)", options)?;
    /// assert_eq!(share.evaluate(&[450.into()])?.to_string(), "0d0.68");
    /// # Ok::<(), quorem::Diagnostic>(())
    /// ```
    pub fn parse_with_options(text: &str, options: Options) -> Result<Self, Diagnostic> {
        let worker = Worker::new(text, &options)?;
        let source_map = &worker.prepared.read.source_map;
        let named = source_map.variables.iter().take(worker.given.len());
        let variables =
            named.map(|variable| source_map.excerpt.slice(variable.name).into()).collect();
        Ok(Formula { text: text.into(), options, variables, idle: Mutex::new(vec![worker]) })
    }

    /// The names of its variables, in the order in which they first occur.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The value, given one for each of the [variables](Formula::variables).
    ///
    /// # Errors
    ///
    /// If the number of values is wrong, or the expression has no value for them.
    pub fn evaluate(&self, values: &[Number]) -> Result<Number, Diagnostic> {
        if values.len() != self.variables.len() {
            let (names, count) = (self.variables.join(", "), values.len());
            return Err(Diagnostic::error(format!(
                "the formula needs a value for each of [{names}], but got {count}"
            )));
        }
        let idle = self.idle().pop();
        let mut worker = idle.map_or_else(|| Worker::new(&self.text, &self.options), Ok)?;
        let value = worker.evaluate(&self.variables, values);
        self.idle().push(worker);
        value
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Idle>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for Formula {
    fn clone(&self) -> Self {
        Formula {
            text: self.text.clone(),
            options: self.options.clone(),
            variables: self.variables.clone(),
            idle: Mutex::default(),
        }
    }
}

impl std::fmt::Debug for Formula {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Formula").field("text", &self.text).finish_non_exhaustive()
    }
}
