% The parts of fractions, powers and integer roots.

rational(X, Numerator, Denominator) :- rational(X), Numerator is numerator(X), Denominator is denominator(X).

nth_integer_root_and_remainder(N, X, Root, Remainder) :-
    '$root'(N, X, Size),
    ( X < 0, N mod 2 =:= 0 -> throw(error(evaluation_error(undefined), _)) ; true ),
    Root is sign(X) * Size, Remainder is X - Root ^ N.

pow(Base, Exponent, Power) :- Power is pow(Base, Exponent).

abs(Number, Size) :- Size is abs(Number).
