//! Global variables, arguments that are changed in place, and values that survive backtracking.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::engine::vm::Global;
use crate::term::error::{Cause, Exception, Formal, Object, Type};
use crate::term::{Cell, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Global variables",
    page: ManualPage::Libraries,
    clauses: include_str!("globals.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("nb_setval(Name, Value)", Native2(set_for_good), "Keeps a copy of Value, past backtracking.",
        ["nb_setval(total, 5), nb_getval(total, X)", "X = 5."]),
    library_row("nb_getval(Name, Value)", Native2(get), "The value that nb_setval has kept under Name.",
        ["nb_setval(total, f(1)), nb_getval(total, X)", "X = f(1)."]),
    library_row("nb_current(Name, Value)", Native2(|access, name, value| current(access, name)?.map_or(Ok(false), |found| access.unify(value, found))), "The value kept under Name, or failure if there is none.",
        ["\\+ nb_current(unset, _)", "true."]),
    library_row("b_setval(Name, Value)", Native2(set_until_backtracking), "Keeps Value itself, until backtracking.",
        ["b_setval(total, 1), ( b_setval(total, 2), fail ; b_getval(total, X) )", "X = 1."]),
    library_row("b_getval(Name, Value)", Native2(get), "The value that b_setval or nb_setval has kept under Name.",
        ["b_setval(total, 5), b_getval(total, X)", "X = 5."]),
    library_row("setarg(N, Term, Value)", Native3(set_argument), "Replaces an argument, until backtracking.",
        ["X = f(1), setarg(1, X, 2)", "X = f(2)."]),
    library_row("flag(Name, Old, New)", Prolog, "Gives a counter, which starts at 0, the value of New.",
        ["flag(calls, _N, _N + 2), flag(calls, X, 0)", "X = 2."]),
    library_row("nb_setarg(N, Term, Constant)", Native3(overwrite_for_good), "Replaces an argument, past backtracking, by an atom or a number that fits a machine word.",
        ["_T = n(0), ( nb_setarg(1, _T, 7), fail ; arg(1, _T, X) )", "X = 7."]),
    internal("$overwrite", 3, Native3(overwrite)),
    internal("$new_key", 1, Native1(|access, key| access.unify(key, Cell::int(access.world.budget.calls() as i64)))),
    internal("$keep", 2, Native2(keep)),
    internal("$kept", 2, Native2(|access, key, value| fetch(access, key, value, false))),
    internal("$take", 2, Native2(|access, key, value| fetch(access, key, value, true))),
];

fn keep(access: &mut Access, key: Cell, value: Cell) -> GoalResult {
    let variant = access.variant(key)?;
    let value = access.snapshot(value)?;
    access.world.globals.store_for(key).set(variant, value);
    Ok(true)
}

fn fetch(access: &mut Access, key: Cell, value: Cell, removes: bool) -> GoalResult {
    let variant = access.variant(key)?;
    let bytes =
        access.world.globals.store_for(key).get(&variant).map_or(0, |found| found.heap.bytes());
    access.reserve(bytes)?;
    let store = access.world.globals.store_for(key);
    let Some(found) = store.get(&variant) else { return Ok(false) };
    let copy = access.store.restore(found);
    if removes {
        store.remove(&variant);
    }
    access.unify(value, copy)
}

/// The value of a global variable. A compound is copied to the heap just once, so that a program
/// can change it in place, and need not pay for a large one each time.
fn current(access: &mut Access, name: Cell) -> Result<Option<Cell>, Exception> {
    let version = version(access, name)?;
    let on_heap = access.store.globals().find(|global| global.name == name);
    if let Some(global) = on_heap.filter(|global| global.version == version) {
        return Ok(Some(global.value));
    }
    let key = access.variant(name)?;
    let Some(stored) = access.world.globals.variables().get(&key) else { return Ok(None) };
    access.reserve(stored.heap.bytes())?;
    let value = access.store.restore(stored);
    if value.is_compound() {
        access.store.set_global(Global { name, value, version, is_copy: true });
    }
    Ok(Some(value))
}

fn version(access: &Access, name: Cell) -> Result<i64, Exception> {
    Ok(access.world.globals.version(access.atom(name)?))
}

fn get(access: &mut Access, name: Cell, value: Cell) -> GoalResult {
    let found = current(access, name)?.ok_or(Formal::Existence(Object::Variable, name.into()))?;
    access.unify(value, found)
}

fn set_for_good(access: &mut Access, name: Cell, value: Cell) -> GoalResult {
    let atom = access.atom(name)?;
    keep(access, name, value)?;
    access.world.globals.increment_version(atom);
    Ok(true)
}

fn set_until_backtracking(access: &mut Access, name: Cell, value: Cell) -> GoalResult {
    let version = version(access, name)?;
    access.store.set_global(Global { name, value, version, is_copy: false });
    Ok(true)
}

fn argument_address(access: &Access, index: Cell, term: Cell) -> Result<Option<usize>, Exception> {
    if !term.is_compound() || term.is(atom::STRING, 1) {
        return Err(Exception::expected(Type::Compound, term));
    }
    Ok(access.count(index)?.checked_sub(1).and_then(|index| term.arguments().nth(index)))
}

fn set_argument(access: &mut Access, index: Cell, term: Cell, value: Cell) -> GoalResult {
    let Some(address) = argument_address(access, index, term)? else { return Ok(false) };
    let old = access.store.heap[address];
    // An unbound variable lives in this very cell, and goals may be waiting for it.
    if old.is_var() && old.address() == address {
        return access.unify(old, value);
    }
    access.store.replace(address, value);
    Ok(true)
}

/// Anything but a constant would point into the part of the heap that backtracking frees.
fn overwrite(access: &mut Access, index: Cell, term: Cell, value: Cell) -> GoalResult {
    let address = argument_address(access, index, term)?;
    let value = access.store.heap.canonical(value);
    if !value.is_constant() {
        return Err(Exception::expected(Type::Atomic, value).because(Cause::NotAConstant));
    }
    Ok(address.map(|address| access.store.heap[address] = value).is_some())
}

/// If the term is the copy of a global variable's value, the stored value changes too.
fn overwrite_for_good(access: &mut Access, index: Cell, term: Cell, value: Cell) -> GoalResult {
    if !overwrite(access, index, term, value)? {
        return Ok(false);
    }
    let owner = access.store.globals().find(|global| global.is_copy && global.value == term);
    if let Some(Global { name, version: copied, .. }) = owner
        && copied == version(access, name)?
    {
        let key = access.variant(name)?;
        let index = access.count(index)? - 1;
        access.world.globals.store_for(name).set_argument(
            &key,
            index,
            access.store.heap.arg(term, index),
        );
    }
    Ok(true)
}
