//! Goals that wait for variables, and copies of terms with what waits for theirs.

use rustc_hash::FxHashSet;

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::engine::code::ProcedureId;
use crate::term::error::{Domain, Exception, Formal};
use crate::term::{Cell, Snapshot, atom};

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
    internal("$differ_in", 2, Native2(differ_in)),
    internal("$check_condition", 1, Native1(check_condition)),
    internal("$pending", 2, Native2(pending)),
    internal("$erase_later", 2, Native2(erase_later)),
    internal("$wake", 1, Prolog),
    internal("$wake_once", 1, Prolog),
    internal("$try_unify", 3, Prolog),
    internal("$try_not_unifiable", 3, Prolog),
];

fn differ(access: &mut Access, left: Cell, right: Cell) -> GoalResult {
    let heap = &mut access.store.heap;
    let goal = heap.compound(atom::DIF, &[left, right]);
    let pairs = heap.compound(atom::PAIRS, &[left, right, atom::NIL.into()]);
    differ_in(access, pairs, goal)
}

/// The two sides of one of the pairs differ. They are a chain of `'$pairs'(Left, Right, Later)`, and
/// are what is left of the `dif/2` in `goal`. Only the first pair that is still open is watched.
fn differ_in(access: &mut Access, mut pairs: Cell, goal: Cell) -> GoalResult {
    /// Up to this many bindings are watched together, so that any of them can settle the matter.
    const FEW_BINDINGS: usize = 8;
    while let Some([left, right, mut later]) = access.store.heap.unpack(pairs, atom::PAIRS) {
        let Some(bindings) = access.store.unifier(left, right) else { return Ok(true) };
        access.reserve(2 * bindings.len() * size_of::<[Cell; 3]>())?;
        if (1..=FEW_BINDINGS).contains(&bindings.len()) {
            let heap = &mut access.store.heap;
            let variables = variables_among(&bindings);
            let [left, right] = match bindings[..] {
                [only] => only,
                _ => [0, 1]
                    .map(|side| heap.list(&Vec::from_iter(bindings.iter().map(|it| it[side])))),
            };
            let rest = heap.compound(atom::PAIRS, &[left, right, later]);
            let waiting = heap.compound(atom::REST_OF, &[goal, rest]);
            access.reserve_variables(variables.len())?;
            access.store.suspend(waiting, &variables);
            return Ok(true);
        }
        for &[variable, value] in bindings.iter().rev() {
            later = access.store.heap.compound(atom::PAIRS, &[variable, value, later]);
        }
        pairs = later;
        access.cx().poll()?;
    }
    Ok(false)
}

/// The variables that some bindings bind, or bind others to.
fn variables_among(bindings: &[[Cell; 2]]) -> Vec<Cell> {
    bindings.as_flattened().iter().copied().filter(|cell| cell.is_var()).collect()
}

/// Raises the error for a term that is no condition of `when/2`.
fn check_condition(access: &mut Access, condition: Cell) -> GoalResult {
    let heap = &access.store.heap;
    let mut checked = FxHashSet::default();
    let mut enclosing = FxHashSet::default();
    let mut pending = vec![condition];
    while let Some(&part) = pending.last() {
        let joins = part.is(atom::COMMA, 2) || part.is(atom::SEMICOLON, 2);
        if joins && !checked.contains(&part) && enclosing.insert(part) {
            if heap.args(part).any(|inner| enclosing.contains(&inner)) {
                return Err(Exception::cyclic());
            }
            pending.extend(heap.args(part).rev());
            continue;
        }
        pending.pop();
        if joins {
            enclosing.remove(&part);
            checked.insert(part);
        } else if part.is_var() {
            return Err(Formal::Instantiation.into());
        } else if !matches!(
            (access.name_of(part), part.arity()),
            ("nonvar" | "ground", 1) | ("?=", 2)
        ) {
            return Err(Exception::domain_error(Domain::WhenCondition, part));
        }
    }
    Ok(true)
}

/// Finishes a `retract/1` that has had to wake constraints first.
fn erase_later(access: &mut Access, procedure: Cell, identity: Cell) -> GoalResult {
    let procedure = access.count(procedure)? as ProcedureId;
    let identity = access.count(identity)? as u64;
    if let Some(position) = access.world.database[procedure].clauses().position_of(identity) {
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
    let bindings = access.store.unifier(left, right).unwrap_or_default();
    access.unify_list(list, &variables_among(&bindings))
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
