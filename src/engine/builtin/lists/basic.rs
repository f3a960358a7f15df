//! Lists.

use std::cmp::Ordering;

use crate::engine::builtin::Definition::*;
use crate::engine::builtin::{
    Access, GoalResult, ManualPage, Predicate, PredicateFamily, internal, row,
};
use crate::sort::try_sort;
use crate::term::error::{Domain, Exception, Type};
use crate::term::{Cell, PairWalk, atom};

pub const FAMILY: PredicateFamily = PredicateFamily {
    title: "Lists",
    page: ManualPage::Reference,
    clauses: include_str!("basic.pl"),
    rows: ROWS,
};

#[rustfmt::skip]
const ROWS: &[Predicate] = &[
    row("length", 2, "length(List, Length)", Prolog,
        "List has Length items; makes a list of variables if needed.", ["length([a, b, c], N)", "N = 3."]),
    internal("$list_end", 3, Native3(list_end)),
    internal("$fresh_list", 2, Native2(fresh_list)),
    row("append", 3, "append(Front, Back, List)", Prolog,
        "List is Front followed by Back.", ["append([1], [2, 3], L)", "L = [1,2,3]."]),
    row("append", 2, "append(Lists, List)", Prolog,
        "List is all of Lists, joined.", ["append([[1], [], [2, 3]], L)", "L = [1,2,3]."]),
    row("member", 2, "member(X, List)", Prolog,
        "X is each item of List.", ["member(X, [1, 2])", "X = 1 ;\nX = 2."]),
    row("memberchk", 2, "memberchk(X, List)", Native2(memberchk),
        "X is the first item of List that unifies with it.", ["memberchk(b-X, [a-1, b-2, b-3])", "X = 2."]),
    internal("$finite", 1, Native1(finite)),
    row("nth0", 3, "nth0(Index, List, X)", Prolog,
        "X is the item at Index, counted from 0.", ["nth0(1, [a, b, c], X)", "X = b."]),
    row("nth1", 3, "nth1(Index, List, X)", Prolog,
        "X is the item at Index, counted from 1.", ["nth1(I, [a, b, c], b)", "I = 2."]),
    internal("$skip_items", 4, Native4(skip_items)),
    row("last", 2, "last(List, X)", Prolog,
        "X is the last item of List.", ["last([1, 2, 3], X)", "X = 3."]),
    row("reverse", 2, "reverse(List, Reversed)", Prolog,
        "Reversed has the items of List in the opposite order.", ["reverse([1, 2, 3], L)", "L = [3,2,1]."]),
    row("select", 3, "select(X, List, Rest)", Prolog,
        "Rest is List without one item X.", ["select(2, [1, 2, 3], L)", "L = [1,3]."]),
    row("permutation", 2, "permutation(List, Permuted)", Prolog,
        "Permuted is each ordering of List.", ["permutation([1, 2], P)", "P = [1,2] ;\nP = [2,1]."]),
    row("msort", 2, "msort(List, Sorted)", Native2(|access, list, sorted| sort(access, Key::Whole, Order::AT_MOST, list, sorted)),
        "Sorts by the standard order, keeping duplicates.", ["msort([0d2.5, 3, 1.0, 3], L)", "L = [1.0,0d2.5,3,3]."]),
    row("sort", 2, "sort(List, Sorted)", Native2(|access, list, sorted| sort(access, Key::Whole, Order::LESS, list, sorted)),
        "Sorts by the standard order, dropping duplicates.", ["sort([b, a, b], L)", "L = [a,b]."]).iso(),
    row("sort", 4, "sort(Key, Order, List, Sorted)", Native4(sort_by),
        "Sorts on argument Key, or 0 for the whole; @< and @> drop duplicates, @=< and @>= keep them.",
        ["sort(0, @>=, [1, 3, 3], L)", "L = [3,3,1]."]),
    row("keysort", 2, "keysort(Pairs, Sorted)", Native2(|access, list, sorted| sort(access, Key::OfPair, Order::AT_MOST, list, sorted)),
        "Sorts Key-Value pairs by key, keeping the order of equal keys.", ["keysort([b-1, a-2, b-0], L)", "L = [a-2,b-1,b-0]."]).iso(),
    row("numlist", 3, "numlist(Low, High, List)", Prolog,
        "The integers from Low to High.", ["numlist(1, 4, L)", "L = [1,2,3,4]."]),
    internal("$room_for_list", 1, Native1(|access, length| reserve_list(access, length).map(|_| true))),
    row("sum_list", 2, "sum_list(List, Sum)", Prolog,
        "The sum of the items.", ["sum_list([0d0.10, 0d0.20, 3], Sum)", "Sum = 0d3.30."]),
    row("max_list", 2, "max_list(List, Max)", Prolog,
        "The greatest item, widened as by max.", ["max_list([1, 3, 2], Max)", "Max = 3."]),
    row("min_list", 2, "min_list(List, Min)", Prolog,
        "The least item, widened as by min.", ["min_list([2, 1, 3], Min)", "Min = 1."]),
    row("maplist", 2, "maplist(Goal, List)", Prolog,
        "Calls Goal on the items of up to four lists, in step.", ["maplist(succ, [1, 2], L)", "L = [2,3]."]).up_to(5),
    row("foldl", 4, "foldl(Goal, List, Start, End)", Prolog,
        "Threads a value through Goal(Item, Before, After), over up to three lists.", ["foldl(plus, [1, 2, 3], 0, Sum)", "Sum = 6."]).up_to(6),
    row("include", 3, "include(Goal, List, Kept)", Prolog,
        "The items for which Goal succeeds.", ["include(integer, [1, 2.0, 3], L)", "L = [1,3]."]),
    row("exclude", 3, "exclude(Goal, List, Kept)", Prolog,
        "The items for which Goal fails.", ["exclude(integer, [1, 2.0, 3], L)", "L = [2.0]."]),
];

fn list_end(access: &mut Access, list: Cell, length: Cell, end: Cell) -> GoalResult {
    let (rest, count) = access.store.heap.list_end(list);
    if !rest.is_var() && rest != atom::NIL.into() {
        return Err(Exception::type_error(Type::List, list));
    }
    Ok(access.unify(length, count)? && access.unify(end, rest)?)
}

/// What is left of a list from an index on. A partial list grows as far as it must.
fn skip_items(access: &mut Access, index: Cell, base: Cell, list: Cell, rest: Cell) -> GoalResult {
    /// A cyclic list has no end, so the time limit is looked at after so many items.
    const ITEMS_PER_POLL: usize = 1 << 16;
    let Some(mut left) = access.count(index)?.checked_sub(access.count(base)?) else {
        return Ok(false);
    };
    let mut here = list;
    while left > 0 && here.is(atom::DOT, 2) {
        access.cx().poll()?;
        let (tail, skipped) = access.store.heap.skip_items(here, left.min(ITEMS_PER_POLL));
        here = tail;
        left -= skipped;
    }
    if left == 0 {
        return access.unify(here, rest);
    }
    if !here.is_var() {
        return Ok(false);
    }
    access.reserve(left.saturating_mul(2 * size_of::<Cell>()))?;
    let extended = with_fresh_items(access, left, rest);
    access.unify(here, extended)
}

fn with_fresh_items(access: &mut Access, count: usize, tail: Cell) -> Cell {
    let heap = &mut access.store.heap;
    (0..count).fold(tail, |rest, _| heap.compound(atom::DOT, &[Cell::var(heap.len()), rest]))
}

fn memberchk(access: &mut Access, wanted: Cell, list: Cell) -> GoalResult {
    let store = &mut *access.store;
    let mut rest = list;
    for _ in 0..=store.heap.len() {
        access.world.environment.cx.poll()?;
        match store.heap.unpack(rest, atom::DOT) {
            Some([item, tail]) if !store.may_unify(wanted, item) => rest = tail,
            Some([item, tail]) => match store.unifiable(wanted, item) {
                Some(true) => return Ok(store.unify(wanted, item)),
                Some(false) => rest = tail,
                // Constraints may yet refuse this item, so the search needs choice points from here on.
                None => {
                    let name = access.world.notation.atoms.intern("memberchk");
                    let goal = store.heap.compound(name, &[wanted, rest]);
                    store.schedule(goal);
                    return Ok(true);
                }
            },
            None if rest.is_var() => {
                let extended =
                    store.heap.compound(atom::DOT, &[wanted, Cell::var(store.heap.len() + 1)]);
                return Ok(store.unify(rest, extended));
            }
            None => return Ok(false),
        }
    }
    Err(Exception::type_error(Type::List, list))
}

/// Refuses a cyclic list, on which a search would never end.
fn finite(access: &mut Access, list: Cell) -> GoalResult {
    let cyclic = access.store.heap.list_end(list).0.is(atom::DOT, 2);
    if cyclic { Err(Exception::type_error(Type::List, list)) } else { Ok(true) }
}

fn reserve_list(access: &Access, length: Cell) -> Result<usize, Exception> {
    let length = access.count(length)?;
    access.reserve(length.saturating_mul(2 * size_of::<Cell>())).map(|()| length)
}

fn fresh_list(access: &mut Access, length: Cell, list: Cell) -> GoalResult {
    let length = reserve_list(access, length)?;
    let fresh = with_fresh_items(access, length, atom::NIL.into());
    access.unify(list, fresh)
}

#[derive(Clone, Copy)]
enum Key {
    Whole,
    OfPair,
    Argument(usize),
}

#[derive(Clone, Copy)]
struct Order {
    descending: bool,
    duplicates: bool,
}

impl Order {
    const LESS: Order = Order { descending: false, duplicates: false };
    const AT_MOST: Order = Order { descending: false, duplicates: true };
}

fn sort_by(access: &mut Access, key: Cell, order: Cell, list: Cell, sorted: Cell) -> GoalResult {
    let key = access.count(key)?.checked_sub(1).map_or(Key::Whole, Key::Argument);
    let order = match access.atom_name(order)? {
        name @ ("@<" | "@=<" | "@>" | "@>=") => {
            Order { descending: name.contains('>'), duplicates: name.contains('=') }
        }
        _ => return Err(Exception::domain_error(Domain::Order, order)),
    };
    sort(access, key, order, list, sorted)
}

fn sort(access: &mut Access, key: Key, order: Order, list: Cell, sorted: Cell) -> GoalResult {
    /// The standard library sorts integers faster, but cannot be stopped. This many take milliseconds.
    const MAX_UNINTERRUPTED_ITEMS: usize = 1 << 20;
    let items = access.items(list)?;
    access.partial_list(sorted)?;
    // Sorting needs space for the items, a buffer to merge them in, and the new list.
    access.reserve(4 * size_of_val(&items[..]))?;
    let heap = &access.store.heap;
    let walk = &mut PairWalk::default();
    let index = match key {
        Key::Whole => None,
        Key::OfPair => Some(0),
        Key::Argument(index) => Some(index),
    };
    let lacks_key = |item: &&Cell| {
        matches!(key, Key::OfPair) && !item.is(atom::MINUS, 2)
            || index.is_some_and(|index| index >= item.arity())
    };
    if let Some(&item) = items.iter().find(lacks_key) {
        return Err(Exception::expected(
            if matches!(key, Key::OfPair) { Type::Pair } else { Type::Compound },
            item,
        ));
    }
    let atoms = &access.world.notation.atoms;
    let cx = access.cx();
    let mut compare = |a: Cell, b: Cell| {
        let key = |item| index.map_or(item, |index| heap.arg(item, index));
        cx.poll()?;
        heap.compare(cx, atoms, walk, key(a), key(b))
    };
    let out_of_order = if order.descending { Ordering::Less } else { Ordering::Greater };
    let integer_key = |&item: &Cell| index.map_or(item, |index| heap.arg(item, index)).as_int();
    let mut items = if items.len() <= MAX_UNINTERRUPTED_ITEMS
        && let Some(keys) = items.iter().map(integer_key).collect::<Option<Vec<_>>>()
    {
        let in_direction = |key: i64| if order.descending { !key } else { key };
        let mut keyed: Vec<_> = keys.into_iter().map(in_direction).zip(0_u32..).collect();
        keyed.sort_by_key(|&(key, _)| key);
        keyed.into_iter().map(|(_, index)| items[index as usize]).collect()
    } else {
        try_sort(items, |a, b| match (a.as_int(), b.as_int()) {
            (Some(a), Some(b)) => cx.poll().map(|()| a.cmp(&b) == out_of_order),
            _ => compare(a, b).map(|found| found == out_of_order),
        })?
    };
    if !order.duplicates {
        let mut kept = items.len().min(1);
        for index in 1..items.len() {
            if compare(items[kept - 1], items[index])?.is_ne() {
                items[kept] = items[index];
                kept += 1;
            }
        }
        items.truncate(kept);
    }
    access.unify_list(sorted, &items)
}
