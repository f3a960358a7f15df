% The rest of library(lists).

sumlist(List, Sum) :- sum_list(List, Sum).

max_member(Max, List) :- max_member(@=<, Max, List).
min_member(Min, List) :- min_member(@=<, Min, List).
max_member(AtMost, Max, [First|Rest]) :- extreme_of(Rest, max, AtMost, First, Max).
min_member(AtMost, Min, [First|Rest]) :- extreme_of(Rest, min, AtMost, First, Min).

extreme_of([], _, _, Best, Best).
extreme_of([X|Rest], Side, AtMost, Old, Best) :-
    ( ( Side == max -> call(AtMost, X, Old) ; call(AtMost, Old, X) ) -> New = Old ; New = X ),
    extreme_of(Rest, Side, AtMost, New, Best).

list_to_set(List, Set) :-
    '$list'(List), with_indexes(List, 0, Pairs), sort(1, @<, Pairs, Firsts), sort(2, @<, Firsts, Ordered),
    pairs_keys(Ordered, Set).

with_indexes([], _, []).
with_indexes([X|Rest], Index, [X-Index|Pairs]) :- Next is Index + 1, with_indexes(Rest, Next, Pairs).

is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).

flatten(Nested, List) :- flatten_onto(Nested, Flat, []), List = Flat.

flatten_onto(X, List, Rest) :-
    (   X == [] -> List = Rest
    ;   nonvar(X), X = [First|Others] -> flatten_onto(First, List, Middle), flatten_onto(Others, Middle, Rest)
    ;   List = [X|Rest]
    ).

delete([], _, []).
delete([X|Xs], Item, Rest) :- ( X \= Item -> Rest = [X|Kept] ; Rest = Kept ), delete(Xs, Item, Kept).

subtract([], _, []).
subtract([X|Xs], Other, Rest) :- ( memberchk(X, Other) -> Rest = Kept ; Rest = [X|Kept] ), subtract(Xs, Other, Kept).

intersection([], _, []).
intersection([X|Xs], Other, Both) :- ( memberchk(X, Other) -> Both = [X|Kept] ; Both = Kept ), intersection(Xs, Other, Kept).

union([], Other, Other).
union([X|Xs], Other, Either) :- ( memberchk(X, Other) -> Either = Kept ; Either = [X|Kept] ), union(Xs, Other, Kept).

subset([], _).
subset([X|Xs], Set) :- memberchk(X, Set), subset(Xs, Set).

subseq([], [], []).
subseq([X|Xs], Kept, [X|Rest]) :- subseq(Xs, Kept, Rest).
subseq([X|Xs], [X|Kept], Rest) :- subseq(Xs, Kept, Rest).

selectchk(Item, List, Rest) :- select(Item, List, Found), !, Rest = Found.

select(Old, [First|Others], New, Changed) :- replace_from(Others, First, Old, New, Changed).

replace_from(Others, Old, Old, New, [New|Others]).
replace_from([Next|Others], First, Old, New, [First|Changed]) :- replace_from(Others, Next, Old, New, Changed).

selectchk(Old, List, New, Changed) :- select(Old, List, New, Changed), !.

nth0(Index, List, Item, Rest) :- nth_with_rest(Index, 0, List, Item, Rest).
nth1(Index, List, Item, Rest) :- nth_with_rest(Index, 1, List, Item, Rest).

nth_with_rest(Index, Base, List, Item, Rest) :-
    (   var(Index) -> each_with_rest(List, Base, Index, Item, Rest)
    ;   '$natural'(Index), Skip is Index - Base, Skip >= 0,
        length(Front, Skip), append(Front, [Item|Back], List), append(Front, Back, Rest)
    ).

each_with_rest([Item|Rest], Index, Index, Item, Rest).
each_with_rest([X|Xs], Here, Index, Item, [X|Rest]) :- Next is Here + 1, each_with_rest(Xs, Next, Index, Item, Rest).

nextto(First, Second, [First, Second|_]).
nextto(First, Second, [_|Rest]) :- nextto(First, Second, Rest).

prefix(Front, List) :- append(Front, _, List).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

proper_length(List, Length) :- is_list(List), length(List, Length).

clumped([], []).
clumped([X|Xs], [X-Count|Pairs]) :- run_of(Xs, X, 1, Count, Rest), clumped(Rest, Pairs).

run_of(List, X, Seen, Count, Rest) :-
    ( List = [Y|Ys], Y == X -> More is Seen + 1, run_of(Ys, X, More, Count, Rest) ; Count = Seen, Rest = List ).

predsort(Compare, List, Sorted) :- length(List, Count), sort_front(Count, Compare, List, Found, _), !, Sorted = Found.

sort_front(Count, Compare, List, Sorted, Rest) :-
    (   Count < 2 -> length(Sorted, Count), append(Sorted, Rest, List)
    ;   Half is Count // 2, Others is Count - Half,
        sort_front(Half, Compare, List, Left, Middle), sort_front(Others, Compare, Middle, Right, Rest),
        merge_by(Left, Right, Compare, Sorted)
    ).

merge_by([], Right, _, Right) :- !.
merge_by(Left, [], _, Left) :- !.
merge_by([X|Xs], [Y|Ys], Compare, Merged) :-
    call(Compare, Order, X, Y), !,
    (   Order = (<) -> Merged = [X|Rest], merge_by(Xs, [Y|Ys], Compare, Rest)
    ;   Order = (>) -> Merged = [Y|Rest], merge_by([X|Xs], Ys, Compare, Rest)
    ;   Order = (=), merge_by([X|Xs], Ys, Compare, Merged)
    ).
