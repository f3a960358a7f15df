//! Global variables, and other values that survive backtracking.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, ManualPage, Predicate, PredicateFamily, Solved, internal, library_row,
};
use crate::engine::world::TermStore;
use crate::engine::world::World;
use crate::term::error::{Exception, Type};
use crate::term::{Cell, atom};

pub static FAMILY: PredicateFamily = PredicateFamily {
    title: "Global variables",
    page: ManualPage::Libraries,
    clauses: include_str!("globals.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("nb_setval(Name, Value)", Prolog, "Keeps a copy of Value, past backtracking.",
        ["nb_setval(total, 5), nb_getval(total, X)", "X = 5."]),
    library_row("nb_getval(Name, Value)", Prolog, "The value that was kept.",
        ["nb_setval(total, f(1)), nb_getval(total, X)", "X = f(1)."]),
    library_row("nb_current(Name, Value)", Prolog, "The same, but it fails if there is none.",
        ["\\+ nb_current(unset, _)", "true."]),
    library_row("flag(Name, Old, New)", Prolog, "Gives a counter, which starts at 0, the value of New.",
        ["flag(calls, _N, _N + 2), flag(calls, X, 0)", "X = 2."]),
    library_row("nb_setarg(N, Term, Constant)", Native3(overwrite), "Replaces an argument, past backtracking, by an atom or a number that fits a machine word.",
        ["_T = n(0), ( nb_setarg(1, _T, 7), fail ; arg(1, _T, X) )", "X = 7."]),
    internal("$overwrite", 3, Native3(overwrite)),
    internal("$new_key", 1, Native1(|access, key| access.unify(key, Cell::int(access.world.calls as i64)))),
    internal("$keep", 2, Native2(keep)),
    internal("$kept", 2, Native2(|access, key, value| fetch(access, key, value, false))),
    internal("$take", 2, Native2(|access, key, value| fetch(access, key, value, true))),
];

/// A key that is a pair lasts for one query.
fn store_for(world: &mut World, key: Cell) -> &mut TermStore {
    if key.is(atom::MINUS, 2) { &mut world.scratch } else { &mut world.globals }
}

fn keep(access: &mut Access, key: Cell, value: Cell) -> Solved {
    let variant = access.variant(key)?;
    let value = access.snapshot(value)?;
    store_for(access.world, key).set(variant, value);
    Ok(true)
}

fn fetch(access: &mut Access, key: Cell, value: Cell, removes: bool) -> Solved {
    let variant = access.variant(key)?;
    let bytes = store_for(access.world, key).get(&variant).map_or(0, |found| found.heap.bytes());
    access.reserve(bytes)?;
    let store = store_for(access.world, key);
    let Some(found) = store.get(&variant) else { return Ok(false) };
    let copy = access.store.restore(found);
    if removes {
        store.remove(&variant);
    }
    access.unify(value, copy)
}

/// Anything but a constant would point into the part of the heap that backtracking frees.
fn overwrite(access: &mut Access, index: Cell, term: Cell, value: Cell) -> Solved {
    if !term.is_compound() || term.is(atom::STRING, 1) {
        return Err(Exception::expected(Type::Compound, term));
    }
    let value = access.store.heap.canonical(value);
    if !value.is_constant() {
        return Err(Exception::expected(Type::Atomic, value).because("nb_setarg/3 takes only an atom, or a number that fits a machine word; nb_setval/2 takes any term"));
    }
    let address = access.count(index)?.checked_sub(1).and_then(|index| term.arguments().nth(index));
    Ok(address.map(|address| access.store.heap[address] = value).is_some())
}
