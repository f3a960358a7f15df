% exp, log, sin and atan at fractions above one. The sum covers every digit of every value.
digest(Digits, Points) :-
    aggregate_all(sum(unscaled(mp(Value, Digits)) mod 999999937), (
        between(1, Points, N), X = 1 + N / (Points + 6),
        member(Value, [exp(X), log(X), sin(X), atan(X)])
    ), Sum),
    writeln(Sum).
