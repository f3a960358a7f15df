% The least solution of x^2 - D y^2 = 1 for each D, from the continued fraction of its root.
convergent(D, _, _, _, H, _, K, _, H) :- H * H - D * K * K =:= 1, !.
convergent(D, Root, M, Q, H, H0, K, K0, X) :-
    A is (Root + M) // Q,
    NextM is A * Q - M,
    NextQ is (D - NextM * NextM) // Q,
    NextH is A * H + H0,
    NextK is A * K + K0,
    convergent(D, Root, NextM, NextQ, NextH, H, NextK, K, X).

least(D, X) :-
    Root is integer(floor(sqrt(D))),
    Q is D - Root * Root,
    Q > 0,
    convergent(D, Root, Root, Q, Root, 1, 1, 0, X).

main :-
    aggregate_all(sum(X), (between(100000, 102000, D), least(D, X)), Sum),
    Answer is Sum mod 1000000007,
    write(Answer), nl.
