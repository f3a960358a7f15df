//! Maps as balanced trees.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{ManualPage, Predicate, PredicateFamily, library_row};

pub static FAMILY: PredicateFamily = PredicateFamily {
    title: "assoc",
    page: ManualPage::Libraries,
    clauses: include_str!("assoc.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("empty_assoc(Map)", Prolog, "The empty map.",
        ["empty_assoc(_M), assoc_to_list(_M, X)", "X = []."]),
    library_row("is_assoc(Map)", Prolog, "It has the form of a map.",
        ["list_to_assoc([a-1], _M), is_assoc(_M)", "true."]),
    library_row("list_to_assoc(Pairs, Map)", Prolog, "The map of pairs whose keys differ.",
        ["list_to_assoc([b-2, a-1], _M), assoc_to_list(_M, X)", "X = [a-1,b-2]."]),
    library_row("ord_list_to_assoc(Pairs, Map)", Prolog, "The same, for sorted pairs.",
        ["ord_list_to_assoc([a-1], _M), get_assoc(a, _M, X)", "X = 1."]),
    library_row("get_assoc(Key, Map, Value)", Prolog, "The value of Key.",
        ["list_to_assoc([a-1], _M), get_assoc(a, _M, X)", "X = 1."]),
    library_row("put_assoc(Key, Map, Value, Changed)", Prolog, "With Value for Key.",
        ["list_to_assoc([a-1], _M), put_assoc(a, _M, 2, _N), assoc_to_values(_N, X)", "X = [2]."]),
    library_row("del_assoc(Key, Map, Value, Smaller)", Prolog, "Without Key.",
        ["list_to_assoc([a-1, b-2, c-3], _M), del_assoc(b, _M, _, _N), assoc_to_keys(_N, X)", "X = [a,c]."]),
    library_row("gen_assoc(Key, Map, Value)", Prolog, "Each pair, in order.",
        ["list_to_assoc([b-2, a-1], _M), findall(_K, gen_assoc(_K, _M, _), X)", "X = [a,b]."]),
    library_row("min_assoc(Map, Key, Value)", Prolog, "The first pair.",
        ["list_to_assoc([b-2, a-1], _M), min_assoc(_M, X, _)", "X = a."]),
    library_row("max_assoc(Map, Key, Value)", Prolog, "The last pair.",
        ["list_to_assoc([b-2, a-1], _M), max_assoc(_M, X, _)", "X = b."]),
    library_row("del_min_assoc(Map, Key, Value, Smaller)", Prolog, "Takes out the first pair.",
        ["list_to_assoc([b-2, a-1], _M), del_min_assoc(_M, _, X, _)", "X = 1."]),
    library_row("del_max_assoc(Map, Key, Value, Smaller)", Prolog, "Takes out the last pair.",
        ["list_to_assoc([b-2, a-1], _M), del_max_assoc(_M, _, X, _)", "X = 2."]),
    library_row("map_assoc(Goal, Map, Changed)", Prolog, "Calls Goal(Old, New) on each value.",
        ["list_to_assoc([a-1], _M), map_assoc(succ, _M, _N), assoc_to_list(_N, X)", "X = [a-2]."]),
    library_row("assoc_to_list(Map, Pairs)", Prolog, "The pairs, in order.",
        ["list_to_assoc([2-b, 1-a], _M), assoc_to_list(_M, X)", "X = [1-a,2-b]."]),
    library_row("assoc_to_keys(Map, Keys)", Prolog, "The keys, in order.",
        ["list_to_assoc([2-b, 1-a], _M), assoc_to_keys(_M, X)", "X = [1,2]."]),
    library_row("assoc_to_values(Map, Values)", Prolog, "The values, in the order of their keys.",
        ["list_to_assoc([2-b, 1-a], _M), assoc_to_values(_M, X)", "X = [a,b]."]),
];
