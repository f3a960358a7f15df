//! Random numbers and choices.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{ManualPage, Predicate, PredicateFamily, library_row};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "random",
    page: ManualPage::Libraries,
    clauses: include_str!("random.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("random(Float)", Prolog, "A random float between 0 and 1.",
        ["random(_R), _R < 1", "true."]),
    library_row("random(Low, High, Number)", Prolog, "From Low up to, but not, High; an integer if both are.",
        ["random(3, 4, X)", "X = 3."]),
    library_row("random_between(Low, High, Integer)", Prolog, "From Low to High.",
        ["random_between(3, 3, X)", "X = 3."]),
    library_row("random_member(Item, List)", Prolog, "A random item.",
        ["random_member(X, [a])", "X = a."]),
    library_row("random_select(Item, List, Rest)", Prolog, "Takes out a random item.",
        ["random_select(_, [a, a], X)", "X = [a]."]),
    library_row("random_permutation(List, Shuffled)", Prolog, "The items in a random order.",
        ["random_permutation([2, 1], _L), msort(_L, X)", "X = [1,2]."]),
    library_row("randseq(Count, High, List)", Prolog, "Different random integers from 1 to High.",
        ["randseq(3, 3, _L), msort(_L, X)", "X = [1,2,3]."]),
    library_row("randset(Count, High, Set)", Prolog, "Count different random integers from 1 to High, sorted.",
        ["randset(2, 2, X)", "X = [1,2]."]),
    library_row("maybe", Prolog, "Succeeds half of the time, or with an argument, with that probability.",
        ["maybe(1.0)", "true."]).up_to(1),
];
