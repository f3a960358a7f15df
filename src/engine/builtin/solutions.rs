//! Collecting solutions, in bags that outlast backtracking.

use rustc_hash::FxHashSet;

use super::Code::*;
use super::{Predicate, Solved, internal, row};
use crate::engine::Machine;
use crate::term::error::{Domain, Exception, Formal};
use crate::term::{Cell, Snapshot, atom};

#[rustfmt::skip]
pub const ROWS: &[Predicate] = &[
    row("findall", 3, "findall(Template, Goal, List)", Prolog("
            findall(Template, Goal, List) :-
                ( var(List) -> true ; '$partial_list'(List) ),
                '$bag_open'([]), ( call(Goal), '$bag_add'(Template), fail ; '$bag_close'(List) )."),
        "List has Template for each solution of Goal.", ["findall(Y, (between(1, 3, X), Y is X * X), L)", "L = [1,4,9]."]).iso(),
    row("bagof", 3, "bagof(Template, Goal, List)", Prolog("
            bagof(Template, Quantified, List) :-
                '$partial_list'(List),
                '$free_variables'(Template, Quantified, Goal, Free),
                (   Free == [] -> findall(Template, Goal, Found), Found \\== [], List = Found
                ;   findall(Free-Template, Goal, Pairs), '$align_keys'(Pairs, _), keysort(Pairs, [Key-First|Sorted]),
                    '$group'(Sorted, Key, First, Free, List)
                ).
            % Keys that differ only in their variables become the same.
            '$align_keys'([], _).
            '$align_keys'([Key-_|Pairs], Shared) :-
                term_variables(Key, Variables), append(Variables, _, Shared), '$align_keys'(Pairs, Shared).
            '$group'(Pairs, Key, First, Free, List) :-
                '$same_key'(Pairs, Key, Values, Rest),
                (   Rest = [Next-Value|Later]
                ->  ( Free = Key, List = [First|Values] ; '$group'(Later, Next, Value, Free, List) )
                ;   Free = Key, List = [First|Values]
                ).
            '$same_key'([Other-Value|Pairs], Key, [Value|Values], Rest) :- Other == Key, !, '$same_key'(Pairs, Key, Values, Rest).
            '$same_key'(Rest, _, [], Rest)."),
        "Like findall, for each value of the variables not marked with ^; fails if there is none.",
        ["bagof(V, member(K-V, [b-1, a-2, b-3]), Vs)", "K = a, Vs = [2] ;\nK = b, Vs = [1,3]."]).iso(),
    row("setof", 3, "setof(Template, Goal, Set)", Prolog("
            setof(Template, Goal, Set) :- '$partial_list'(Set), bagof(Template, Goal, List), sort(List, Set)."),
        "Like bagof, sorted and without duplicates.", ["setof(R, N ^ (between(1, 9, N), R is N * N mod 4), Rs)", "Rs = [0,1]."]).iso(),
    row("aggregate_all", 3, "aggregate_all(Aggregate, Goal, Result)", Prolog("
            aggregate_all(Aggregate, Goal, Result) :-
                (   var(Aggregate) -> '$bad_aggregate'(Aggregate)
                ;   Aggregate = count -> aggregate_all(sum(1), Goal, Result)
                ;   Aggregate = sum(X) ->
                    '$bag_open'(0), ( call(Goal), '$bag_get'(Sum0), Sum is Sum0 + X, '$bag_set'(Sum), fail ; '$bag_close'(Result) )
                ;   Aggregate = max(X) -> '$best'(1, X, _, Goal, Result-_)
                ;   Aggregate = min(X) -> '$best'(-1, X, _, Goal, Result-_)
                ;   Aggregate = max(X, Witness) -> '$best'(1, X, Witness, Goal, Best-Its), Result = max(Best, Its)
                ;   Aggregate = min(X, Witness) -> '$best'(-1, X, Witness, Goal, Best-Its), Result = min(Best, Its)
                ;   Aggregate = bag(X) -> findall(X, Goal, Result)
                ;   Aggregate = set(X) -> findall(X, Goal, List), sort(List, Result)
                ;   '$bad_aggregate'(Aggregate)
                ).
            '$best'(Sign, X, Witness, Goal, Result) :-
                '$bag_open'(none),
                (   call(Goal), Value is X, '$bag_get'(Best),
                    ( Best = Old-_ -> ( Sign > 0 -> Value > Old ; Value < Old ) ; true ),
                    '$bag_set'(Value-Witness), fail
                ;   '$bag_close'(Result)
                )."),
        "count, sum(X), max(X), min(X), max(X, Witness), min(X, Witness), bag(X) or set(X) over all solutions.",
        ["aggregate_all(sum(N * N), between(1, 10, N), Sum)", "Sum = 385."]),
    internal("$bad_aggregate", 1, Native1(|_, aggregate| Err(match aggregate.is_var() {
        true => Formal::Instantiation.into(),
        false => Exception::domain_error(Domain::Aggregate, aggregate),
    }))),
    internal("$free_variables", 4, Native4(free_variables)),
    internal("$bag_open", 1, Native1(open)),
    internal("$bag_add", 1, Native1(add)),
    internal("$bag_get", 1, Native1(get)),
    internal("$bag_set", 1, Native1(set)),
    internal("$bag_close", 1, Native1(close)),
];

/// A term off the solver's heap: a list that grows, or a running total.
pub struct Bag {
    pub content: Snapshot,
    /// The address of the `[]` that ends the list.
    end: usize,
}

impl Machine {
    pub(in crate::engine) fn pop_bag(&mut self) -> Option<Bag> {
        self.bags
            .pop()
            .inspect(|bag| self.budget.bags -= size_of::<Bag>() + bag.content.heap.bytes())
    }

    fn change_bag(&mut self, change: impl FnOnce(&mut Bag, &crate::term::Heap)) -> Solved {
        let Some(bag) = self.bags.last_mut() else { return Ok(false) };
        self.budget.bags -= bag.content.heap.bytes();
        change(bag, &self.state.heap);
        self.budget.bags += bag.content.heap.bytes();
        Ok(true)
    }
}

fn open(machine: &mut Machine, initial: Cell) -> Solved {
    machine.bags.push(Bag { content: Snapshot::default(), end: 0 });
    machine.budget.bags += size_of::<Bag>();
    set(machine, initial)
}

fn set(machine: &mut Machine, value: Cell) -> Solved {
    machine.change_bag(|bag, source| bag.content.replace(source, value))
}

fn add(machine: &mut Machine, item: Cell) -> Solved {
    machine.change_bag(|Bag { content, end }, source| {
        let pair = content.heap.push_copy(source, item);
        let pair = match content.heap.len() - pair {
            1 => pair,
            _ => content.heap.push(content.heap[pair]),
        };
        content.heap[*end] = Cell::compound(atom::DOT, 2, pair);
        *end = content.heap.push(atom::NIL.into());
    })
}

fn get(machine: &mut Machine, value: Cell) -> Solved {
    let Some(bag) = machine.bags.last() else { return Ok(false) };
    let copy = bag.content.restore(&mut machine.state.heap);
    machine.unify(value, copy)
}

fn close(machine: &mut Machine, value: Cell) -> Solved {
    machine
        .reserve(machine.bags.last().map_or(0, |bag| bag.content.heap.len() * size_of::<Cell>()))?;
    let unified = get(machine, value);
    machine.pop_bag();
    unified
}

/// Strips `Bound^` from a goal, and lists its variables that are neither bound so nor in the template.
fn free_variables(
    machine: &mut Machine,
    template: Cell,
    quantified: Cell,
    goal: Cell,
    free: Cell,
) -> Solved {
    let heap = &machine.state.heap;
    let mut bound: FxHashSet<Cell> = heap.variables(template).into_iter().collect();
    let (mut inner, mut stripped) = (quantified, FxHashSet::default());
    while let Some([variables, rest]) = heap.unpack(inner, atom::CARET) {
        if !stripped.insert(inner) {
            return Err(Exception::cyclic());
        }
        bound.extend(heap.variables(variables));
        inner = rest;
    }
    let mut variables = heap.variables(inner);
    variables.retain(|variable| !bound.contains(variable));
    Ok(machine.unify_list(free, &variables)? && machine.unify(goal, inner)?)
}
