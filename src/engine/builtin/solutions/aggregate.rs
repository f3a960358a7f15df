//! Aggregates, and sequences of solutions.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{ManualPage, Predicate, PredicateFamily, internal, library_row};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "aggregate and solution_sequences",
    page: ManualPage::Libraries,
    clauses: include_str!("aggregate.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("aggregate(Aggregate, Goal, Result)", Prolog, "Like aggregate_all, for each value of the free variables, as bagof has them.",
        ["aggregate(max(_N), member(_N, [1, 3, 2]), X)", "X = 3."]),
    library_row("aggregate(Aggregate, Key, Goal, Result)", Prolog, "Aggregates over the distinct values of Key, for each value of the free variables.",
        ["aggregate(sum(_N), _K, member(_K-_N, [a-1, a-1, b-1]), X)", "X = 2."]),
    library_row("aggregate_all(Aggregate, Key, Goal, Result)", Prolog, "Like aggregate_all, once for each Key.",
        ["aggregate_all(count, _N, member(_N, [1, 1, 2]), X)", "X = 2."]),
    internal("$item", 2, Prolog).reachable(),
    internal("$plain_solution", 3, Prolog).reachable(),
    library_row("foreach(Generator, Goal)", Prolog, "The conjunction of Goal for each solution of Generator.",
        ["foreach(member(_N, [1, 2]), X = same)", "X = same."]),
    library_row("findall(Template, Goal, List, Tail)", Prolog, "Like findall, with Tail after the items.",
        ["findall(_N, member(_N, [1, 2]), X, [3])", "X = [1,2,3]."]),
    library_row("findnsols(Count, Template, Goal, List)", Prolog, "The solutions, Count at a time.",
        ["findnsols(2, _N, between(1, inf, _N), X), !", "X = [1,2]."]),
    library_row("limit(Count, Goal)", Prolog, "The first Count solutions.",
        ["findall(_N, limit(3, between(1, inf, _N)), X)", "X = [1,2,3]."]),
    library_row("offset(Count, Goal)", Prolog, "The solutions after the first Count.",
        ["offset(2, between(1, 3, X))", "X = 3."]),
    library_row("call_nth(Goal, N)", Prolog, "The Nth solution.",
        ["call_nth(member(X, [a, b, c]), 2)", "X = b."]),
    library_row("distinct(Goal)", Prolog, "The solutions that differ, or with an argument before Goal, that differ in it.",
        ["findall(_N, distinct(member(_N, [1, 1, 2])), X)", "X = [1,2]."]).up_to(2),
    library_row("order_by(Keys, Goal)", Prolog, "The solutions, sorted by a list of asc(Key) and desc(Key).",
        ["findall(_N, order_by([desc(_N)], member(_N, [1, 3, 2])), X)", "X = [3,2,1]."]),
];
