//! Maps as balanced trees.

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, library_row,
};
use crate::term::error::{Exception, Type};
use crate::term::{Atom, Cell, Heap, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "assoc",
    page: ManualPage::Libraries,
    clauses: include_str!("assoc.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    library_row("empty_assoc(Map)", Prolog, "The empty map.",
        ["empty_assoc(_M), assoc_to_list(_M, X)", "X = []."]),
    library_row("is_assoc(Map)", Prolog, "The term has the form of a map.",
        ["list_to_assoc([a-1], _M), is_assoc(_M)", "true."]),
    library_row("list_to_assoc(Pairs, Map)", Prolog, "The map of pairs whose keys differ.",
        ["list_to_assoc([b-2, a-1], _M), assoc_to_list(_M, X)", "X = [a-1,b-2]."]),
    library_row("ord_list_to_assoc(Pairs, Map)", Prolog, "A map from Key-Value pairs that are sorted by key.",
        ["ord_list_to_assoc([a-1], _M), get_assoc(a, _M, X)", "X = 1."]),
    library_row("get_assoc(Key, Map, Value)", Prolog, "The value of Key.",
        ["list_to_assoc([a-1], _M), get_assoc(a, _M, X)", "X = 1."]),
    library_row("put_assoc(Key, Map, Value, Changed)", Prolog, "Map with Value stored for Key.",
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
    internal("$value_in", 3, Native3(value_in)),
    internal("$with_pair", 4, Native4(with_pair)),
    internal("$balanced", 4, Native4(balanced)),
];

/// A tree is `t`, or `t(Key, Value, Height, Left, Right)`.
const NODE: Atom = atom::TREE;
/// No balanced tree that fits in memory is this high.
const MAX_HEIGHT: usize = 96;

/// A node's key and value, and its left and right subtrees.
fn parts(heap: &Heap, tree: Cell) -> Result<([Cell; 2], [Cell; 2]), Exception> {
    let [key, value, _, left, right] =
        heap.unpack(tree, NODE).ok_or_else(|| Exception::expected(Type::Assoc, tree))?;
    Ok(([key, value], [left, right]))
}

fn height(heap: &Heap, tree: Cell) -> i64 {
    let own = tree.is(NODE, 5).then(|| heap.arg(tree, 2)).and_then(Cell::as_int);
    own.unwrap_or(0).clamp(0, MAX_HEIGHT as i64)
}

fn node(heap: &mut Heap, [key, value]: [Cell; 2], [left, right]: [Cell; 2]) -> Cell {
    let height = height(heap, left).max(height(heap, right)) + 1;
    heap.compound(NODE, &[key, value, Cell::int(height), left, right])
}

/// The node for subtrees whose heights differ by two at most, rotated so that they differ by one.
fn balanced_node(
    heap: &mut Heap,
    entry: [Cell; 2],
    subtrees: [Cell; 2],
) -> Result<Cell, Exception> {
    let [left, right] = subtrees.map(|tree| height(heap, tree));
    if left.abs_diff(right) < 2 {
        return Ok(node(heap, entry, subtrees));
    }
    // Each pair below has the higher side first, and this turns it to and from left and right.
    let turned = |[a, b]: [Cell; 2]| if left > right { [a, b] } else { [b, a] };
    let [high, low] = turned(subtrees);
    let (child, grandchildren) = parts(heap, high)?;
    let [outer, inner] = turned(grandchildren);
    if height(heap, outer) >= height(heap, inner) {
        let lowered = node(heap, entry, turned([inner, low]));
        return Ok(node(heap, child, turned([outer, lowered])));
    }
    let (middle, halves) = parts(heap, inner)?;
    let [near, far] = turned(halves);
    let sides = [node(heap, child, turned([outer, near])), node(heap, entry, turned([far, low]))];
    Ok(node(heap, middle, turned(sides)))
}

fn balanced(access: &mut Access, pair: Cell, left: Cell, right: Cell, map: Cell) -> GoalResult {
    let heap = &mut access.store.heap;
    let Some(entry) = heap.unpack(pair, atom::MINUS) else { return Ok(false) };
    let tree = balanced_node(heap, entry, [left, right])?;
    access.unify(map, tree)
}

fn with_pair(access: &mut Access, map: Cell, key: Cell, value: Cell, changed: Cell) -> GoalResult {
    let tree = inserted(access, map, [key, value], MAX_HEIGHT)?;
    access.unify(changed, tree)
}

fn inserted(
    access: &mut Access,
    tree: Cell,
    entry: [Cell; 2],
    levels_left: usize,
) -> Result<Cell, Exception> {
    if tree == NODE.into() {
        return Ok(node(&mut access.store.heap, entry, [tree; 2]));
    }
    let (own, mut subtrees) = parts(&access.store.heap, tree)?;
    let order = access.order(entry[0], own[0])?;
    if order.is_eq() {
        return Ok(node(&mut access.store.heap, [own[0], entry[1]], subtrees));
    }
    let levels_left =
        levels_left.checked_sub(1).ok_or_else(|| Exception::type_error(Type::Assoc, tree))?;
    let side = &mut subtrees[usize::from(order.is_gt())];
    *side = inserted(access, *side, entry, levels_left)?;
    balanced_node(&mut access.store.heap, own, subtrees)
}

fn value_in(access: &mut Access, map: Cell, key: Cell, value: Cell) -> GoalResult {
    let mut tree = map;
    let mut neighbours = [None; 2];
    for _ in 0..=access.store.heap.len() {
        let Some([own_key, own_value, _, left, right]) = access.store.heap.unpack(tree, NODE)
        else {
            for neighbour in neighbours.into_iter().flatten() {
                access.store.note_near_miss(key, neighbour);
            }
            return Ok(false);
        };
        let order = access.order(key, own_key)?;
        if order.is_eq() {
            return access.unify(value, own_value);
        }
        neighbours[usize::from(order.is_lt())] = Some(own_key);
        tree = if order.is_lt() { left } else { right };
    }
    Err(Exception::cyclic())
}
