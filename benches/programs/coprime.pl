% The greatest common divisor of two integers of a million digits.
main :-
    Common is 11 ^ 40000,
    G is gcd((5 ^ 1400000 + 12) * Common, (13 ^ 870000 + 6) * Common) mod 1000000007,
    write(G), nl.
