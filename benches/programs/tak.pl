% Deep recursion, in the form that leaves no choice in any Prolog.
tak(X, Y, Z, Result) :-
    (   X =< Y
    ->  Result = Z
    ;   X1 is X - 1, tak(X1, Y, Z, A),
        Y1 is Y - 1, tak(Y1, Z, X, B),
        Z1 is Z - 1, tak(Z1, X, Y, C),
        tak(A, B, C, Result)
    ).

main :- tak(24, 16, 8, Result), write(Result), nl.
