//! Labelling: the search that gives constrained variables their values. Its choice points are
//! those of the clauses in `search.pl`, and each step in between is native.

use crate::constraint::{ConstraintSolver, Extended, Interval, Variable};
use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::term::error::{Cause, Exception, Formal};
use crate::term::{Cell, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Searching with constraints",
    page: ManualPage::Libraries,
    clauses: include_str!("search.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("label(Variables)", Prolog, "Gives each variable each value that the constraints allow, from the left and upward.",
        ["findall(_N, (_N in 0..9, _N mod 4 #= 1, label([_N])), X)", "X = [1,5,9]."]),
    library_row("indomain(X)", Prolog, "Gives one variable each value that the constraints allow, upward.",
        ["findall(_N, (_N in 1..3, indomain(_N)), X)", "X = [1,2,3]."]),
    library_row("labeling(Options, Variables)", Prolog,
        "Like label. Options choose the next variable (leftmost, ff, ffc, min, max), the order of values (up, down) and the branching (step, enum, bisect); min(Expr) and max(Expr) give the best solutions first.",
        ["X in 0..9, once(labeling([max(X * (8 - X))], [X]))", "X = 4."]),
    internal("$finite_domains", 1, Native1(check_finite)),
    internal("$choose_variable", 4, Native4(choose_variable)),
    internal("$take_bound", 2, Native2(take_bound)),
    internal("$drop_bound", 2, Native2(drop_bound)),
    internal("$keep_half", 2, Native2(keep_half)),
];

fn check_finite(access: &mut Access, list: Cell) -> GoalResult {
    for (index, item) in access.items(list)?.into_iter().enumerate() {
        if !item.is_var() {
            access.extended(item)?;
        } else if access
            .open_integer(item)
            .is_none_or(|it| !access.store.solver().domain(it).is_finite())
        {
            let name = access.world.query.name_of(access.store, item).map(String::from);
            let cause = Cause::InfiniteDomain { name, index };
            return Err(Exception::from(Formal::Instantiation).because(cause));
        }
    }
    Ok(true)
}

impl Access<'_> {
    #[inline]
    fn open_integer(&self, term: Cell) -> Option<Variable> {
        self.store.attribute(term)?.integer
    }

    /// A variable, and its least value for the side `inf` or its greatest for `sup`.
    #[inline]
    fn bound_at(&self, term: Cell, side: Cell) -> Option<(Variable, Extended)> {
        let variable = self.open_integer(term)?;
        let Interval { low, high } = self.store.solver().domain(variable).bounds();
        Some((variable, if side == atom::INF.into() { low } else { high }))
    }

    /// The leftmost of the unbound items of a list for which `key` is least.
    #[inline]
    fn least_by<K: Ord>(
        &self,
        list: Cell,
        key: impl Fn(&ConstraintSolver, Variable) -> K,
    ) -> Option<Cell> {
        let mut best: Option<(K, Cell)> = None;
        self.store.heap.walk_list(list, |item| {
            if let Some(own) = self.open_integer(item).map(|it| key(self.store.solver(), it))
                && best.as_ref().is_none_or(|(least, _)| own < *least)
            {
                best = Some((own, item));
            }
        });
        best.map(|(_, item)| item)
    }
}

/// `open` is the list from its first unbound item on. Unless that is empty, `chosen` is the one to
/// branch on.
fn choose_variable(
    access: &mut Access,
    rule: Cell,
    list: Cell,
    open: Cell,
    chosen: Cell,
) -> GoalResult {
    let mut rest = list;
    let first = loop {
        match access.store.heap.unpack(rest, atom::DOT) {
            Some([item, _]) if item.is_var() => break item,
            Some([_, tail]) => rest = tail,
            None => return access.unify(open, rest),
        }
    };
    let best = match rule.as_atom() {
        Some(atom::FIRST_FAIL) => access.least_by(rest, |solver, it| solver.domain(it).size()),
        Some(atom::MOST_CONSTRAINED) => access.least_by(rest, |solver, it| {
            (solver.domain(it).size(), std::cmp::Reverse(solver.degree(it)))
        }),
        Some(atom::MIN) => access.least_by(rest, |solver, it| solver.domain(it).bounds().low),
        Some(atom::MAX) => {
            access.least_by(rest, |solver, it| std::cmp::Reverse(solver.domain(it).bounds().high))
        }
        _ => None,
    };
    Ok(access.unify(open, rest)? && access.unify(chosen, best.unwrap_or(first))?)
}

fn take_bound(access: &mut Access, term: Cell, side: Cell) -> GoalResult {
    let Some((variable, bound)) = access.bound_at(term, side) else { return Ok(false) };
    access.change_once(|solver| solver.assign(variable, bound))
}

fn drop_bound(access: &mut Access, term: Cell, side: Cell) -> GoalResult {
    let Some((variable, bound)) = access.bound_at(term, side) else { return Ok(false) };
    access.change_once(|solver| solver.remove(variable, bound))
}

fn keep_half(access: &mut Access, term: Cell, side: Cell) -> GoalResult {
    let Some(variable) = access.open_integer(term) else { return Ok(false) };
    let Interval { low, high } = access.store.solver().domain(variable).bounds();
    let middle = low.plus(&high).floor_div(&2.into());
    let half = if side == atom::INF.into() {
        Interval::at_most(middle)
    } else {
        Interval::at_least(middle.plus(&Extended::ONE))
    };
    access.change_once(|solver| solver.narrow(variable, half))
}
