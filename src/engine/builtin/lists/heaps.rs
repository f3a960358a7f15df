//! Priority queues, as pairing heaps.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{ManualPage, Predicate, PredicateFamily, library_row};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "heaps",
    page: ManualPage::Libraries,
    clauses: include_str!("heaps.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("empty_heap(Heap)", Prolog, "The queue with nothing in it.",
        ["empty_heap(_H), heap_size(_H, X)", "X = 0."]),
    library_row("singleton_heap(Heap, Priority, Key)", Prolog, "The queue of one key.",
        ["singleton_heap(_H, 1, a), heap_to_list(_H, X)", "X = [1-a]."]),
    library_row("list_to_heap(Pairs, Heap)", Prolog, "The queue of Priority-Key pairs.",
        ["list_to_heap([2-b, 1-a], _H), min_of_heap(_H, _, X)", "X = a."]),
    library_row("heap_to_list(Heap, Pairs)", Prolog, "The pairs of a priority queue, the least priority first.",
        ["list_to_heap([2-b, 1-a], _H), heap_to_list(_H, X)", "X = [1-a,2-b]."]),
    library_row("add_to_heap(Heap, Priority, Key, Larger)", Prolog, "Adds a key.",
        ["empty_heap(_E), add_to_heap(_E, 1, a, _H), heap_size(_H, X)", "X = 1."]),
    library_row("get_from_heap(Heap, Priority, Key, Smaller)", Prolog, "Takes out the key with the least priority.",
        ["list_to_heap([2-b, 1-a], _H), get_from_heap(_H, X, _, _)", "X = 1."]),
    library_row("delete_from_heap(Heap, Priority, Key, Smaller)", Prolog, "Takes out a given key.",
        ["list_to_heap([2-b, 1-a], _H), delete_from_heap(_H, X, b, _)", "X = 2."]),
    library_row("min_of_heap(Heap, Priority, Key)", Prolog, "The key with the least priority.",
        ["list_to_heap([2-b, 1-a], _H), min_of_heap(_H, X, _)", "X = 1."]),
    library_row("min_of_heap(Heap, Priority, Key, NextPriority, NextKey)", Prolog, "The two least.",
        ["list_to_heap([2-b, 1-a], _H), min_of_heap(_H, _, _, _, X)", "X = b."]),
    library_row("merge_heaps(Heap, Other, Both)", Prolog, "The queue with the keys of both.",
        ["list_to_heap([1-a], _H), merge_heaps(_H, _H, _B), heap_size(_B, X)", "X = 2."]),
    library_row("heap_size(Heap, Count)", Prolog, "The number of keys.",
        ["list_to_heap([1-a], _H), heap_size(_H, X)", "X = 1."]),
    library_row("is_heap(Term)", Prolog, "The term has the form of a priority queue.",
        ["empty_heap(_H), is_heap(_H)", "true."]),
];
