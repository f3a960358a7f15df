% The number that is its own cosine, to 1,000 digits. The last nine are printed.

main :-
    set_prolog_flag(decimal_precision, 1000),
    solve(cos(X) = X, X, 0, 1),
    Digest is integer(X * 10 ^ 1000) mod 10 ^ 9,
    writeln(Digest).
