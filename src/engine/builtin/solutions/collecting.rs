//! Collecting solutions, in bags that outlast backtracking.

use rustc_hash::FxHashSet;

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, row,
};
use crate::eval::shortcut;
use crate::term::error::{Domain, Exception, Formal};
use crate::term::{Cell, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "All solutions",
    page: ManualPage::Reference,
    clauses: include_str!("collecting.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("findall", 3, "findall(Template, Goal, List)", Prolog,
        "List has Template for each solution of Goal.", ["findall(Y, (between(1, 3, X), Y is X * X), L)", "L = [1,4,9]."]).iso(),
    row("bagof", 3, "bagof(Template, Goal, List)", Prolog,
        "Like findall, for each value of the variables not marked with ^; fails if there is none.",
        ["bagof(V, member(K-V, [b-1, a-2, b-3]), Vs)", "K = a, Vs = [2] ;\nK = b, Vs = [1,3]."]).iso(),
    row("setof", 3, "setof(Template, Goal, Set)", Prolog,
        "Like bagof, sorted and without duplicates.", ["setof(R, N ^ (between(1, 9, N), R is N * N mod 4), Rs)", "Rs = [0,1]."]).iso(),
    row("aggregate_all", 3, "aggregate_all(Aggregate, Goal, Result)", Prolog,
        "count, sum(X), max(X), min(X), max(X, Witness), min(X, Witness), bag(X) or set(X) over all solutions, or several, as in r(count, sum(X)).",
        ["aggregate_all(sum(N * N), between(1, 10, N), Sum)", "Sum = 385."]),
    internal("$bad_aggregate", 1, Native1(|_, aggregate| Err(if aggregate.is_var() { Formal::Instantiation.into() } else { Exception::domain_error(Domain::Aggregate, aggregate) }))),
    internal("$column_item", 3, Prolog).reachable(),
    internal("$same_key", 4, Prolog),
    internal("$shaped_solution", 3, Prolog).reachable(),
    internal("$free_variables", 4, Native4(free_variables)),
    internal("$bag_open", 1, Native1(open)),
    internal("$bag_add", 1, Native1(add)),
    internal("$bag_add_word", 1, Native1(add_word)),
    internal("$bag_get", 1, Native1(get)),
    internal("$bag_set", 1, Native1(set)),
    internal("$bag_close", 1, Native1(close)),
    internal("$bag_close", 2, Native2(close_with_goals)),
    internal("$bag_total_add", 1, Native1(add_to_total)),
    internal("$bag_total_close", 1, Native1(close_total)),
];

fn open(access: &mut Access, initial: Cell) -> GoalResult {
    access.world.bags.open(&access.store.heap, initial);
    Ok(true)
}

fn set(access: &mut Access, value: Cell) -> GoalResult {
    access.reserve_copies(value, 1)?;
    let goals = access.constraints_on(value)?;
    access.world.bags.set(&access.store.heap, value, goals);
    Ok(true)
}

fn add(access: &mut Access, item: Cell) -> GoalResult {
    access.reserve_copies(item, 1)?;
    let goals = access.constraints_on(item)?;
    let bytes = access.world.bags.add(&access.store.heap, item, goals);
    access.world.budget.spend(bytes);
    Ok(true)
}

/// Adds to the bag's number, and fails unless both and their sum are integers of one word.
fn add_word(access: &mut Access, value: Cell) -> GoalResult {
    let so_far = access.world.bags.newest().and_then(|content| content.term().as_int());
    let value = value
        .as_int()
        .or_else(|| shortcut::word_value(&access.world.environment, &access.store.heap, value));
    let sum = so_far.zip(value).and_then(|(so_far, value)| so_far.checked_add(value));
    let Some(sum) = sum else { return Ok(false) };
    access.world.bags.set_constant(Cell::int(sum));
    Ok(true)
}

fn add_to_total(access: &mut Access, value: Cell) -> GoalResult {
    let Some(value) = access.store.heap.stored_number(value) else { return Ok(false) };
    let Some(total) = access.world.bags.total() else { return Ok(false) };
    total.add(&access.world.environment.cx, value.unrounded().clone())?;
    Ok(true)
}

fn close_total(access: &mut Access, sum: Cell) -> GoalResult {
    let Some(total) = access.world.bags.total() else { return Ok(false) };
    let value = total.value(&access.world.environment.cx)?;
    access.world.bags.close();
    access.unify_number(sum, value)
}

fn get(access: &mut Access, value: Cell) -> GoalResult {
    let Some(content) = access.world.bags.newest() else { return Ok(false) };
    let copy = access.store.restore(content);
    access.unify(value, copy)
}

fn close(access: &mut Access, value: Cell) -> GoalResult {
    access.reserve(
        access.world.bags.newest().map_or(0, |content| size_of_val(content.heap.cells())),
    )?;
    let unified = get(access, value);
    access.world.bags.close();
    unified
}

/// Like [`close`], but it gives the list of the constraints instead of posting them.
fn close_with_goals(access: &mut Access, value: Cell, list: Cell) -> GoalResult {
    let Some(content) = access.world.bags.newest() else { return Ok(false) };
    access.reserve(size_of_val(content.heap.cells()))?;
    let (copy, goals) = access.store.restore_plain(content);
    access.world.bags.close();
    Ok(access.unify(value, copy)? && access.unify(list, goals.unwrap_or(atom::NIL.into()))?)
}

/// Strips `Bound^` from a goal, and lists its variables that are neither bound so nor in the template.
fn free_variables(
    access: &mut Access,
    template: Cell,
    quantified: Cell,
    goal: Cell,
    free: Cell,
) -> GoalResult {
    let heap = &access.store.heap;
    access.reserve_copies(template, 2)?;
    access.reserve_copies(quantified, 2)?;
    let mut bound: FxHashSet<Cell> = heap.variables(template).into_iter().collect();
    let mut inner = quantified;
    let mut stripped = FxHashSet::default();
    while let Some([variables, rest]) = heap.unpack(inner, atom::CARET) {
        if !stripped.insert(inner) {
            return Err(Exception::cyclic());
        }
        bound.extend(heap.variables(variables));
        inner = rest;
    }
    let mut variables = heap.variables(inner);
    variables.retain(|variable| !bound.contains(variable));
    Ok(access.unify_list(free, &variables)? && access.unify(goal, inner)?)
}
