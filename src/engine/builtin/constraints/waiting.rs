//! Goals that wait for variables, and copies of terms with what waits for theirs.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::engine::code::ProcedureId;
use crate::term::{Cell, Snapshot};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Goals that wait",
    page: ManualPage::Libraries,
    clauses: include_str!("waiting.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("dif(Term, Other)", Native2(differ), "The two terms differ, now and whatever their variables become.",
        ["dif(X, 1), member(X, [1, 2])", "X = 2."]),
    library_row("freeze(X, Goal)", Prolog, "Calls Goal as soon as X is bound.",
        ["freeze(_N, X is _N + 1), _N = 2", "X = 3."]),
    library_row("frozen(X, Goal)", Prolog, "The conjunction of what is pending on X, or true.",
        ["frozen(_, X)", "X = true."]),
    library_row("when(Condition, Goal)", Prolog, "Calls Goal as soon as Condition holds: nonvar(X), ground(X) or ?=(X, Y), joined by commas and semicolons.",
        ["when(ground(_A + _B), X is _A + _B), _A = 1, _B = 2", "X = 3."]),
    library_row("?=(Term, Other)", Prolog, "No binding can change whether the two unify.",
        ["?=(a, b)", "true."]),
    library_row("copy_term(Term, Copy, Goals)", Native3(copy_with_goals), "A copy without constraints, and the goals that would put them on it.",
        ["\\+ \\+ (dif(_A, a), copy_term(_A, b, [dif(b, a)]))", "true."]),
    library_row("copy_term_nat(Term, Copy)", Native2(copy_plain), "A copy without constraints.",
        ["dif(_A, a), copy_term_nat(_A, a), _A = b", "true."]),
    internal("$suspend", 2, Native2(suspend)),
    internal("$unifier_variables", 3, Native3(unifier_variables)),
    internal("$first_variable", 2, Native2(first_variable)),
    internal("$pending", 2, Native2(pending)),
    internal("$erase_later", 2, Native2(erase_later)),
    internal("$wake", 1, Prolog),
    internal("$wake_once", 1, Prolog),
    internal("$try_unify", 3, Prolog),
    internal("$try_not_unifiable", 3, Prolog),
];

fn differ(access: &mut Access, left: Cell, right: Cell) -> GoalResult {
    let Some(variables) = access.store.unifier_variables(left, right) else { return Ok(true) };
    if variables.is_empty() {
        return Ok(false);
    }
    access.reserve_variables(variables.len())?;
    let goal =
        access.store.heap.compound(access.world.notation.atoms.intern("dif"), &[left, right]);
    access.store.suspend(goal, &variables);
    Ok(true)
}

/// Finishes a `retract/1` that has had to wake constraints first.
fn erase_later(access: &mut Access, procedure: Cell, identity: Cell) -> GoalResult {
    let procedure = access.count(procedure)? as ProcedureId;
    let identity = access.count(identity)? as u64;
    let clauses = access.world.database[procedure].clauses();
    let found = clauses.positions().find(|&position| clauses.identity(position) == identity);
    if let Some(position) = found {
        access.world.database.erase(procedure, position);
    }
    Ok(true)
}

fn suspend(access: &mut Access, goal: Cell, variables: Cell) -> GoalResult {
    let variables = access.items(variables)?;
    access.reserve_variables(variables.len())?;
    access.store.suspend(goal, &variables);
    Ok(true)
}

/// The list is empty if the two terms are identical, or do not unify.
fn unifier_variables(access: &mut Access, left: Cell, right: Cell, list: Cell) -> GoalResult {
    let variables = access.store.unifier_variables(left, right).unwrap_or_default();
    access.unify_list(list, &variables)
}

/// A list of the first variable in a term, which is empty if there is none.
fn first_variable(access: &mut Access, term: Cell, list: Cell) -> GoalResult {
    let first = access.store.heap.subterms(term).find(|part| part.is_var());
    access.unify_list(list, first.as_slice())
}

fn pending(access: &mut Access, term: Cell, list: Cell) -> GoalResult {
    match access.constraints_on(term)? {
        Some(goals) => access.unify(list, goals),
        None => access.unify_list(list, &[]),
    }
}

fn copy_plain(access: &mut Access, term: Cell, copy: Cell) -> GoalResult {
    access.reserve_copies(term, 2)?;
    let fresh = Snapshot::of(&access.store.heap, term).restore(&mut access.store.heap);
    access.unify(copy, fresh)
}

fn copy_with_goals(access: &mut Access, term: Cell, copy: Cell, list: Cell) -> GoalResult {
    let goals = access.constraints_on(term)?;
    let heap = &mut access.store.heap;
    let goals = goals.unwrap_or_else(|| heap.list(&[]));
    let [original, wanted] = [[term, goals], [copy, list]].map(|pair| heap.list(&pair));
    copy_plain(access, original, wanted)
}
