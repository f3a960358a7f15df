% Integers of a million digits: a power, a square, a long division, and conversion to text.
main :-
    Repunit is (10 ^ 1000000 - 1) // 9,
    Quotient is Repunit * Repunit // 13 ^ 900000,
    atom_length(Quotient, Digits),
    Check is Quotient mod 1000000007 + Digits,
    write(Check), nl.
