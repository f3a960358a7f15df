//! The walk that evaluates a term.
//!
//! Its stacks are explicit, so depth is bounded by memory alone and an evaluation can wait while
//! the engine runs a function that the user defined. That may evaluate more, on top.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::function::Implementation;
use super::step::EvaluationStep;
use super::{Environment, Function, Provenance};
use crate::number::symbolic::as_operand;
use crate::number::{Context, Fault, Number, NumberResult, PrecisionScope};
use crate::term::error::{Exception, Formal, Type};
use crate::term::{Atom, Atoms, Cell, Heap, Indicator, atom};

pub struct EvaluationScope<'a> {
    pub heap: &'a Heap,
    pub environment: &'a mut Environment,
    pub is_user_function: &'a dyn Fn(Indicator) -> bool,
    pub atoms: &'a Atoms,
    /// What an unbound variable stands for, if anything.
    pub latest: &'a dyn Fn(Cell) -> Option<Number>,
    /// The bytes that the evaluator may hold.
    pub free_bytes: usize,
}

pub enum EvaluationProgress {
    Done(Number),
    /// Waits for [`Evaluator::resume`] with the value of a user's function.
    Call(Atom, Vec<Number>),
}

/// A compound term whose operands are being evaluated.
pub(super) struct Pending {
    pub(super) term: Cell,
    /// `None` for a user's function.
    function: Option<&'static Function>,
    evaluated: usize,
    /// For a function of a list, the items still to come.
    pub(super) rest: Cell,
    /// For an exact function, how many of its arguments have been begun.
    pub(super) begun: usize,
}

/// Where one evaluation starts on the stacks.
struct Evaluation {
    pending: usize,
    values: usize,
    precision_scopes: usize,
    steps: Option<Vec<EvaluationStep>>,
}

#[derive(Default)]
pub struct Evaluator {
    evaluations: Vec<Evaluation>,
    pub(super) pending: Vec<Pending>,
    values: Vec<Number>,
    /// The open calls of `mp/2`.
    pub(super) precision_scopes: Vec<PrecisionScope>,
    boxed_bytes: usize,
    /// The steps of the latest evaluation that was explained, and its value.
    explained: Option<(Vec<EvaluationStep>, Number)>,
}

/// A cache of values by the address of their term, for terms that share their parts. A walk starts
/// to fill it once it has taken more steps than a tree could need. It is cleared where `mp/2`
/// starts or ends, except for the results of `mp/2` itself.
#[derive(Default)]
pub(super) struct SubtermCache {
    visits: usize,
    pub(super) values: FxHashMap<usize, Number>,
    multi_precision: FxHashMap<usize, Number>,
    bytes: usize,
}

pub(super) type EvalResult<T> = Result<T, Exception>;

impl Evaluator {
    pub fn start(
        &mut self,
        scope: &mut EvaluationScope,
        term: Cell,
    ) -> EvalResult<EvaluationProgress> {
        let pending = self.pending.len();
        let values = self.values.len();
        let precision_scopes = self.precision_scopes.len();
        self.evaluations.push(Evaluation { pending, values, precision_scopes, steps: None });
        self.run(scope, Some(scope.heap.deref(term)))
    }

    pub fn resume(
        &mut self,
        scope: &mut EvaluationScope,
        value: Number,
    ) -> EvalResult<EvaluationProgress> {
        if let Some(Pending { term, .. }) = self.pending.pop() {
            let value = as_operand(&scope.environment.cx, value)
                .map_err(|fault| attribute_to(fault, term))?;
            let operands = self.pop_values(term.arity());
            self.record(|| EvaluationStep::new(term, None, operands, None, Vec::new(), &value));
            self.push_value(value);
        }
        self.run(scope, None)
    }

    /// How many evaluations are under way.
    pub fn depth(&self) -> usize {
        self.evaluations.len()
    }

    /// Drops the evaluations that an exception has left.
    pub fn unwind(&mut self, depth: usize, cx: &mut Context) {
        let Some(first) = self.evaluations.get(depth) else { return };
        if let Some(outermost) = self.precision_scopes.get(first.precision_scopes) {
            outermost.abandon(cx);
        }
        self.pending.truncate(first.pending);
        self.precision_scopes.truncate(first.precision_scopes);
        self.pop_values(self.values.len() - first.values);
        self.evaluations.truncate(depth);
        if depth == 0 {
            *self = Evaluator::default();
        }
    }

    pub fn bytes(&self) -> usize {
        let steps =
            self.evaluations.last().and_then(|last| last.steps.as_ref()).map_or(0, Vec::len);
        size_of_val(&self.pending[..])
            + size_of_val(&self.values[..])
            + size_of_val(&self.evaluations[..])
            + self.boxed_bytes
            + steps * EvaluationStep::BYTES
    }

    /// The terms that waiting evaluations hold, for the garbage collector.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Cell> {
        self.pending.iter_mut().flat_map(|pending| [&mut pending.term, &mut pending.rest])
    }

    pub(super) fn take_explained(&mut self) -> Option<(Vec<EvaluationStep>, Number)> {
        self.explained.take()
    }

    fn steps(&mut self) -> Option<&mut Vec<EvaluationStep>> {
        self.evaluations.last_mut()?.steps.as_mut()
    }

    pub(super) fn record(&mut self, step: impl FnOnce() -> EvaluationStep) {
        if let Some(steps) = self.steps() {
            steps.push(step());
        }
    }

    pub(super) fn push_value(&mut self, value: Number) {
        self.boxed_bytes += value.boxed_bytes();
        self.values.push(value);
    }

    fn pop_value(&mut self) -> Number {
        let value = self.values.pop().unwrap_or(Number::Int(0));
        self.boxed_bytes -= value.boxed_bytes();
        value
    }

    pub(super) fn pop_values(&mut self, count: usize) -> Vec<Number> {
        let values = self.values.split_off(self.values.len() - count);
        self.boxed_bytes -= values.iter().map(Number::boxed_bytes).sum::<usize>();
        values
    }

    fn run(
        &mut self,
        scope: &mut EvaluationScope,
        mut next: Option<Cell>,
    ) -> EvalResult<EvaluationProgress> {
        let base = self.evaluations.last().map_or(0, |evaluation| evaluation.pending);
        let mut shared = SubtermCache::default();
        loop {
            if let Some(term) = next.take() {
                self.enter(scope, term, &mut shared).map_err(|error| {
                    match self.pending[base..].last() {
                        Some(parent) => attribute_to(error, parent.term),
                        None => error,
                    }
                })?;
                if self.pending.len() - base > scope.heap.len() + 1 {
                    return Err(Exception::cyclic());
                }
            }
            if self.bytes() + shared.bytes > scope.free_bytes {
                return Err(Exception::out_of_memory());
            }
            let Some(top) = self.pending[base..].last_mut() else {
                self.evaluations.pop();
                return Ok(EvaluationProgress::Done(self.pop_value()));
            };
            let term = top.term;
            let function = top.function;
            let index = top.evaluated;
            top.evaluated += 1;
            let operands = term.arity() - usize::from(function.is_some_and(Function::takes_mode));
            match function {
                Some(Function { implementation: Implementation::MultiPrecision, .. }) => {
                    next = self
                        .advance_multi_precision(scope, term, index, &mut shared)
                        .map_err(|fault| attribute_to(fault, term))?;
                }
                Some(function @ Function { implementation: Implementation::Exact(exact), .. }) => {
                    next = self
                        .advance_exact(scope, function, exact, &mut shared)
                        .map_err(|error| attribute_to(error, term))?;
                }
                Some(function) if function.takes_list() && top.rest != atom::NIL.into() => {
                    let Some([item, rest]) = scope.heap.unpack(top.rest, atom::DOT) else {
                        return Err(attribute_to(Exception::expected(Type::List, top.rest), term));
                    };
                    next = Some(item);
                    top.rest = rest;
                }
                Some(
                    function @ Function {
                        implementation: Implementation::OfList(implementation),
                        ..
                    },
                ) => {
                    self.apply_to_many(scope, function, *implementation, index)?;
                }
                _ if index < operands => next = Some(scope.heap.arg(term, index)),
                Some(
                    function @ Function {
                        implementation: Implementation::Many(implementation), ..
                    },
                ) => {
                    self.apply_to_many(scope, function, *implementation, operands)?;
                }
                Some(Function { implementation: Implementation::Explained, .. }) => {
                    self.pending.pop();
                    let steps = self.steps().map(std::mem::take);
                    self.explained = steps.zip(self.values.last().cloned());
                }
                Some(function) => {
                    let value = self
                        .apply(scope, term, function, operands)
                        .map_err(|error| attribute_to(error, term))?;
                    if shared.visits > scope.heap.len() && term.is_compound() {
                        shared.bytes += 2 * size_of::<Number>() + value.boxed_bytes();
                        shared.values.insert(term.address(), value.clone());
                    }
                    self.pending.pop();
                    self.push_value(value);
                }
                None => {
                    let name = term.indicator().map_or(atom::NIL, |indicator| indicator.name);
                    return Ok(EvaluationProgress::Call(
                        name,
                        self.values[self.values.len() - operands..].to_vec(),
                    ));
                }
            }
        }
    }

    /// Pushes the value of a dereferenced term, or the term as pending.
    fn enter(
        &mut self,
        scope: &EvaluationScope,
        term: Cell,
        shared: &mut SubtermCache,
    ) -> EvalResult<()> {
        let cx = &scope.environment.cx;
        cx.signal.check()?;
        let term = match scope.heap.unpack(term, atom::GIVEN) {
            None if cx.rules().lenient_evaluation
                && let Some([item, end]) = scope.heap.unpack(term, atom::DOT)
                && end == atom::NIL.into()
                && item.is_number() =>
            {
                item
            }
            None if let Some(text) = scope.heap.as_string(term) => {
                let only = scope
                    .atoms
                    .name(text)
                    .parse::<char>()
                    .map_err(|_| Exception::type_error(Type::Number, term))?;
                Cell::int(u32::from(only).into())
            }
            Some([text]) if text.as_atom().is_some() => {
                return Err(Exception::type_error(Type::Number, text));
            }
            None if term
                .as_atom()
                .is_some_and(|name| scope.environment.external_atoms.contains(&name)) =>
            {
                return Err(Exception::type_error(Type::Number, term));
            }
            given => given.map_or(term, |[value]| value),
        };
        let named = || match term.as_atom() {
            Some(name) => scope.environment.assigned.value(name).cloned(),
            None if term.is_var() => (scope.latest)(term),
            None => None,
        };
        if let Some(number) = scope.heap.stored_number(term).or_else(named) {
            // A rounded answer stays one, since a function such as `scale/1` is about the digits it shows.
            self.push_value(if cx.arithmetic.rounds_answers() {
                number
            } else {
                as_operand(cx, number)?
            });
            return Ok(());
        }
        let indicator = term.indicator().ok_or(Formal::Instantiation)?;
        shared.visits += term.arity();
        let known = || {
            shared
                .values
                .get(&term.address())
                .or_else(|| shared.multi_precision.get(&term.address()))
        };
        if let Some(value) = term.is_compound().then(known).flatten() {
            self.push_value(value.clone());
            return Ok(());
        }
        let is_user_defined = || cx.rules().user_functions && (scope.is_user_function)(indicator);
        let function = (scope.environment.functions.get(indicator))
            .filter(|function| function.provenance != Provenance::Extension || !is_user_defined());
        if function.is_none() && !is_user_defined() {
            return Err(Exception::type_error(Type::Evaluable, indicator));
        }
        if let (
            Some(Function { implementation: Implementation::Explained, .. }),
            Some(evaluation),
        ) = (function, self.evaluations.last_mut())
        {
            evaluation.steps = Some(Vec::new());
        }
        let rest = scope.heap.args(term).next_back().unwrap_or(term);
        self.pending.push(Pending { term, function, evaluated: 0, rest, begun: 0 });
        Ok(())
    }

    fn apply(
        &mut self,
        scope: &mut EvaluationScope,
        term: Cell,
        function: &'static Function,
        count: usize,
    ) -> EvalResult<Number> {
        let mode = function
            .takes_mode()
            .then(|| function.mode(scope.heap.arg(term, count)))
            .transpose()?;
        let mut operands = [const { Number::Int(0) }; 3];
        for operand in operands[..count].iter_mut().rev() {
            *operand = self.pop_value();
        }
        let environment = &mut *scope.environment;
        if self.steps().is_none() {
            return Ok(environment.apply(function, operands, mode)?);
        }
        environment.cx.substeps = Some(RefCell::default());
        let value = environment.apply(function, operands.clone(), mode);
        let substeps = environment.cx.substeps.take().unwrap_or_default().into_inner();
        let value = value?;
        self.record(|| {
            EvaluationStep::new(
                term,
                Some(function),
                operands[..count].to_vec(),
                mode,
                substeps,
                &value,
            )
        });
        Ok(value)
    }

    /// Applies the innermost pending function to the latest `count` values.
    fn apply_to_many(
        &mut self,
        scope: &EvaluationScope,
        function: &'static Function,
        implementation: fn(&Context, Vec<Number>) -> NumberResult,
        count: usize,
    ) -> EvalResult<()> {
        let Some(Pending { term, .. }) = self.pending.pop() else { return Ok(()) };
        let values = self.pop_values(count);
        let shown = self.steps().map(|_| values.clone());
        let value = implementation(&scope.environment.cx, values)
            .map_err(|fault| attribute_to(fault, term))?;
        self.record(|| {
            EvaluationStep::new(
                term,
                Some(function),
                shown.unwrap_or_default(),
                None,
                Vec::new(),
                &value,
            )
        });
        self.push_value(value);
        Ok(())
    }

    /// Takes one step of `mp(Expression, Digits)`, and returns the operand to evaluate next: first
    /// the digits, then the expression.
    fn advance_multi_precision(
        &mut self,
        scope: &mut EvaluationScope,
        term: Cell,
        moves: usize,
        shared: &mut SubtermCache,
    ) -> Result<Option<Cell>, Fault> {
        if moves == 0 {
            return Ok(Some(scope.heap.arg(term, 1)));
        }
        shared.values.clear();
        let value = self.pop_value();
        let cx = &mut scope.environment.cx;
        let Some(precision_scope) = self.precision_scopes.pop_if(|_| moves > 1) else {
            self.precision_scopes.push(PrecisionScope::begin(cx, &value)?);
            return Ok(Some(scope.heap.arg(term, 0)));
        };
        let result = precision_scope.end(cx, &value)?;
        self.pending.pop();
        self.record(|| EvaluationStep::multi_precision(term, value, &result));
        if shared.visits > scope.heap.len() {
            shared.multi_precision.insert(term.address(), result.clone());
        }
        self.push_value(result);
        Ok(None)
    }
}

/// Names the function of `term` as the one at fault.
fn attribute_to(error: impl Into<Exception>, term: Cell) -> Exception {
    error.into().within(
        term.indicator().filter(|found| ![atom::EXPLAINED, atom::RECORDING].contains(&found.name)),
    )
}
