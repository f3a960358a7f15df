//! Tabling. A tabled predicate's clauses are stored under another name, and the one clause under
//! its own name looks in the table before it calls them.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::checks::Checked;
use crate::engine::builtin::{
    Access, ManualPage, Predicate, PredicateFamily, Solved, internal, library_row,
};
use crate::engine::world::TermStore;
use crate::syntax::{ReadTerm, VariableNames, WriteOptions};
use crate::term::error::{Action, Exception, Formal, Object};
use crate::term::{Cell, Indicator, Snapshot, atom};

pub static FAMILY: PredicateFamily = PredicateFamily {
    title: "Tabling",
    page: ManualPage::Libraries,
    clauses: include_str!("tabling.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("table(Name/Arity)", Prolog, "Remembers the answers of each call. A call that depends on itself is an error.",
        [":- table once_only/1. once_only(1) :- write(ran). once_only(_), once_only(_)", "ran\ntrue."]),
    library_row("abolish_all_tables", Native0(forget_tables), "Forgets those answers.",
        ["abolish_all_tables", "true."]),
    internal("$table", 1, Native1(declare)),
    internal("$tabled", 2, Prolog).reachable(),
    internal("$look_up", 2, Native2(look_up)),
    internal("$store_answers", 2, Native2(store_answers)),
];

impl Access<'_> {
    /// The same for terms that differ only in their variables.
    pub fn variant_key(&self, term: Cell) -> Checked<String> {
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
    pub fn rename_if_tabled(&self, clause: &mut Snapshot) {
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

    pub fn snapshot(&self, term: Cell) -> Checked<Snapshot> {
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
