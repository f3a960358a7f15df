% Generate and test, with no pruning: SEND + MORE = MONEY.
take(X, [X|Rest], Rest).
take(X, [Y|Ys], [Y|Rest]) :- take(X, Ys, Rest).

distinct([], _).
distinct([Digit|Digits], Free) :- take(Digit, Free, Rest), distinct(Digits, Rest).

puzzle(Money) :-
    distinct([S, E, N, D, M, O, R, Y], [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]),
    S > 0, M > 0,
    Money is 10000 * M + 1000 * O + 100 * N + 10 * E + Y,
    Money =:= 1000 * (S + M) + 100 * (E + O) + 10 * (N + R) + D + E.

main :- findall(Money, puzzle(Money), [Only]), write(Only), nl.
