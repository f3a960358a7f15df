//! Tabling and global variables. A tabled predicate's clauses go under another name, and one clause
//! under its own looks in the table first.

use super::entry;
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::checks::Checked;
use crate::engine::builtin::{Access, Library, Predicate, Solved, internal};
use crate::engine::world::TermStore;
use crate::syntax::{ReadTerm, VariableNames, WriteOptions};
use crate::term::error::{Action, Exception, Formal, Object, Type};
use crate::term::{Cell, Indicator, Snapshot, atom};

static TABLING_LIBRARY: Library = Library { name: "tabling", text: include_str!("tabling.pl") };

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    entry("table(Name/Arity)", Prolog(&TABLING_LIBRARY), "Remembers the answers of each call. A call that depends on itself is an error.",
        [":- table once_only/1. once_only(1) :- write(ran). once_only(_), once_only(_)", "ran\ntrue."]),
    entry("abolish_all_tables", Native0(forget_tables), "Forgets those answers.",
        ["abolish_all_tables", "true."]),
    internal("$table", 1, Native1(declare)),
    internal("$tabled", 2, Prolog(&TABLING_LIBRARY)).reachable(),
    internal("$look_up", 2, Native2(look_up)),
    internal("$store_answers", 2, Native2(store_answers)),
    entry("nb_setval(Name, Value)", Prolog(&TABLING_LIBRARY), "Keeps a copy of Value, past backtracking.",
        ["nb_setval(total, 5), nb_getval(total, X)", "X = 5."]),
    entry("nb_getval(Name, Value)", Prolog(&TABLING_LIBRARY), "The value that was kept.",
        ["nb_setval(total, f(1)), nb_getval(total, X)", "X = f(1)."]),
    entry("nb_current(Name, Value)", Prolog(&TABLING_LIBRARY), "The same, but it fails if there is none.",
        ["\\+ nb_current(unset, _)", "true."]),
    entry("flag(Name, Old, New)", Prolog(&TABLING_LIBRARY), "Gives a counter, which starts at 0, the value of New.",
        ["flag(calls, _N, _N + 2), flag(calls, X, 0)", "X = 2."]),
    entry("nb_setarg(N, Term, Constant)", Native3(overwrite), "Replaces an argument, past backtracking, by an atom or a number that fits a machine word.",
        ["_T = n(0), ( nb_setarg(1, _T, 7), fail ; arg(1, _T, X) )", "X = 7."]),
    internal("$overwrite", 3, Native3(overwrite)),
    internal("$new_key", 1, Native1(|access, key| access.unify(key, Cell::int(access.world.calls as i64)))),
    internal("$keep", 2, Native2(keep)),
    internal("$kept", 2, Native2(|access, key, value| fetch(access, key, value, false))),
    internal("$take", 2, Native2(|access, key, value| fetch(access, key, value, true))),
];

impl Access<'_> {
    /// The same for terms that differ only in their variables.
    pub(super) fn variant_key(&self, term: Cell) -> Checked<String> {
        let names: VariableNames = self
            .store
            .heap
            .variables(term)
            .into_iter()
            .zip(0..)
            .map(|(variable, n)| (variable, format!("_{n}")))
            .collect();
        let names = Some(&names).filter(|names| !names.is_empty());
        self.writer().to_string(term, WriteOptions { names, ..WriteOptions::CANONICAL })
    }

    fn untabled_name(&self, indicator: Indicator) -> String {
        format!("{} tabled", self.world.notation.atoms.name(indicator.name))
    }

    /// Gives a clause of a tabled predicate its other name.
    pub(in crate::engine::builtin) fn rename_if_tabled(&self, clause: &mut Snapshot) {
        let address =
            if clause.term().is(atom::NECK, 2) { clause.term().address() } else { clause.root };
        let head = clause.heap.get(address);
        let renamed = head.indicator().filter(|_| self.world.has_tables).and_then(|own| {
            let name = self.world.notation.atoms.find(&self.untabled_name(own))?;
            self.world.database.user_procedure(Indicator { name, ..own }).map(|_| name)
        });
        if let Some(name) = renamed {
            clause.heap[address] = if head.is_compound() {
                Cell::compound(name, head.arity(), head.address())
            } else {
                name.into()
            };
        }
    }

    fn snapshot(&self, term: Cell) -> Checked<Snapshot> {
        let snapshot = Snapshot::of(&self.store.heap, term);
        self.world.reserve_permanently(self.store, snapshot.heap.bytes()).map(|()| snapshot)
    }
}

fn declare(access: &mut Access, indicator: Cell) -> Solved {
    let own = access.predicate_indicator(indicator)?;
    let name = access.untabled_name(own);
    let other = Indicator { name: access.world.notation.atoms.intern(&name), ..own };
    let database = &access.world.database;
    if database.user_procedure(other).is_some() {
        return Ok(true);
    }
    if access.definable(own)?.is_some_and(|id| !database[id].clauses().is_empty()) {
        return Err(Exception::permission_error(Action::Modify, Object::Procedure, own)
            .because("table must come before the clauses"));
    }
    let mut read = ReadTerm::default();
    let heap = &mut read.term.heap;
    let arguments: Vec<Cell> = (0..own.arity).map(|_| heap.new_var()).collect();
    let [head, inner] = [own, other].map(|indicator| heap.compound(indicator.name, &arguments));
    let body = heap.compound(access.world.notation.atoms.intern("$tabled"), &[head, inner]);
    let clause = heap.compound(atom::NECK, &[head, body]);
    read.term.root = heap.push(clause);
    access.add_read_clause(&mut read).map_err(|(exception, _)| exception)?;
    access.declare(other);
    access.world.has_tables = true;
    Ok(true)
}

fn forget_tables(access: &mut Access) -> Solved {
    access.world.tables = TermStore::default();
    Ok(true)
}

/// Gives the answers of a call. If it has none yet, this marks it as running, and fails.
fn look_up(access: &mut Access, goal: Cell, answers: Cell) -> Solved {
    let key = access.variant_key(goal)?;
    match access.world.tables.get(&key) {
        Some(Some(found)) => {
            let copy = found.restore(&mut access.store.heap);
            access.unify(answers, copy)
        }
        Some(None) => {
            let call = access
                .writer()
                .to_string(goal, WriteOptions { brief: Some(60), ..WriteOptions::QUOTED })?;
            let why = format!(
                "the tabled call {call} depends on itself, which quorem's tables cannot resolve"
            );
            Err(Exception::from(Formal::Permission(Action::Access, Object::Procedure, goal.into()))
                .because(why))
        }
        None => {
            access.world.tables.set(&key, None);
            Ok(false)
        }
    }
}

/// With unbound answers, the call is no longer running and has none.
fn store_answers(access: &mut Access, goal: Cell, answers: Cell) -> Solved {
    let key = access.variant_key(goal)?;
    access.world.tables.remove(&key);
    if !answers.is_var() {
        let answers = access.snapshot(answers)?;
        access.world.tables.set(&key, Some(answers));
    }
    Ok(true)
}

/// A key that is a pair lasts for one query.
fn store_for<'a>(access: &'a mut Access, key: Cell) -> &'a mut TermStore {
    if key.is(atom::MINUS, 2) { &mut access.world.scratch } else { &mut access.world.globals }
}

fn keep(access: &mut Access, key: Cell, value: Cell) -> Solved {
    let (text, value) = (access.variant_key(key)?, access.snapshot(value)?);
    store_for(access, key).set(&text, Some(value));
    Ok(true)
}

fn fetch(access: &mut Access, key: Cell, value: Cell, removes: bool) -> Solved {
    let text = access.variant_key(key)?;
    let Some(Some(found)) = store_for(access, key).get(&text).cloned() else { return Ok(false) };
    if removes {
        store_for(access, key).remove(&text);
    }
    let copy = found.restore(&mut access.store.heap);
    access.unify(value, copy)
}

/// Anything but a constant would point into the part of the heap that backtracking frees.
fn overwrite(access: &mut Access, index: Cell, term: Cell, value: Cell) -> Solved {
    if !term.is_compound() || term.is(atom::STRING, 1) {
        return Err(Exception::expected(Type::Compound, term));
    }
    if !value.is_constant() {
        return Err(Exception::expected(Type::Atomic, value).because("nb_setarg/3 takes only an atom, or a number that fits a machine word; nb_setval/2 takes any term"));
    }
    let address = access.count(index)?.checked_sub(1).and_then(|index| term.arguments().nth(index));
    Ok(address.map(|address| access.store.heap[address] = value).is_some())
}
