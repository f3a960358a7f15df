% Bernoulli numbers by the Akiyama-Tanigawa triangle, and the determinant of a Hilbert matrix.
next_row([], _, _, []).
next_row([Above|Row], J, Right, [Value|Values]) :-
    Value is J * (Above - Right),
    K is J - 1,
    next_row(Row, K, Value, Values).

bernoulli(M, N, Row, B) :- M > N, !, last(Row, B).
bernoulli(M, N, Row, B) :-
    First is 1 rdiv (M + 1),
    next_row(Row, M, First, Values),
    Next is M + 1,
    bernoulli(Next, N, [First|Values], B).

reduced([], [], _, []).
reduced([X|Xs], [P|Ps], Factor, [Y|Ys]) :- Y is X - Factor * P, reduced(Xs, Ps, Factor, Ys).

eliminated([], _, []).
eliminated([[X|Xs]|Rows], [P|Ps], [Ys|Rest]) :-
    Factor is X rdiv P,
    reduced(Xs, Ps, Factor, Ys),
    eliminated(Rows, [P|Ps], Rest).

determinant([], 1).
determinant([[Pivot|Row]|Rows], D) :-
    eliminated(Rows, [Pivot|Row], Smaller),
    determinant(Smaller, Minor),
    D is Pivot * Minor.

hilbert(N, Rows) :-
    findall(Row, (between(1, N, I), findall(X, (between(1, N, J), X is 1 rdiv (I + J - 1)), Row)), Rows).

main :-
    bernoulli(0, 400, [], B),
    hilbert(70, Rows),
    determinant(Rows, D),
    Answer is (numerator(B) + denominator(D)) mod 1000000007,
    write(Answer), nl.
