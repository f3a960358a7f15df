% Global variables.

flag(Name, Old, New) :-
    must_be(atomic, Name), ( '$kept'(flag(Name), Found) -> Old = Found ; Old = 0 ), Value is New, '$keep'(flag(Name), Value).
