% The parts of fractions, powers and integer roots.

%!  rational(@Number, -Numerator, -Denominator) is semidet.
%
%   Number is an integer or a fraction with these parts in lowest terms.
rational(Number, Numerator, Denominator) :-
    rational(Number),
    Numerator is numerator(Number),
    Denominator is denominator(Number).

%!  nth_integer_root_and_remainder(+Degree, +Number, -Root, -Remainder) is det.
%
%   Number is Root ^ Degree + Remainder, with Root rounded toward zero.
nth_integer_root_and_remainder(Degree, Number, Root, Remainder) :-
    '$root'(Degree, Number, Size),
    (   Number < 0,
        Degree mod 2 =:= 0
    ->  throw(error(evaluation_error(undefined), _))
    ;   true
    ),
    Root is sign(Number) * Size,
    Remainder is Number - Root ^ Degree.

%!  pow(+Base, +Exponent, -Power) is det.
%
%   The function pow/2 as a predicate.
pow(Base, Exponent, Power) :-
    Power is pow(Base, Exponent).

%!  abs(+Number, -Size) is det.
%
%   The function abs/1 as a predicate.
abs(Number, Size) :-
    Size is abs(Number).
