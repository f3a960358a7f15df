% Global variables.

%!  flag(+Name, -Old, +New) is semidet.
%
%   Gives the value of a counter, which starts at 0, and sets it to the value of New.
flag(Name, Old, New) :-
    must_be(atomic, Name),
    (   '$kept'(flag(Name), Found)
    ->  Old = Found
    ;   Old = 0
    ),
    Value is New,
    '$keep'(flag(Name), Value).
