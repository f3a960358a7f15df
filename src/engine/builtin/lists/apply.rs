//! The rest of `library(apply)`, and lambdas.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{ManualPage, Predicate, PredicateFamily, library_row};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "apply and yall",
    page: ManualPage::Libraries,
    clauses: include_str!("apply.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("partition(Goal, List, Kept, Others)", Prolog, "Divides the items by whether Goal succeeds.",
        ["partition(integer, [1, a], X, _)", "X = [1]."]),
    library_row("partition(Compare, List, Less, Equal, Greater)", Prolog, "Divides the items into three lists by the order that Compare gives.",
        ["partition([_A, _O] >> compare(_O, _A, 2), [1, 2, 3], _, _, X)", "X = [3]."]),
    library_row("convlist(Goal, List, Results)", Prolog, "Like maplist, leaving out the items for which Goal fails.",
        ["convlist([_A, _B] >> succ(_B, _A), [0, 5], X)", "X = [4]."]),
    library_row("scanl(Goal, List, Start, Values)", Prolog, "Like foldl, with every value on the way.",
        ["scanl(plus, [1, 2, 3], 0, X)", "X = [0,1,3,6]."]).up_to(6),
    library_row("apply(Goal, Arguments)", Prolog, "Calls Goal with a list of further arguments.",
        ["apply(plus(1), [2, X])", "X = 3."]),
    library_row(">>(Parameters, Body)", Prolog, "A lambda, copied for each call, but for the variables in Free/Parameters.",
        ["maplist([_A, _B] >> (_B is _A * _A), [1, 2, 3], X)", "X = [1,4,9]."]).up_to(9),
];
