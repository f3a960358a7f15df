% Lists. A helper takes the rest of its list first, so that the last item leaves no choice point.

length(List, Length) :-
    ( var(Length) -> true ; '$integer'(Length) ),
    '$list_end'(List, Known, End),
    (   End == [] -> Length = Known
    ;   nonvar(Length)
    ->  '$optional_count'(Length), Missing is Length - Known, Missing >= 0, '$fresh_list'(Missing, End)
    ;   End \== Length, lengthen(End, Known, Length)
    ).

lengthen([], Length, Length).
lengthen([_|End], Known, Length) :- Next is Known + 1, lengthen(End, Next, Length).

append([], List, List).
append([X|Front], Back, [X|List]) :- append(Front, Back, List).

append(Lists, List) :- '$list'(Lists), append_all(Lists, List).

append_all([], []).
append_all([Front|Lists], List) :- append(Front, Back, List), append_all(Lists, Back).

member(X, [First|Rest]) :- member_from(Rest, First, X).

member_from(_, X, X).
member_from([Next|Rest], _, X) :- member_from(Rest, Next, X).

nth0(Index, List, X) :- nth(Index, 0, List, X).
nth1(Index, List, X) :- nth(Index, 1, List, X).

nth(Index, Base, List, X) :-
    (   var(Index) -> List = [First|Rest], numbered(Rest, First, Base, Index, X)
    ;   ( integer(Index), Index >= 0 -> true ; '$natural'(Index) ),
        '$skip_items'(Index, Base, List, [X|_])
    ).

numbered(_, X, Index, Index, X).
numbered([Next|Rest], _, Here, Index, X) :- There is Here + 1, numbered(Rest, Next, There, Index, X).

last(List, X) :- '$finite'(List), List = [First|Rest], last_from(Rest, First, X).

last_from([], X, X).
last_from([Next|Rest], _, X) :- last_from(Rest, Next, X).

reverse(List, Reversed) :- reverse_onto(List, [], Reversed, Reversed).

% The last argument bounds the search when only Reversed is given.
reverse_onto([], Reversed, Reversed, []).
reverse_onto([X|Rest], Done, Reversed, [_|Bound]) :- reverse_onto(Rest, [X|Done], Reversed, Bound).

select(X, [First|Others], Rest) :- select_from(Others, First, X, Rest).

select_from(Others, X, X, Others).
select_from([Next|Others], First, X, [First|Rest]) :- select_from(Others, Next, X, Rest).

permutation(List, Permuted) :-
    ( is_list(List) -> length(List, N), length(Permuted, N) ; length(Permuted, N), length(List, N) ),
    permute(List, Permuted).

permute([], []).
permute([Y|Ys], [X|Permuted]) :- select_from(Ys, Y, X, Rest), permute(Rest, Permuted).

numlist(Low, High, List) :-
    '$integer'(Low), '$integer'(High),
    Count is High - Low + 1, Count > 0, '$room_for_list'(Count),
    integers(Low, High, List).

integers(Low, High, [Low|Rest]) :- ( Low < High -> Next is Low + 1, integers(Next, High, Rest) ; Rest = [] ).

sum_list(List, Sum) :-
    '$list'(List),
    ( '$is_calculator' -> aggregate_all(sum(X), member(X, List), Sum) ; sum_onto(List, 0, Sum) ).

sum_onto([], Sum, Sum).
sum_onto([X|Rest], Sum0, Sum) :- Sum1 is Sum0 + X, sum_onto(Rest, Sum1, Sum).

max_list(List, Max) :- '$list'(List), List = [X|Rest], First is X, max_onto(Rest, First, Max).

max_onto([], Max, Max).
max_onto([X|Rest], Max0, Max) :- Max1 is max(Max0, X), max_onto(Rest, Max1, Max).

min_list(List, Min) :- '$list'(List), List = [X|Rest], First is X, min_onto(Rest, First, Min).

min_onto([], Min, Min).
min_onto([X|Rest], Min0, Min) :- Min1 is min(Min0, X), min_onto(Rest, Min1, Min).

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).

maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).

maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).

maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).

foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1), foldl(G, As, V1, V).

foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1), foldl(G, As, Bs, V1, V).

foldl(_, [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], V0, V) :- call(G, A, B, C, V0, V1), foldl(G, As, Bs, Cs, V1, V).

include(_, [], []).
include(G, [X|Xs], Kept) :- ( call(G, X) -> Kept = [X|Rest] ; Kept = Rest ), include(G, Xs, Rest).

exclude(_, [], []).
exclude(G, [X|Xs], Kept) :- ( call(G, X) -> Kept = Rest ; Kept = [X|Rest] ), exclude(G, Xs, Rest).
