% Walking and building lists: a quicksort of 20,000 numbers, 30 times.

drawn(0, _, []) :- !.
drawn(Count, Seed, [Seed|Rest]) :- Next is Seed * 48271 mod 2147483647, Left is Count - 1, drawn(Left, Next, Rest).

split([], _, [], []).
split([X|Xs], Pivot, [X|Low], High) :- X =< Pivot, !, split(Xs, Pivot, Low, High).
split([X|Xs], Pivot, Low, [X|High]) :- split(Xs, Pivot, Low, High).

sorted([], Rest, Rest).
sorted([Pivot|Xs], Sorted, Rest) :- split(Xs, Pivot, Low, High), sorted(Low, Sorted, [Pivot|Middle]), sorted(High, Middle, Rest).

main :-
    drawn(20000, 1, List),
    ( between(1, 30, _), sorted(List, _, []), fail ; true ),
    sorted(List, [_, Second|_], []), write(Second), nl.
