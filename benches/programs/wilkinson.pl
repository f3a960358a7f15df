% The 20 roots of Wilkinson's polynomial, from its coefficients.

times_factor(Root, Coefficients, Product) :-
    append(Coefficients, [0], Raised),
    maplist([High, Low, Sum] >> (Sum is High - Root * Low), Raised, [0|Coefficients], Product).

horner(X, Coefficient, Higher, Higher * X + Coefficient).

main :-
    numlist(1, 20, Roots),
    foldl(times_factor, Roots, [1], Coefficients),
    foldl(horner(X), Coefficients, 0, Polynomial),
    aggregate_all(sum(X * X), solve(Polynomial = 0, X), Digest),
    writeln(Digest).
