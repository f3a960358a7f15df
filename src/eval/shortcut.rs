//! The ways to a value that spare the compiler or the evaluator's stacks.
//!
//! Each gives `None` wherever the general way might differ: at an error, a warning or a limit. They
//! all take their operations from [`WordOp`], and none runs where it could break `max_digits`.

use super::{Environment, EvaluationProgress, EvaluationScope, Evaluator, Functions};
use crate::number::short_value::ShortValue;
use crate::number::{Carry, Kind, Number, WordOp, direct, symbolic};
use crate::term::{Atoms, Cell, Heap};

/// The walks here recurse, so they take only shallow terms.
const MAX_DEPTH: usize = 8;

/// The value of a term that is an integer of one word at every step. No mode changes that.
pub fn word_value(environment: &Environment, heap: &Heap, term: Cell) -> Option<i64> {
    if !environment.cx.allows_quick_paths() {
        return None;
    }
    fold(&environment.functions, heap, term, MAX_DEPTH, &Cell::as_int, &WordOp::ints)
}

/// The value of a term that is an integer of moderate length at every step, for the compiler to
/// work out once. No mode changes that either.
pub fn constant_value(functions: &Functions, heap: &Heap, term: Cell) -> Option<Number> {
    let leaf = |term| heap.stored_number(term).filter(|number| number.kind() == Kind::Integer);
    fold(functions, heap, term, MAX_DEPTH, &leaf, &|op, x, y| direct::on_integers(op, &x, &y))
}

/// The answer to a line of a script, for which compiling would cost more than evaluating.
pub fn answer(
    environment: &mut Environment,
    evaluator: &mut Evaluator,
    atoms: &Atoms,
    heap: &Heap,
    term: Cell,
) -> Option<Number> {
    let on_words = if environment.cx.arithmetic.rounds_answers() {
        calculator_answer(environment, heap, term)
    } else {
        word_value(environment, heap, term).map(Number::Int)
    };
    if on_words.is_some() || evaluator.depth() > 0 || !is_quick(environment, heap, term) {
        return on_words;
    }
    let mut scope = EvaluationScope {
        heap,
        atoms,
        environment,
        is_user_function: &|_| false,
        latest: &|_| None,
        free_bytes: usize::MAX,
    };
    let progress = evaluator.start(&mut scope, term);
    let cx = &mut environment.cx;
    evaluator.unwind(0, cx);
    let has_warning = cx.warning.take().is_some();
    match progress {
        Ok(EvaluationProgress::Done(value)) if !has_warning => {
            if cx.arithmetic.rounds_answers() {
                return symbolic::rounded_answer(cx, value, Carry::Exact).ok();
            }
            Some(value)
        }
        _ => None,
    }
}

/// The calculator's answer to a sum that stays within fractions of machine words.
fn calculator_answer(environment: &Environment, heap: &Heap, term: Cell) -> Option<Number> {
    let cx = &environment.cx;
    if !cx.allows_quick_paths() {
        return None;
    }
    let leaf = |term: Cell| {
        term.as_inline_number().filter(Number::is_exact_word).map(ShortValue::Terminating)
    };
    let apply = |op, x, y| ShortValue::apply(cx, op, x, y);
    fold(&environment.functions, heap, term, MAX_DEPTH, &leaf, &apply)?.into_answer(cx)
}

/// Whether a term has only small numbers, and operations that cannot make them huge. It then needs
/// no deadline.
fn is_quick(environment: &Environment, heap: &Heap, term: Cell) -> bool {
    const MAX_SCALE: u32 = 100;
    let is_small = |term: Cell| {
        let has_small_scale =
            term.as_decimal().is_none_or(|(_, scale)| scale.unsigned_abs() < MAX_SCALE);
        Some(term.is_number() && term.is_constant() && has_small_scale)
    };
    let stays_small = |op, left, right| {
        Some(left && right && !matches!(op, WordOp::Power | WordOp::ShiftLeft | WordOp::ShiftRight))
    };
    fold(&environment.functions, heap, term, MAX_DEPTH, &is_small, &stays_small) == Some(true)
}

/// Walks a tree of the operations that machine words have, to a depth of `depth` at most.
fn fold<T>(
    functions: &Functions,
    heap: &Heap,
    term: Cell,
    depth: usize,
    leaf: &impl Fn(Cell) -> Option<T>,
    apply: &impl Fn(WordOp, T, T) -> Option<T>,
) -> Option<T> {
    let Some(found) = term.indicator() else { return leaf(term) };
    let op = functions.get(found)?.word?;
    let depth = depth.checked_sub(1)?;
    let operand = |index| match heap.arg(term, index) {
        operand if operand.is_compound() => fold(functions, heap, operand, depth, leaf, apply),
        operand => leaf(operand),
    };
    apply(op, operand(0)?, operand(1)?)
}
