//! Sets as sorted lists.

use std::cmp::Ordering;

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, library_row,
};
use crate::term::error::{Exception, Formal, Type};
use crate::term::{Cell, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "ordsets",
    page: ManualPage::Libraries,
    clauses: include_str!("ordsets.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("list_to_ord_set(List, Set)", Prolog, "Sorted, without duplicates.",
        ["list_to_ord_set([2, 1, 2], X)", "X = [1,2]."]),
    library_row("is_ordset(Set)", Prolog, "Set is a list in strictly rising order.",
        ["is_ordset([1, a])", "true."]),
    library_row("ord_empty(Set)", Prolog, "The empty set.",
        ["ord_empty(X)", "X = []."]),
    library_row("ord_memberchk(Item, Set)", Native2(is_member), "Item is in Set.",
        ["ord_memberchk(2, [1, 2])", "true."]),
    library_row("ord_add_element(Set, Item, Larger)", Prolog, "An ordered set with Item added.",
        ["ord_add_element([1, 3], 2, X)", "X = [1,2,3]."]),
    library_row("ord_del_element(Set, Item, Smaller)", Prolog, "Without Item.",
        ["ord_del_element([1, 2], 1, X)", "X = [2]."]),
    library_row("ord_selectchk(Item, Set, Smaller)", Prolog, "Without Item, which must be there.",
        ["ord_selectchk(2, [1, 2], X)", "X = [1]."]),
    library_row("ord_union(Sets, Union)", Prolog, "The items of all the sets.",
        ["ord_union([[2], [1, 2]], X)", "X = [1,2]."]),
    library_row("ord_union(Set, Other, Union)", Prolog, "The items of either.",
        ["ord_union([1, 3], [2, 3], X)", "X = [1,2,3]."]),
    library_row("ord_intersection(Set, Other, Both)", Prolog, "The items of both.",
        ["ord_intersection([1, 3], [2, 3], X)", "X = [3]."]),
    library_row("ord_subtract(Set, Other, Rest)", Prolog, "The items that are not in Other.",
        ["ord_subtract([1, 3], [2, 3], X)", "X = [1]."]),
    library_row("ord_symdiff(Set, Other, Rest)", Prolog, "The items of just one.",
        ["ord_symdiff([1, 3], [2, 3], X)", "X = [1,2]."]),
    library_row("ord_subset(Part, Set)", Prolog, "Every item of Part is in Set.",
        ["ord_subset([1], [1, 2])", "true."]),
    library_row("ord_disjoint(Set, Other)", Prolog, "They share no item.",
        ["ord_disjoint([1], [2])", "true."]),
    library_row("ord_intersect(Set, Other)", Prolog, "They share an item.",
        ["ord_intersect([1, 2], [2])", "true."]),
];

fn is_member(access: &mut Access, item: Cell, set: Cell) -> GoalResult {
    let mut rest = set;
    let mut neighbours = [None; 2];
    for _ in 0..=access.store.heap.len() {
        access.cx().poll()?;
        match access.store.heap.unpack(rest, atom::DOT) {
            Some([next, later]) => match access.order(item, next)? {
                Ordering::Equal => return Ok(true),
                Ordering::Greater => (neighbours[0], rest) = (Some(next), later),
                Ordering::Less => (neighbours[1], rest) = (Some(next), atom::NIL.into()),
            },
            None if rest.is_var() => return Err(Formal::Instantiation.into()),
            None => {
                for neighbour in neighbours.into_iter().flatten() {
                    access.store.note_near_miss(item, neighbour);
                }
                return Ok(false);
            }
        }
    }
    Err(Exception::type_error(Type::List, set))
}
