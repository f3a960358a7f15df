//! The walk that evaluates a term.
//!
//! Its stacks are explicit, so depth is bounded by memory alone and an evaluation can wait while
//! the engine runs a function that the user defined. That may evaluate more, on top.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::function::Implementation;
use super::shadow::Shadow;
use super::step::EvaluationStep;
use super::{Environment, Function, Provenance, Value};
use crate::number::symbolic::as_operand;
use crate::number::{Context, Kind, Number, NumberResult, PrecisionScope, decimal};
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
    Call(Atom, Vec<Value>),
    /// Waits for [`Evaluator::resume`] with 1 if this test of `if/3` holds, and else with 0.
    Test(Cell),
}

/// A compound term whose operands are being evaluated.
pub(super) struct Pending {
    pub(super) term: Cell,
    /// `None` for a user's function.
    pub(super) function: Option<&'static Function>,
    pub(super) evaluated: usize,
    /// For a function of a list, the items still to come.
    pub(super) rest: Cell,
    /// For a function that may take lists, how many of its arguments have been begun.
    pub(super) begun: usize,
    /// The evaluator's count of decimals when the term was entered.
    decimals_before: u64,
}

/// What follows one step of a pending term.
pub(super) enum Advance {
    Evaluate(Cell),
    Continue,
    Wait(EvaluationProgress),
}

/// Where one evaluation starts on the stacks.
struct Evaluation {
    pending: usize,
    values: usize,
    precision_scopes: usize,
    shadows: usize,
    /// Whether it is the body of a user's function that was called on something with a decimal in it.
    has_decimal_arguments: bool,
    steps: Option<Vec<EvaluationStep>>,
}

#[derive(Default)]
pub struct Evaluator {
    evaluations: Vec<Evaluation>,
    pub(super) pending: Vec<Pending>,
    pub(super) values: Vec<Number>,
    /// The open calls of `mp/2`.
    pub(super) precision_scopes: Vec<PrecisionScope>,
    /// The indexes and unknowns that have a value for now, innermost last.
    pub(super) shadows: Vec<Shadow>,
    /// How many decimals have been read. It tells whether one went into a whole value.
    pub(super) decimals: u64,
    pub(super) boxed_bytes: usize,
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

impl SubtermCache {
    /// Forgets all values, since an index or an unknown has a new one.
    pub(super) fn reset(&mut self) {
        if self.bytes > 0 || !self.multi_precision.is_empty() {
            *self = SubtermCache::default();
        }
        self.visits = 0;
    }
}

pub(super) type EvalResult<T> = Result<T, Exception>;

impl Evaluator {
    pub fn start(
        &mut self,
        scope: &mut EvaluationScope,
        term: Cell,
    ) -> EvalResult<EvaluationProgress> {
        let is_call_on_decimals =
            |call: &Pending| call.function.is_none() && self.has_read_decimal(call);
        self.evaluations.push(Evaluation {
            pending: self.pending.len(),
            values: self.values.len(),
            precision_scopes: self.precision_scopes.len(),
            shadows: self.shadows.len(),
            has_decimal_arguments: self.pending.last().is_some_and(is_call_on_decimals),
            steps: None,
        });
        self.run(scope, Some(scope.heap.deref(term)))
    }

    pub fn resume(
        &mut self,
        scope: &mut EvaluationScope,
        value: Number,
    ) -> EvalResult<EvaluationProgress> {
        if self.pending.last().is_some_and(|waiting| waiting.function.is_some()) {
            // No call is waiting, so this is the truth value of a test.
            self.push_value(value);
        } else if let Some(Pending { term, evaluated, .. }) = self.pending.pop() {
            let value = as_operand(&scope.environment.cx, value)
                .map_err(|fault| attribute_to(fault, term))?;
            let operands = self.pop_values(evaluated);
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
        let (values, shadows) = (first.values, first.shadows);
        self.pending.truncate(first.pending);
        self.precision_scopes.truncate(first.precision_scopes);
        self.pop_values(self.values.len() - values);
        while self.shadows.len() > shadows {
            self.pop_shadow();
        }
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
            + size_of_val(&self.shadows[..])
            + self.boxed_bytes
            + steps * EvaluationStep::BYTES
    }

    /// The terms that waiting evaluations hold, for the garbage collector.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Cell> {
        let terms =
            self.pending.iter_mut().flat_map(|pending| [&mut pending.term, &mut pending.rest]);
        terms.chain(self.shadows.iter_mut().map(|shadow| &mut shadow.key))
    }

    pub(super) fn take_explained(&mut self) -> Option<(Vec<EvaluationStep>, Number)> {
        self.explained.take()
    }

    pub(super) fn steps(&mut self) -> Option<&mut Vec<EvaluationStep>> {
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

    pub(super) fn pop_value(&mut self) -> Number {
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
            if self.pending.len() == base {
                self.evaluations.pop();
                return Ok(EvaluationProgress::Done(self.pop_value()));
            }
            let term = self.pending[self.pending.len() - 1].term;
            match self.advance(scope, &mut shared).map_err(|error| attribute_to(error, term))? {
                Advance::Evaluate(operand) => next = Some(operand),
                Advance::Continue => {}
                Advance::Wait(progress) => return Ok(progress),
            }
        }
    }

    /// Takes one step of the innermost pending term.
    #[inline(always)]
    fn advance(
        &mut self,
        scope: &mut EvaluationScope,
        shared: &mut SubtermCache,
    ) -> EvalResult<Advance> {
        let Some(top) = self.pending.last_mut() else { return Ok(Advance::Continue) };
        let Some(function) = top.function else { return self.advance_call(scope) };
        let term = top.term;
        let step = top.evaluated;
        top.evaluated += 1;
        let operands = term.arity() - usize::from(function.takes_mode());
        match &function.implementation {
            Implementation::MultiPrecision => {
                return self.advance_multi_precision(scope, term, step, shared);
            }
            Implementation::Exact(exact) => {
                return self.advance_exact(scope, function, exact, shared);
            }
            Implementation::Conditional => return self.advance_conditional(scope, term, step),
            &Implementation::Indexed(op) => {
                return self.advance_indexed(scope, term, op, step, shared);
            }
            Implementation::Shadowed => return Ok(self.advance_shadowed(scope, term, step, shared)),
            Implementation::Captured => return Ok(self.advance_captured(scope, term, step)),
            Implementation::OfList(_)
                if let Some(items) = scope.environment.names.list(top.rest) =>
            {
                top.evaluated = step + items.len();
                top.rest = atom::NIL.into();
                self.push_items(&scope.environment.cx, items)?;
            }
            Implementation::OfList(_) if top.rest != atom::NIL.into() => {
                let pair = scope.heap.unpack(top.rest, atom::DOT);
                let [item, rest] = pair.ok_or_else(|| Exception::expected(Type::List, top.rest))?;
                top.rest = rest;
                return Ok(Advance::Evaluate(item));
            }
            &Implementation::OfList(apply) => self.apply_to_many(scope, function, apply, step)?,
            _ if step < operands => return Ok(Advance::Evaluate(scope.heap.arg(term, step))),
            &Implementation::Many(apply) => self.apply_to_many(scope, function, apply, operands)?,
            Implementation::Explained => {
                self.pending.pop();
                let steps = self.steps().map(std::mem::take);
                self.explained = steps.zip(self.values.last().cloned());
            }
            _ => {
                let value = self.apply(scope, term, function, operands)?;
                if shared.visits > scope.heap.len() && term.is_compound() {
                    shared.bytes += 2 * size_of::<Number>() + value.boxed_bytes();
                    shared.values.insert(term.address(), value.clone());
                }
                self.pending.pop();
                self.push_value(value);
            }
        }
        Ok(Advance::Continue)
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
        if let Some(value) = self.shadowed_value(term) {
            self.push_value(value.clone());
            return Ok(());
        }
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
        let named = term.as_atom().and_then(|name| scope.environment.names.value(name));
        let number = match named.map(|named| &named.value) {
            Some(Value::Number(number)) => Some(number.clone()),
            Some(Value::List(_)) => {
                return Err(Exception::type_error(Type::Evaluable, Indicator::new(atom::DOT, 2)));
            }
            None if term.is_var() => (scope.latest)(term),
            None => scope.heap.stored_number(term),
        };
        if let Some(number) = number {
            let is_from_decimal = named.is_some_and(|named| named.is_from_decimal);
            self.decimals += u64::from(is_from_decimal || number.kind() == Kind::Decimal);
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
        let is_user_defined = || {
            cx.rules().user_functions
                && (scope.is_user_function)(scope.environment.names.callee(indicator))
        };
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
        let decimals_before = self.decimals;
        if indicator.name == atom::ANS && scope.environment.names.is_from_decimal(scope.heap, term)
        {
            self.decimals += 1;
        }
        self.pending.push(Pending {
            term,
            function,
            evaluated: 0,
            rest,
            begun: 0,
            decimals_before,
        });
        Ok(())
    }

    pub(super) fn apply(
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
        if function.rounds_to_places
            && self.is_whole_from_decimal(&scope.environment.cx, &operands[0])
        {
            operands[0] = decimal::exactly(&scope.environment.cx, operands[0].clone())?;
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

    fn has_read_decimal(&self, since: &Pending) -> bool {
        self.decimals != since.decimals_before
            || self.evaluations.last().is_some_and(|it| it.has_decimal_arguments)
    }

    /// Whether an operand of the innermost pending function is an integer only because the calculator
    /// makes one of every whole decimal.
    fn is_whole_from_decimal(&self, cx: &Context, operand: &Number) -> bool {
        cx.arithmetic.rounds_answers()
            && operand.kind() == Kind::Integer
            && self.pending.last().is_some_and(|call| self.has_read_decimal(call))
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

    /// Takes one step of `mp(Expression, Digits)`, which evaluates the digits first.
    fn advance_multi_precision(
        &mut self,
        scope: &mut EvaluationScope,
        term: Cell,
        moves: usize,
        shared: &mut SubtermCache,
    ) -> EvalResult<Advance> {
        if moves == 0 {
            return Ok(Advance::Evaluate(scope.heap.arg(term, 1)));
        }
        shared.values.clear();
        let value = self.pop_value();
        let cx = &mut scope.environment.cx;
        let Some(precision_scope) = self.precision_scopes.pop_if(|_| moves > 1) else {
            self.precision_scopes.push(PrecisionScope::begin(cx, &value)?);
            return Ok(Advance::Evaluate(scope.heap.arg(term, 0)));
        };
        let result = precision_scope.end(cx, &value)?;
        self.pending.pop();
        self.record(|| EvaluationStep::multi_precision(term, value, &result));
        if shared.visits > scope.heap.len() {
            shared.multi_precision.insert(term.address(), result.clone());
        }
        self.push_value(result);
        Ok(Advance::Continue)
    }
}

/// Names the function of `term` as the one at fault.
pub(super) fn attribute_to(error: impl Into<Exception>, term: Cell) -> Exception {
    error.into().within(term.indicator().filter(|found| {
        ![atom::EXPLAINED, atom::RECORDING, atom::SHADOWED, atom::CAPTURED].contains(&found.name)
    }))
}
