//! Tabling. A tabled predicate's clauses are stored under another name, and the one clause under
//! its own name looks in the table before it calls them.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::engine::world::{TableEntry, TableKey};
use crate::syntax::{ReadTerm, WriteOptions};
use crate::term::error::{Action, Cause, Exception, Object};
use crate::term::{Atom, Cell, Indicator, Snapshot, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Tabling",
    page: ManualPage::Libraries,
    clauses: include_str!("tabling.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("table(Name/Arity)", Prolog, "Remembers the answers of each call. A call that depends on itself is an error.",
        [":- table once_only/1. once_only(1) :- write(ran). once_only(_), once_only(_)", "ran\ntrue."]),
    library_row("abolish_all_tables", Native0(forget_tables), "Forgets the answers that tabled predicates have remembered.",
        ["abolish_all_tables", "true."]),
    internal("$table", 1, Native1(declare)),
    internal("$tabled", 2, Prolog).reachable(),
    internal("$look_up", 2, Native2(look_up)),
    internal("$attribute_count", 1, Native1(|access, count| access.unify(count, access.store.attribute_count()))),
    internal("$bag_add_answer", 2, Native2(add_answer)),
    internal("$complete_table", 2, Native2(complete)),
    internal("$abandon_table", 1, Native1(abandon)),
];

impl Access<'_> {
    fn untabled_name(&self, indicator: Indicator) -> String {
        format!("{} tabled", self.world.notation.atoms.name(indicator.name))
    }

    #[cfg(feature = "playground")]
    pub fn is_tabled(&self, indicator: Indicator) -> bool {
        self.name_of_tabled_clauses(indicator).is_some()
    }

    fn name_of_tabled_clauses(&self, own: Indicator) -> Option<Atom> {
        let name = self.world.notation.atoms.find(&self.untabled_name(own))?;
        self.world.database.user_procedure(Indicator { name, ..own }).map(|_| name)
    }

    /// Gives a clause of a tabled predicate its other name.
    pub fn rename_if_tabled(&self, clause: &mut Snapshot) {
        if !self.world.tables.is_in_use() {
            return;
        }
        let address =
            if clause.term().is(atom::NECK, 2) { clause.term().address() } else { clause.root };
        let head = clause.heap.get(address);
        if let Some(name) = head.indicator().and_then(|own| self.name_of_tabled_clauses(own)) {
            clause.heap[address] = if head.is_compound() {
                Cell::compound(name, head.arity(), head.address())
            } else {
                name.into()
            };
        }
    }
}

fn declare(access: &mut Access, indicator: Cell) -> GoalResult {
    let own = access.predicate_indicator(indicator)?;
    let name = access.untabled_name(own);
    let other = Indicator { name: access.world.notation.atoms.intern(&name), ..own };
    let database = &access.world.database;
    if database.user_procedure(other).is_some() {
        return Ok(true);
    }
    if access.definable(own)?.is_some_and(|id| !database[id].clauses().is_empty()) {
        return Err(Exception::permission_error(Action::Modify, Object::Procedure, own)
            .because(Cause::TableAfterClauses));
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
    access.world.tables.note_declaration();
    Ok(true)
}

fn forget_tables(access: &mut Access) -> GoalResult {
    access.world.tables.forget_answers();
    Ok(true)
}

/// Gives the list of a call's answers, or binds the goal to its only one and gives `answered`. If there
/// is no list yet, this marks the call as running, and gives the number by which it is to be completed.
fn look_up(access: &mut Access, goal: Cell, found: Cell) -> GoalResult {
    let variant = access.variant(goal)?;
    let cx = access.cx();
    let key = TableKey {
        goal: variant,
        dialect: cx.dialect,
        arithmetic: cx.arithmetic,
        prefers_rationals: cx.prefers_rationals,
        precision: cx.precision,
        rounding: cx.rounding,
        rounds_results: cx.arithmetic.rounds_answers() && access.world.evaluator.depth() == 0,
        shadowing: access.world.evaluator.shadowing_serial(),
    };
    match access.world.tables.get(&key) {
        Some(TableEntry::Complete(answers)) => {
            access.reserve(answers.heap.bytes())?;
            let copy = access.store.restore(answers);
            match access.store.heap.unpack(copy, atom::DOT) {
                Some([only, others])
                    if others == atom::NIL.into() && !only.is(atom::CONDITIONAL, 2) =>
                {
                    Ok(bind_variables(access, goal, only) && access.unify(found, atom::ANSWERED)?)
                }
                _ => access.unify(found, copy),
            }
        }
        Some(TableEntry::Running) => {
            let call = access
                .writer()
                .to_string(goal, WriteOptions { brief: Some(60), ..WriteOptions::QUOTED })?;
            Err(Exception::permission_error(Action::Access, Object::Procedure, goal)
                .because(Cause::TabledCycle(call)))
        }
        None => {
            access.reserve(2 * key.goal.bytes())?;
            let depth = access.world.tables.depth();
            access.world.tables.start(key);
            access.unify(found, depth)
        }
    }
}

/// Unifies the variables of a goal, in their order, with the items of a list.
fn bind_variables(access: &mut Access, goal: Cell, mut values: Cell) -> bool {
    let store = &mut *access.store;
    store.heap.variables(goal).into_iter().all(|variable| {
        store.heap.unpack(values, atom::DOT).is_some_and(|[value, rest]| {
            values = rest;
            store.unify(variable, value)
        })
    })
}

/// Adds the values of a call's variables to the bag. If constraints are pending, the answer is
/// `'$conditional'(Values, Goals)`, so that they are posted only where that answer is used.
fn add_answer(access: &mut Access, values: Cell, older: Cell) -> GoalResult {
    access.reserve_copies(values, 1)?;
    let older = access.count(older)?;
    let answer = match access.world.constraints_since(access.store, values, older)? {
        Some(goals) => access.store.heap.compound(atom::CONDITIONAL, &[values, goals]),
        None => values,
    };
    let bytes = access.world.bags.add(&access.store.heap, answer, None);
    access.world.budget.spend(bytes);
    Ok(true)
}

/// Stores the answers of the running call with this number.
fn complete(access: &mut Access, depth: Cell, answers: Cell) -> GoalResult {
    let answers = access.snapshot(answers)?;
    access.world.tables.complete(access.count(depth)?, answers);
    Ok(true)
}

fn abandon(access: &mut Access, depth: Cell) -> GoalResult {
    access.world.tables.abandon(access.count(depth)?);
    Ok(true)
}
