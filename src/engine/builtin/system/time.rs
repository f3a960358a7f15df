//! Clocks and counts.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{ManualPage, Predicate, PredicateFamily, library_row};
use crate::eval::clock;
use crate::term::Cell;

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Time",
    page: ManualPage::Libraries,
    clauses: include_str!("time.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("get_time(Seconds)", Native1(|access, now| access.unify(now, Cell::float(clock::now()))), "The time since 1970, as a float.",
        ["get_time(_T), float(_T)", "true."]),
    library_row("statistics(Key, Value)", Prolog, "cputime, inferences, or runtime, walltime and process_cputime.",
        ["statistics(runtime, [_Total, _]), integer(_Total)", "true."]),
];
