//! An expression that is read once and evaluated many times.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Number;
use crate::engine::{ExternalValue, Inline, Prepared};
use crate::session::Options;
use crate::session::answering::{Answerer, Collector, Ending, Listener, as_evaluation};
use crate::session::calculator::Line;
use crate::session::reading::{Sources, only_term};
use crate::session::wording::{Advisor, Diagnostic};
use crate::syntax::ReadTerm;
use crate::term::error::{Cause, Exception, Formal, Type};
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
    warnings: Vec<Diagnostic>,
    /// The workers that are not in use. There is one for each thread that has evaluated at the same
    /// time.
    idle: Mutex<Vec<Idle>>,
}

/// Boxed, since a session is too large to move at each call.
type Idle = Box<Worker>;

/// A session that holds nothing but the formula's code.
struct Worker {
    answerer: Answerer,
    sources: Sources,
    prepared: Prepared,
    given: Vec<Option<ExternalValue>>,
}

/// Refuses the first part of an expression that no values could give a meaning.
fn check_expression(answerer: &mut Answerer, read: &mut ReadTerm) -> Result<(), Diagnostic> {
    let heap = &read.term.heap;
    let is_named = |term: Cell| {
        read.source_map.variables.iter().any(|variable| variable.address == term.address())
    };
    let definitions = answerer.engine.definitions();
    let has_index =
        |term: &Cell| definitions.function_in_force(*term).is_some_and(|it| it.has_index());
    let indexes: Vec<Cell> =
        heap.cells().iter().copied().filter(has_index).map(|sum| heap.arg(sum, 1)).collect();
    // Each part comes with whether it is a test.
    let mut pending = vec![(read.term.root, false)];
    while let Some((address, is_test)) = pending.pop() {
        let term = heap.get(address);
        let function = definitions.function_in_force(term);
        let fault: Exception = match (term.indicator(), Inline::of_goal(term)) {
            (_, Some(Inline::Compare(_))) if is_test => {
                pending.extend(term.arguments().map(|side| (side, false)));
                continue;
            }
            (_, Some(Inline::And | Inline::Or | Inline::Not | Inline::True | Inline::Fail))
                if is_test =>
            {
                pending.extend(term.arguments().map(|part| (part, true)));
                continue;
            }
            _ if is_test => {
                Exception::type_error(Type::Callable, term).because(Cause::TestInFormula)
            }
            _ if indexes.contains(&term) => continue,
            (None, _) if term.is_var() && !is_named(term) => Formal::Instantiation.into(),
            (Some(found), _)
                if function.is_none() && !matches!(found.name, atom::DOT | atom::NIL) =>
            {
                Exception::type_error(Type::Evaluable, found)
            }
            _ => {
                let has_mode = function.is_some_and(|function| function.takes_mode());
                let has_test = function.is_some_and(|function| function.is_conditional());
                let operands = term.arguments().take(term.arity() - usize::from(has_mode));
                pending.extend(
                    operands.map(|operand| (operand, has_test && operand == term.address())),
                );
                continue;
            }
        };
        return Err(answerer.describe_fault_in(read, address, fault));
    }
    Ok(())
}

impl Worker {
    /// Also returns the warning that the text earns, if any.
    fn new(text: &str, options: &Options) -> Result<(Box<Self>, Option<Diagnostic>), Diagnostic> {
        let options = Options { sandboxed: true, ..options.clone() };
        let mut answerer = Answerer::new(&options);
        let sources = Sources::new(&options);
        answerer.engine.environment_mut().recalls_variables = false;
        let mut read = only_term(&mut answerer, "formula", text, false)?;
        sources.external.bind(&mut answerer, &mut read, false)?;
        let mut line = Line { engine: &mut answerer.engine, read: &mut read };
        line.localize_indexes();
        line.compare_numbers_in_tests();
        check_expression(&mut answerer, &mut read)?;
        let warning = answerer.misreading(&read, false);
        let given = vec![None; read.source_map.variables.len()];
        let root = read.term.root;
        let goal = as_evaluation(&mut read, root);
        let prepared = answerer
            .engine
            .prepare(&mut read, goal)
            .map_err(|thrown| answerer.wording().describe_unstarted(&thrown, &read))?;
        Ok((Box::new(Worker { answerer, sources, prepared, given }), warning))
    }

    /// Looks for warnings only if there is a list to add them to, since looking takes time.
    fn evaluate(
        &mut self,
        names: &[String],
        values: &[Number],
        warnings: Option<&mut Vec<Diagnostic>>,
    ) -> Result<Number, Diagnostic> {
        let Worker { answerer, sources, prepared, given } = self;
        for ((given, name), value) in given.iter_mut().zip(names).zip(values) {
            *given = Some(value.to_external(answerer.engine.cx(), name)?);
        }
        let mut collector = Collector::default();
        answerer.engine.environment_mut().cx.warns = warnings.is_some();
        if warnings.is_some() {
            answerer.advisor = Advisor::default();
            collector.begin(1, true);
        }
        answerer.deadline.start(None);
        answerer.engine.start(prepared, given);
        let (ending, _) = answerer.search(sources, &mut collector, |_, _| Some(Ending::Done));
        answerer.deadline.stop(false);
        let engine = &mut answerer.engine;
        let value = match (ending, engine.heap().as_number(engine.queries().binding(names.len()))) {
            (Ending::Error(error), _) => Err(error),
            (_, Some(value)) => Ok(Number::from_internal(&value)),
            (_, None) => Err(Diagnostic::error("the formula has no value")),
        };
        engine.finish();
        if value.is_err() {
            engine.collect_if_due();
        }
        if let Some(warnings) = warnings {
            collector.end(Ending::Done);
            warnings.extend(collector.take_replies().into_iter().flat_map(|reply| reply.warnings));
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
        let (worker, warning) = Worker::new(text, &options)?;
        let source_map = &worker.prepared.read.source_map;
        let named = source_map.variables.iter().take(worker.given.len());
        let variables =
            named.map(|variable| source_map.excerpt.slice(variable.name).into()).collect();
        Ok(Formula {
            text: text.into(),
            options,
            variables,
            warnings: warning.into_iter().collect(),
            idle: Mutex::new(vec![worker]),
        })
    }

    /// The names of its variables, in the order in which they first occur.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// What looks mistaken in its text, such as the comma in `max(1,000, X)`.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The value, given one for each of the [variables](Formula::variables).
    ///
    /// # Errors
    ///
    /// If the number of values is wrong, or the expression has no value for them.
    pub fn evaluate(&self, values: &[Number]) -> Result<Number, Diagnostic> {
        self.evaluate_on_worker(values, None)
    }

    /// Like [`Formula::evaluate`], and also gives the [warnings of its text](Formula::warnings) and
    /// those that these values cause, such as for a float that is mixed with a decimal.
    ///
    /// # Errors
    ///
    /// As for [`Formula::evaluate`].
    ///
    /// ```
    /// let gross = quorem::Formula::parse("Net * 1.19")?;
    /// let (_, warnings) = gross.evaluate_with_warnings(&["0d100.00".parse()?])?;
    /// assert_eq!(warnings[0].message(), "the float 1.19 is inexact as a decimal");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn evaluate_with_warnings(
        &self,
        values: &[Number],
    ) -> Result<(Number, Vec<Diagnostic>), Diagnostic> {
        let mut warnings = self.warnings.clone();
        let value = self.evaluate_on_worker(values, Some(&mut warnings))?;
        Ok((value, warnings))
    }

    fn evaluate_on_worker(
        &self,
        values: &[Number],
        warnings: Option<&mut Vec<Diagnostic>>,
    ) -> Result<Number, Diagnostic> {
        if values.len() != self.variables.len() {
            let names = self.variables.join(", ");
            let count = values.len();
            return Err(Diagnostic::error(format!(
                "the formula needs a value for each of [{names}], but got {count}"
            )));
        }
        let idle = self.idle().pop();
        let mut worker = match idle {
            Some(worker) => worker,
            None => Worker::new(&self.text, &self.options)?.0,
        };
        let value = worker.evaluate(&self.variables, values, warnings);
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
            warnings: self.warnings.clone(),
            idle: Mutex::default(),
        }
    }
}

impl std::fmt::Debug for Formula {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Formula").field("text", &self.text).finish_non_exhaustive()
    }
}
