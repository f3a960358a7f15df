//! Adding, removing and inspecting clauses.

use super::listing;
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::checks::callable;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, row,
};
use crate::engine::code::SearchPurpose;
use crate::engine::database::Declaration;
use crate::engine::world::Request;
use crate::eval::Provenance;
use crate::term::error::{Action, Exception, Object, Type};
use crate::term::{Cell, Extent, Snapshot, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Clauses",
    page: ManualPage::Reference,
    clauses: include_str!("clauses.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("assertz", 1, "assertz(Clause)", Native1(|access, clause| access.assert(clause, false)),
        "Adds a clause after the others.", ["assertz(rate(0d0.19)), rate(X)", "X = 0d0.19."]).iso().command(),
    row("asserta", 1, "asserta(Clause)", Native1(|access, clause| access.assert(clause, true)),
        "Adds a clause before the others.", ["asserta(n(1)), asserta(n(2)), once(n(X))", "X = 2."]).iso().command(),
    row("assert", 1, "assert(Clause)", Native1(|access, clause| access.assert(clause, false)),
        "Another name for assertz.", ["assert((half(X, Y) :- Y is X / 2)), Z is half(3)", "Z = 1.5."]).command(),
    row("retract", 1, "retract(Clause)", Prolog,
        "Removes a clause that unifies with Clause, and on backtracking the next.", ["assertz(n(1)), retract(n(X))", "X = 1."]).iso().command(),
    row("retractall", 1, "retractall(Head)", Prolog,
        "Removes every clause whose head unifies with Head.", ["assertz(n(1)), retractall(n(_)), n(X)", "false."]).iso().command(),
    internal("$may_erase", 3, Native3(may_erase)),
    internal("$erase", 2, Search(SearchPurpose::Erase)),
    internal("$make_dynamic", 1, Native1(|access, head| access.make_dynamic(callable(head)?).map(|_| true))),
    internal("$may_show", 2, Native2(may_show)),
    internal("$clause", 2, Search(SearchPurpose::Show)),
    row("abolish", 1, "abolish(Name/Arity)", Native1(abolish), "Removes a dynamic predicate altogether.",
        ["assertz(n(1)), abolish(n/1), catch(n(_), error(E, _), true)", "E = existence_error(procedure,n/1)."]).iso().command(),
    row("clause", 2, "clause(Head, Body)", Prolog, "Head :- Body is one of your clauses.",
        ["assertz((big(_N) :- _N > 9)), clause(big(5), Body)", "Body = (5>9)."]).iso().command(),
    row("dynamic", 1, "dynamic(Name/Arity)", Native1(|access, names| declare(access, names, |declared| declared.dynamic = true)),
        "Declares predicates that may have no clauses and may be changed.", ["dynamic(seen/1), seen(X)", "false."]).command(),
    row("discontiguous", 1, "discontiguous(Name/Arity)", Native1(|access, names| declare(access, names, |declared| declared.discontiguous = true)),
        "Declares that a predicate's clauses need not stand together.", ["discontiguous(rate/2)", "true."]).command(),
    row("initialization", 1, "initialization(Goal)", Native1(initialization),
        "Runs Goal once the file or script has been read.", [":- initialization(writeln(last)). writeln(first)", "first\ntrue.\nlast"]).command(),
    row("initialization", 2, "initialization(Goal, main)", Prolog,
        "Like initialization(Goal), and then halts.", [":- initialization(writeln(done), main)", "done"]).command(),
    row("portray_clause", 1, "portray_clause(Term)", Native1(listing::one),
        "Writes a term as listing would.", ["portray_clause([1, 2])", "[1, 2].\ntrue."]).extension(),
    row("listing", 0, "listing", Native0(listing::all), "Prints all your clauses.", ["two(X) :- X is 1 + 1. listing", "two(X) :-\n    X is 1+1.\n\ntrue."]).command(),
    row("listing", 1, "listing(Name)", Native1(listing::some), "Prints the clauses of Name or Name/Arity.",
        ["assertz(n(1)), listing(n)", ":- dynamic n/1.\n\nn(1).\n\ntrue."]).command(),
];

/// Changes the declaration of each predicate in an indicator, or in a list or conjunction of them.
fn declare(access: &mut Access, indicators: Cell, change: fn(&mut Declaration)) -> GoalResult {
    let free_bytes = access.world.free_bytes(access.store);
    if !matches!(access.store.heap.extent(indicators), Extent::Finite(nodes) if nodes < free_bytes)
    {
        return Err(Exception::type_error(Type::PredicateIndicator, indicators));
    }
    let mut pending = vec![indicators];
    while let Some(term) = pending.pop() {
        if term.is(atom::COMMA, 2) || term.is(atom::DOT, 2) {
            pending.extend(access.store.heap.args(term).rev());
        } else if term != atom::NIL.into() {
            let indicator = access.predicate_indicator(term)?;
            access.definable(indicator)?;
            let id = access.declare(indicator);
            change(access.world.database.declare(id, access.world.loading.origin()));
        }
    }
    Ok(true)
}

/// Takes a clause apart, if its predicate may be changed.
fn may_erase(access: &mut Access, clause: Cell, head: Cell, body: Cell) -> GoalResult {
    let [its_head, its_body] = access.store.heap.head_and_body(clause);
    access.modifiable(callable(its_head)?)?;
    Ok(access.unify(head, its_head)? && access.unify(body, its_body)?)
}

fn may_show(access: &mut Access, head: Cell, body: Cell) -> GoalResult {
    let indicator = callable(head)?;
    let is_private =
        || access.builtin(indicator).is_some_and(|row| row.provenance != Provenance::Extension);
    match access.world.database.user_procedure(indicator) {
        _ if body.is_number() => Err(Exception::type_error(Type::Callable, body)),
        None if is_private() => {
            Err(Exception::permission_error(Action::Access, Object::PrivateProcedure, indicator))
        }
        found => Ok(found.is_some()),
    }
}

fn abolish(access: &mut Access, indicator: Cell) -> GoalResult {
    let found = access.modifiable(access.predicate_indicator(indicator)?)?;
    if let Some(id) = found {
        access.world.database.undefine(id);
    }
    Ok(true)
}

fn initialization(access: &mut Access, goal: Cell) -> GoalResult {
    callable(goal)?;
    access.world.reserve_for_code(access.store, &access.store.heap, goal)?;
    access.ask(Request::Defer(Snapshot::of(&access.store.heap, goal)))
}
