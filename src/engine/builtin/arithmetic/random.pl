% Random choices.

random(Float) :- Float is random_float.

random(Low, High, X) :-
    (   integer(Low), integer(High) -> Low < High, X is Low + random(High - Low)
    ;   '$number'(Low), '$number'(High), X is Low + (High - Low) * random_float
    ).

random_between(Low, High, X) :- '$integer'(Low), '$integer'(High), Above is High + 1, random(Low, Above, X).

random_member(Item, List) :- '$list'(List), length(List, Count), random(0, Count, Index), nth0(Index, List, Item).

random_select(Item, List, Rest) :-
    ( is_list(List) -> length(List, Count) ; '$list'(Rest), length([_|Rest], Count) ),
    random(0, Count, Index), nth0(Index, List, Item, Rest).

random_permutation(List, Shuffled) :-
    '$list'(List), with_random_keys(List, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Shuffled).

with_random_keys([], []).
with_random_keys([X|Xs], [Key-X|Pairs]) :- Key is random_float, with_random_keys(Xs, Pairs).

randseq(Count, High, List) :- randset(Count, High, Set), random_permutation(Set, List).

randset(Count, High, Set) :- '$natural'(Count), '$natural'(High), Count =< High, Top is High - Count + 1, draw_up(Top, High, t, Set).

% Floyd's method: one draw for each item.
draw_up(Top, High, Drawn, Set) :-
    (   Top > High -> assoc_to_keys(Drawn, Set)
    ;   random_between(1, Top, X), ( get_assoc(X, Drawn, _) -> New = Top ; New = X ),
        put_assoc(New, Drawn, drawn, More), Next is Top + 1, draw_up(Next, High, More, Set)
    ).

maybe :- maybe(0.5).
maybe(Probability) :- random_float < Probability.
