% Jobs for `cargo bench --bench scaling`. Each takes a size, and should need time in proportion.

frozen_variables(Size, Variables) :-
    length(Variables, Size),
    maplist([Variable]>>freeze(Variable, true), Variables).

unify_neighbours([First|Rest]) :-
    foldl([Next, Previous, Next]>>(Previous = Next), Rest, First, _).

unify_frozen(Size) :-
    frozen_variables(Size, Variables),
    unify_neighbours(Variables),
    frozen_variables(Size, Others),
    reverse(Others, Reversed),
    unify_neighbours(Reversed).

merge_constrained(Size) :-
    length(Variables, Size),
    maplist(#<(_), Variables),
    reverse(Variables, Reversed),
    unify_neighbours(Reversed).

goals_on_one(Size) :-
    numlist(1, Size, Numbers),
    maplist(dif(X), Numbers),
    frozen_variables(Size, Others),
    maplist(either_bound(X), Others),
    maplist(=, Others, Numbers),
    X = 0.

either_bound(X, Y) :-
    when((nonvar(X) ; nonvar(Y)), true).

when_ground(Size) :-
    numlist(1, Size, Numbers),
    length(Variables, Size),
    when(ground(Variables), true),
    maplist(=, Variables, Numbers).

dif_of_lists(Size) :-
    length(Left, Size),
    length(Right, Size),
    dif([a|Left]-_, [a|Right]-_),
    maplist([1, 1]>>true, Left, Right).

many_holes(Size) :-
    findall(Hole, (between(1, Size, Step), Hole is 2 * (Step * 7919 mod Size)), Holes),
    maplist(#\=(_), Holes).

label_element(Size) :-
    findall(Item, (between(1, Size, Step), Item is 3 * (Step * 7919 mod Size) // 2), Items),
    aggregate_all(count, (element(Index, Items, _), label([Index])), Size).

label_tuples(Size) :-
    findall([A, B, C], (between(1, Size, C), A is C * 7919 mod 3001, B is C mod 7), Rows),
    aggregate_all(count, (tuples_in([[X, Y, Z]], Rows), label([X, Y, Z])), Size).

retract_constrained(Size) :-
    forall(between(1, Size, Number), assertz(fact(Number))),
    X #> Size // 2,
    forall(retract(fact(X)), true).
