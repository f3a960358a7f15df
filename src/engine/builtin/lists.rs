//! Lists.

use std::cmp::Ordering;

use super::Code::*;
use super::{Predicate, Solved, internal, row};
use crate::engine::Machine;
use crate::number::{Signal, Stopped};
use crate::term::error::{Domain, Exception, Type};
use crate::term::{Cell, atom};

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    row("length", 2, "length(List, Length)", Prolog("
            length(List, Length) :-
                ( var(Length) -> true ; '$integer'(Length) ),
                '$list_end'(List, Known, End),
                (   End == [] -> Length = Known
                ;   nonvar(Length) -> '$optional_count'(Length), Missing is Length - Known, Missing >= 0, '$fresh_list'(Missing, End)
                ;   End \\== Length, '$lengthen'(End, Known, Length)
                ).
            '$lengthen'([], Length, Length).
            '$lengthen'([_|End], Known, Length) :- Next is Known + 1, '$lengthen'(End, Next, Length)."),
        "List has Length items; makes a list of variables if needed.", ["length([a, b, c], N)", "N = 3."]),
    internal("$list_end", 3, Native3(list_end)),
    internal("$fresh_list", 2, Native2(fresh_list)),
    row("append", 3, "append(Front, Back, List)", Prolog("
            append([], List, List).
            append([X|Front], Back, [X|List]) :- append(Front, Back, List)."),
        "List is Front followed by Back.", ["append([1], [2, 3], L)", "L = [1,2,3]."]),
    row("append", 2, "append(Lists, List)", Prolog("
            append(Lists, List) :- '$list'(Lists), '$append'(Lists, List).
            '$append'([], []).
            '$append'([Front|Lists], List) :- append(Front, Back, List), '$append'(Lists, Back)."),
        "List is all of Lists, joined.", ["append([[1], [], [2, 3]], L)", "L = [1,2,3]."]),
    // Indexing on the rest of the list leaves no choice point at the last item.
    row("member", 2, "member(X, List)", Prolog("
            member(X, [First|Rest]) :- '$member'(Rest, First, X).
            '$member'(_, X, X).
            '$member'([Next|Rest], _, X) :- '$member'(Rest, Next, X)."),
        "X is each item of List.", ["member(X, [1, 2])", "X = 1 ;\nX = 2."]),
    row("memberchk", 2, "memberchk(X, List)", Native2(memberchk),
        "X is the first item of List that unifies with it.", ["memberchk(b-X, [a-1, b-2, b-3])", "X = 2."]),
    internal("$finite", 1, Native1(finite)),
    row("nth0", 3, "nth0(Index, List, X)", Prolog("nth0(Index, List, X) :- '$nth'(Index, 0, List, X)."),
        "X is the item at Index, counted from 0.", ["nth0(1, [a, b, c], X)", "X = b."]),
    row("nth1", 3, "nth1(Index, List, X)", Prolog("nth1(Index, List, X) :- '$nth'(Index, 1, List, X)."),
        "X is the item at Index, counted from 1.", ["nth1(I, [a, b, c], b)", "I = 2."]),
    internal("$nth", 4, Prolog("
            '$nth'(Index, Base, List, X) :-
                (   var(Index) -> List = [First|Rest], '$numbered'(Rest, First, Base, Index, X)
                ;   ( integer(Index), Index >= 0 -> true ; '$natural'(Index) ), Skip is Index - Base, Skip >= 0, '$skip'(Skip, List, X)
                ).
            '$skip'(Skip, [First|Rest], X) :- ( Skip =:= 0 -> X = First ; Left is Skip - 1, '$skip'(Left, Rest, X) ).
            '$numbered'(_, X, Index, Index, X).
            '$numbered'([Next|Rest], _, Here, Index, X) :- There is Here + 1, '$numbered'(Rest, Next, There, Index, X).")),
    row("last", 2, "last(List, X)", Prolog("
            last(List, X) :- '$finite'(List), List = [First|Rest], '$last'(Rest, First, X).
            '$last'([], X, X).
            '$last'([Next|Rest], _, X) :- '$last'(Rest, Next, X)."),
        "X is the last item of List.", ["last([1, 2, 3], X)", "X = 3."]),
    // The fourth argument bounds the search when only Reversed is given.
    row("reverse", 2, "reverse(List, Reversed)", Prolog("
            reverse(List, Reversed) :- '$reverse'(List, [], Reversed, Reversed).
            '$reverse'([], Reversed, Reversed, []).
            '$reverse'([X|Rest], Done, Reversed, [_|Bound]) :- '$reverse'(Rest, [X|Done], Reversed, Bound)."),
        "Reversed has the items of List in the opposite order.", ["reverse([1, 2, 3], L)", "L = [3,2,1]."]),
    row("select", 3, "select(X, List, Rest)", Prolog("
            select(X, [First|Others], Rest) :- '$select'(Others, First, X, Rest).
            '$select'(Others, X, X, Others).
            '$select'([Next|Others], First, X, [First|Rest]) :- '$select'(Others, Next, X, Rest)."),
        "Rest is List without one item X.", ["select(2, [1, 2, 3], L)", "L = [1,3]."]),
    row("permutation", 2, "permutation(List, Permuted)", Prolog("
            permutation(List, Permuted) :-
                ( is_list(List) -> length(List, N), length(Permuted, N) ; length(Permuted, N), length(List, N) ),
                '$permutation'(List, Permuted).
            '$permutation'([], []).
            '$permutation'([Y|Ys], [X|Permuted]) :- select(X, [Y|Ys], Rest), '$permutation'(Rest, Permuted)."),
        "Permuted is each ordering of List.", ["permutation([1, 2], P)", "P = [1,2] ;\nP = [2,1]."]),
    row("msort", 2, "msort(List, Sorted)", Native2(|machine, list, sorted| sort(machine, Key::Whole, Order::AT_MOST, list, sorted)),
        "Sorts by the standard order, keeping duplicates.", ["msort([0d2.5, 3, 1.0, 3], L)", "L = [1.0,0d2.5,3,3]."]),
    row("sort", 2, "sort(List, Sorted)", Native2(|machine, list, sorted| sort(machine, Key::Whole, Order::LESS, list, sorted)),
        "Sorts by the standard order, dropping duplicates.", ["sort([b, a, b], L)", "L = [a,b]."]).iso(),
    row("sort", 4, "sort(Key, Order, List, Sorted)", Native4(sort_by),
        "Sorts on argument Key, or 0 for the whole; @< and @> drop duplicates, @=< and @>= keep them.",
        ["sort(0, @>=, [1, 3, 3], L)", "L = [3,3,1]."]),
    row("keysort", 2, "keysort(Pairs, Sorted)", Native2(|machine, list, sorted| sort(machine, Key::OfPair, Order::AT_MOST, list, sorted)),
        "Sorts Key-Value pairs by key, keeping the order of equal keys.", ["keysort([b-1, a-2, b-0], L)", "L = [a-2,b-1,b-0]."]).iso(),
    row("numlist", 3, "numlist(Low, High, List)", Prolog("
            numlist(Low, High, List) :-
                '$integer'(Low), '$integer'(High), Count is High - Low + 1, Count > 0, '$room_for_list'(Count), '$numlist'(Low, High, List).
            '$numlist'(Low, High, [Low|Rest]) :- ( Low < High -> Next is Low + 1, '$numlist'(Next, High, Rest) ; Rest = [] )."),
        "The integers from Low to High.", ["numlist(1, 4, L)", "L = [1,2,3,4]."]),
    internal("$room_for_list", 1, Native1(|machine, length| room_for_list(machine, length).map(|_| true))),
    row("sum_list", 2, "sum_list(List, Sum)", Prolog("
            sum_list(List, Sum) :- '$list'(List), '$sum'(List, 0, Sum).
            '$sum'([], Sum, Sum).
            '$sum'([X|Rest], Sum0, Sum) :- Sum1 is Sum0 + X, '$sum'(Rest, Sum1, Sum)."),
        "The sum of the items.", ["sum_list([0d0.10, 0d0.20, 3], Sum)", "Sum = 0d3.30."]),
    row("max_list", 2, "max_list(List, Max)", Prolog("
            max_list(List, Max) :- '$list'(List), List = [X|Rest], First is X, '$max'(Rest, First, Max).
            '$max'([], Max, Max).
            '$max'([X|Rest], Max0, Max) :- Max1 is max(Max0, X), '$max'(Rest, Max1, Max)."),
        "The greatest item, widened as by max.", ["max_list([1, 3, 2], Max)", "Max = 3."]),
    row("min_list", 2, "min_list(List, Min)", Prolog("
            min_list(List, Min) :- '$list'(List), List = [X|Rest], First is X, '$min'(Rest, First, Min).
            '$min'([], Min, Min).
            '$min'([X|Rest], Min0, Min) :- Min1 is min(Min0, X), '$min'(Rest, Min1, Min)."),
        "The least item, widened as by min.", ["min_list([2, 1, 3], Min)", "Min = 1."]),
    row("maplist", 2, "maplist(Goal, List)", Prolog("
            maplist(G, As) :- '$map'(As, G).
            maplist(G, As, Bs) :- '$map'(As, Bs, G).
            maplist(G, As, Bs, Cs) :- '$map'(As, Bs, Cs, G).
            maplist(G, As, Bs, Cs, Ds) :- '$map'(As, Bs, Cs, Ds, G).
            '$map'([], _).
            '$map'([A|As], G) :- call(G, A), '$map'(As, G).
            '$map'([], [], _).
            '$map'([A|As], [B|Bs], G) :- call(G, A, B), '$map'(As, Bs, G).
            '$map'([], [], [], _).
            '$map'([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), '$map'(As, Bs, Cs, G).
            '$map'([], [], [], [], _).
            '$map'([A|As], [B|Bs], [C|Cs], [D|Ds], G) :- call(G, A, B, C, D), '$map'(As, Bs, Cs, Ds, G)."),
        "Calls Goal on the items of up to four lists, in step.", ["maplist(succ, [1, 2], L)", "L = [2,3]."]).up_to(5),
    row("foldl", 4, "foldl(Goal, List, Start, End)", Prolog("
            foldl(G, As, V0, V) :- '$fold'(As, G, V0, V).
            foldl(G, As, Bs, V0, V) :- '$fold'(As, Bs, G, V0, V).
            foldl(G, As, Bs, Cs, V0, V) :- '$fold'(As, Bs, Cs, G, V0, V).
            '$fold'([], _, V, V).
            '$fold'([A|As], G, V0, V) :- call(G, A, V0, V1), '$fold'(As, G, V1, V).
            '$fold'([], [], _, V, V).
            '$fold'([A|As], [B|Bs], G, V0, V) :- call(G, A, B, V0, V1), '$fold'(As, Bs, G, V1, V).
            '$fold'([], [], [], _, V, V).
            '$fold'([A|As], [B|Bs], [C|Cs], G, V0, V) :- call(G, A, B, C, V0, V1), '$fold'(As, Bs, Cs, G, V1, V)."),
        "Threads a value through Goal(Item, Before, After), over up to three lists.", ["foldl(plus, [1, 2, 3], 0, Sum)", "Sum = 6."]).up_to(6),
    row("include", 3, "include(Goal, List, Kept)", Prolog("
            include(G, List, Kept) :- '$include'(List, G, Kept).
            '$include'([], _, []).
            '$include'([X|Xs], G, Kept) :- ( call(G, X) -> Kept = [X|Rest] ; Kept = Rest ), '$include'(Xs, G, Rest)."),
        "The items for which Goal succeeds.", ["include(integer, [1, 2.0, 3], L)", "L = [1,3]."]),
    row("exclude", 3, "exclude(Goal, List, Kept)", Prolog("
            exclude(G, List, Kept) :- '$exclude'(List, G, Kept).
            '$exclude'([], _, []).
            '$exclude'([X|Xs], G, Kept) :- ( call(G, X) -> Kept = Rest ; Kept = [X|Rest] ), '$exclude'(Xs, G, Rest)."),
        "The items for which Goal fails.", ["exclude(integer, [1, 2.0, 3], L)", "L = [2.0]."]),
];

fn list_end(machine: &mut Machine, list: Cell, length: Cell, end: Cell) -> Solved {
    let mut count = 0usize;
    let rest = machine.state.heap.walk_list(list, |_| count += 1);
    if !rest.is_var() && rest != atom::NIL.into() {
        return Err(Exception::type_error(Type::List, list));
    }
    Ok(machine.unify(length, count)? && machine.unify(end, rest)?)
}

fn memberchk(machine: &mut Machine, wanted: Cell, list: Cell) -> Solved {
    let state = &mut machine.state;
    let mut rest = list;
    for _ in 0..=state.heap.len() {
        match state.heap.unpack(rest, atom::DOT) {
            Some([item, _]) if state.unifiable(wanted, item) => {
                return Ok(state.unify(wanted, item));
            }
            Some([_, tail]) => rest = tail,
            None if rest.is_var() => {
                let extended =
                    state.heap.compound(atom::DOT, &[wanted, Cell::var(state.heap.len() + 1)]);
                return Ok(state.unify(rest, extended));
            }
            None => return Ok(false),
        }
    }
    Err(Exception::type_error(Type::List, list))
}

/// Refuses a cyclic list, on which a search would never end.
fn finite(machine: &mut Machine, list: Cell) -> Solved {
    let cyclic = machine.state.heap.walk_list(list, |_| {}).is(atom::DOT, 2);
    if cyclic { Err(Exception::type_error(Type::List, list)) } else { Ok(true) }
}

fn room_for_list(machine: &Machine, length: Cell) -> Result<usize, Exception> {
    let length = machine.count(length)?;
    machine.reserve(length.saturating_mul(2 * size_of::<Cell>())).map(|()| length)
}

fn fresh_list(machine: &mut Machine, length: Cell, list: Cell) -> Solved {
    let mut fresh = atom::NIL.into();
    for _ in 0..room_for_list(machine, length)? {
        let heap = &mut machine.state.heap;
        fresh = heap.compound(atom::DOT, &[Cell::var(heap.len()), fresh]);
    }
    machine.unify(list, fresh)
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

fn sort_by(machine: &mut Machine, key: Cell, order: Cell, list: Cell, sorted: Cell) -> Solved {
    let key = machine.count(key)?.checked_sub(1).map_or(Key::Whole, Key::Argument);
    let order = match machine.atom_name(order)? {
        name @ ("@<" | "@=<" | "@>" | "@>=") => {
            Order { descending: name.contains('>'), duplicates: name.contains('=') }
        }
        _ => return Err(Exception::domain_error(Domain::Order, order)),
    };
    sort(machine, key, order, list, sorted)
}

fn sort(machine: &mut Machine, key: Key, order: Order, list: Cell, sorted: Cell) -> Solved {
    let items = machine.items(list)?;
    machine.partial_list(sorted)?;
    // The items, a buffer to merge them in, and the new list.
    machine.reserve(4 * size_of_val(&items[..]))?;
    let (heap, walk) = (&machine.state.heap, &mut machine.state.walk);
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
    let (atoms, signal) = (&machine.notation.atoms, &machine.environment.cx.signal);
    let mut compare = |a: Cell, b: Cell| {
        let key = |item| index.map_or(item, |index| heap.arg(item, index));
        heap.compare(atoms, walk, key(a), key(b))
    };
    let out_of_order = if order.descending { Ordering::Less } else { Ordering::Greater };
    let mut items = merge_sort(items, signal, |a, b| {
        a.as_int().zip(b.as_int()).map_or_else(|| compare(a, b), |(a, b)| a.cmp(&b)) == out_of_order
    })?;
    if !order.duplicates {
        items.dedup_by(|a, b| compare(*a, *b).is_eq());
    }
    machine.unify_list(sorted, &items)
}

/// A stable sort that can be stopped. The library's cannot, and may panic on cyclic terms, whose
/// order is not total.
fn merge_sort(
    mut items: Vec<Cell>,
    signal: &Signal,
    mut must_swap: impl FnMut(Cell, Cell) -> bool,
) -> Result<Vec<Cell>, Stopped> {
    let mut merged = Vec::with_capacity(items.len());
    let mut run = 1;
    while run < items.len() {
        for pair in items.chunks(2 * run) {
            let (mut left, mut right) = pair.split_at(run.min(pair.len()));
            while let ([a, after_a @ ..], [b, after_b @ ..]) = (left, right) {
                signal.check()?;
                let right_first = must_swap(*a, *b);
                merged.push(if right_first { *b } else { *a });
                (left, right) = if right_first { (left, after_b) } else { (after_a, right) };
            }
            merged.extend_from_slice(left);
            merged.extend_from_slice(right);
        }
        std::mem::swap(&mut items, &mut merged);
        merged.clear();
        run *= 2;
    }
    Ok(items)
}
