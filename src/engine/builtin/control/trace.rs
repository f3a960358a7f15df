//! The tracer.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::term::Cell;

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Tracing",
    page: ManualPage::Libraries,
    clauses: include_str!("trace.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("trace", Native0(|access| set_tracing(access, true)), "Shows the calls, exits, retries, failures and each is of your queries, on standard error.",
        ["trace, notrace", "true."]),
    library_row("notrace", Native0(|access| set_tracing(access, false)), "Stops tracing queries.",
        ["notrace", "true."]),
    internal("$trace", 1, Prolog).reachable(),
    internal("$is_tracing", 0, Native0(|access| Ok(access.world.settings.is_tracing))),
    internal("$is_users", 1, Native1(|access, goal| Ok(goal.indicator().and_then(|found| access.world.database.user_procedure(found)).is_some()))),
    internal("$cut_to", 1, Native1(cut_to)),
];

fn set_tracing(access: &mut Access, is_on: bool) -> GoalResult {
    access.world.settings.is_tracing = is_on;
    Ok(true)
}

fn cut_to(access: &mut Access, count: Cell) -> GoalResult {
    access.store.cut(access.count(count)?);
    access.world.budget.call_for_checkpoint();
    Ok(true)
}
