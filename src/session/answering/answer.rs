//! Solutions as text, and their values kept for `$X` and `ans`.

use rustc_hash::FxHashSet;

use super::{Solution, Value};
use crate::engine::Engine;
use crate::eval::NamedValue;
use crate::number::{AnswerForm, Fault, Kind, Number, symbolic};
use crate::syntax::{ReadTerm, VariableNames, WriteOptions, Writer, is_shown, letter_name};
use crate::term::error::{Cause, Exception};
use crate::term::{Cell, Heap, atom};

/// The priority of what may follow `X = ` without brackets.
const RIGHT_OF_EQUALS: u16 = 699;
const BETWEEN_COMMAS: u16 = 999;

fn value(
    engine: &Engine,
    heap: &Heap,
    term: Cell,
    names: &VariableNames,
) -> Result<Value, Exception> {
    let writer = engine.writer(heap);
    let options = WriteOptions { names: Some(names), is_answer: true, ..WriteOptions::QUOTED };
    Ok(Value {
        text: writer.to_string(term, options)?,
        number: heap
            .as_number(term)
            .map(|number| symbolic::as_shown(engine.cx(), number))
            .transpose()?,
        needs_brackets: writer.needs_brackets(term, RIGHT_OF_EQUALS),
    })
}

/// Whether a whole answer to this term has come from a decimal. Any other answer tells that itself.
fn is_from_decimal(engine: &Engine, answer: &Number, read: &ReadTerm) -> bool {
    engine.cx().arithmetic.rounds_answers()
        && answer.kind() == Kind::Integer
        && engine.environment().names.is_from_decimal(&read.term.heap, read.term.term())
}

/// Makes a term of the running query the value of `ans`, if it is a number. Tells whether it came from a
/// decimal.
fn keep_as_ans(engine: &mut Engine, term: Cell) -> bool {
    let Some(number) = engine.heap().stored_number(term) else { return false };
    let is_from_decimal =
        engine.queries().read().is_some_and(|read| is_from_decimal(engine, &number, read));
    engine.environment_mut().names.set_ans(number, is_from_decimal);
    is_from_decimal
}

/// The value of the expression that the running query has evaluated.
pub fn expression_value(engine: &mut Engine) -> Result<Value, Exception> {
    let term = engine.queries().bindings().last().map_or(Cell::int(0), |(_, term)| term);
    let value = value(engine, engine.heap(), term, &VariableNames::default())?;
    keep_as_ans(engine, term);
    Ok(value)
}

/// Gives the name of the running query's last variable its value, and tells of it as a solution.
pub fn assignment(engine: &mut Engine) -> Result<Solution, Exception> {
    let Some((name, term)) = engine.queries().bindings().last() else {
        return Ok(Solution::default());
    };
    let name = name.to_owned();
    let shown = value(engine, engine.heap(), term, &VariableNames::default())?;
    let is_from_decimal = keep_as_ans(engine, term);
    if let Some(value) = crate::eval::Value::of(engine.heap(), term) {
        let atom = engine.intern(&name);
        engine.program().assign(atom, NamedValue { value, is_from_decimal })?;
    }
    Ok(Solution { bindings: vec![(name, shown)], pending: Vec::new() })
}

/// Shows the answer that has just become `ans` in the form that `to` has asked for.
pub fn put_in_form(
    engine: &Engine,
    value: &mut Value,
    form: Option<AnswerForm>,
) -> Result<(), Exception> {
    let Some((form, answer)) = form.zip(engine.environment().names.ans()) else {
        return Ok(());
    };
    let refusal = || {
        Exception::from(Fault::Inexact).because(match form {
            AnswerForm::Fraction => Cause::NoKnownFraction,
            _ => Cause::FractionInOtherBase,
        })
    };
    value.text =
        form.show(engine.cx(), answer, engine.notation().answers.places)?.ok_or_else(refusal)?;
    value.needs_brackets = false;
    Ok(())
}

/// The answer to an expression that is so short that it needs no query.
pub fn short_answer(engine: &mut Engine, read: &mut ReadTerm, expression: usize) -> Option<Value> {
    let heap = &mut read.term.heap;
    let number = engine.short_value(heap, heap.get(expression))?;
    let term = heap.number(number.clone());
    let value = value(engine, heap, term, &VariableNames::default()).ok()?;
    let is_from_decimal = is_from_decimal(engine, &number, read);
    engine.environment_mut().names.set_ans(number, is_from_decimal);
    Some(value)
}

/// The same for a goal such as `X is 7 mod 2`.
pub fn short_solution(engine: &mut Engine, read: &mut ReadTerm, goal: usize) -> Option<Solution> {
    let heap = &read.term.heap;
    let goal = heap.get(goal);
    let [result, _] = heap.unpack(goal, atom::IS)?;
    let [variable] = &read.source_map.variables[..] else { return None };
    let name = read.source_map.excerpt.slice(variable.name);
    // The calculator and the tracer have more to say of a goal.
    let is_plain = !engine.cx().arithmetic.rounds_answers() && !engine.settings().is_tracing;
    if !is_plain || result != Cell::var(variable.address) || !is_shown(name) {
        return None;
    }
    let name = name.to_owned();
    let value = short_answer(engine, read, goal.address() + 1)?;
    let number = read.term.heap.number(value.number.clone()?);
    engine.history_mut().remember(&name, &read.term.heap, number);
    Some(Solution { bindings: vec![(name, value)], pending: Vec::new() })
}

/// Names for what a solution leaves unbound: the query's own, or else `_A`, `_B` and so on.
fn variable_names(engine: &Engine, pending: &[Cell]) -> VariableNames {
    /// For more variables than this, the names would cost more than the term.
    const MAX_NAMED: usize = 10_000;
    let bindings = engine
        .queries()
        .bindings()
        .filter(|(name, term)| !name.starts_with('$') && (term.is_var() || term.is_compound()));
    if bindings.clone().next().is_none() && pending.is_empty() {
        return VariableNames::default();
    }
    let shown = bindings.clone().filter(|(name, _)| is_shown(name));
    let hidden = bindings.filter(|(name, _)| !is_shown(name));
    let mut names: VariableNames =
        hidden.chain(shown.clone()).map(|(name, term)| (term, name.to_owned())).collect();
    let mut unnamed = shown
        .map(|(_, term)| term)
        .chain(pending.iter().copied())
        .flat_map(|term| engine.heap().subterms(term))
        .filter(|term| term.is_var())
        .peekable();
    if unnamed.peek().is_some() {
        let taken: FxHashSet<&str> = engine.queries().bindings().map(|(name, _)| name).collect();
        let mut fresh = (0..)
            .map(|index| format!("_{}", letter_name(index)))
            .filter(|name| !taken.contains(name.as_str()));
        for var in unnamed.take(MAX_NAMED) {
            names.entry(var).or_insert_with(|| fresh.next().unwrap_or_default());
        }
    }
    names
}

/// The solution that the running query has just found.
pub fn solution(engine: &mut Engine) -> Result<Solution, Exception> {
    let is_bare = engine.queries().bindings().all(|(name, term)| !is_shown(name) || term.is_var());
    let goals = engine.pending_goals(is_bare)?;
    let names = variable_names(engine, &goals);
    let is_bound = |name: &str, term: Cell| {
        !term.is_var() || names.get(&term).is_some_and(|its_name| its_name != name)
    };
    let mut bindings = Vec::new();
    let mut terms = Vec::new();
    let mut bytes = 0;
    for (name, term) in
        engine.queries().bindings().filter(|&(name, term)| is_shown(name) && is_bound(name, term))
    {
        let value = value(engine, engine.heap(), term, &names)?;
        bytes += value.bytes();
        engine.reserve(bytes)?;
        bindings.push((name.to_owned(), value));
        terms.push(term);
    }
    let writer = Writer { has_constraint_operators: true, ..engine.writer(engine.heap()) };
    let options = WriteOptions {
        names: Some(&names),
        operand_of: Some(BETWEEN_COMMAS),
        ..WriteOptions::QUOTED
    };
    let mut pending = Vec::new();
    for goal in goals {
        bytes += pending.push_mut(writer.to_string(goal, options)?).len();
        engine.reserve(bytes)?;
    }
    for ((name, _), term) in bindings.iter().zip(terms) {
        engine.remember(name, term);
        keep_as_ans(engine, term);
    }
    Ok(Solution { bindings, pending })
}
