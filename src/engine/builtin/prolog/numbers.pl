% Counting, and arithmetic that runs in more than one direction.

explain(Expression) :- '$explained'(Expression, Wrapped), _ is Wrapped, '$write_explanation'.

between(Low, High, X) :-
    ( integer(Low) -> true ; '$integer'(Low) ),
    ( var(X) -> true ; '$integer'(X) ),
    (   number(High) -> ( var(X) -> Low =< High, '$count'(Low, High, X) ; Low =< X, X =< High )
    ;   ( High == inf ; High == infinite ) -> ( var(X) -> count_on(Low, X) ; Low =< X )
    ;   '$integer'(High)
    ).

'$count'(Low, High, X) :-
    Next is Low + 1,
    ( Next =< High -> ( X = Low ; '$count'(Next, High, X) ) ; X = Low ).

count_on(Low, X) :- X = Low ; Next is Low + 1, count_on(Next, X).

succ(N, Next) :-
    (   var(N) -> '$natural'(Next), Next > 0, N is Next - 1
    ;   '$natural'(N), ( var(Next) -> true ; '$natural'(Next) ), Next is N + 1
    ).

plus(X, Y, Sum) :-
    (   number(X), number(Y) -> Sum is X + Y
    ;   var(X) -> '$number'(Y), '$number'(Sum), X is Sum - Y
    ;   var(Y) -> '$number'(X), '$number'(Sum), Y is Sum - X
    ;   '$number'(X), '$number'(Y)
    ).

divmod(X, Y, Q, R) :- Q is X div Y, R is X mod Y.
