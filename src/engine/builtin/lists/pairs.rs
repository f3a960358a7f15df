//! Lists of `Key-Value` pairs.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{ManualPage, Predicate, PredicateFamily, library_row};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "pairs",
    page: ManualPage::Libraries,
    clauses: include_str!("pairs.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("pairs_keys_values(Pairs, Keys, Values)", Prolog, "Joins or splits Key-Value pairs.",
        ["pairs_keys_values(X, [a, b], [1, 2])", "X = [a-1,b-2]."]),
    library_row("pairs_keys(Pairs, Keys)", Prolog, "The keys.",
        ["pairs_keys([a-1], X)", "X = [a]."]),
    library_row("pairs_values(Pairs, Values)", Prolog, "The values.",
        ["pairs_values([a-1], X)", "X = [1]."]),
    library_row("group_pairs_by_key(Pairs, Groups)", Prolog, "Joins the values of neighbours with one key.",
        ["group_pairs_by_key([a-1, a-2, b-3], X)", "X = [a-[1,2],b-[3]]."]),
    library_row("transpose_pairs(Pairs, Swapped)", Prolog, "Value-Key pairs, sorted by value.",
        ["transpose_pairs([a-2, b-1], X)", "X = [1-b,2-a]."]),
    library_row("map_list_to_pairs(Goal, List, Pairs)", Prolog, "Gives each item the key that Goal finds.",
        ["map_list_to_pairs(atom_length, [ab, c], X)", "X = [2-ab,1-c]."]),
];
