% Global variables.

nb_setval(Name, Value) :- must_be(atom, Name), '$keep'(Name, Value).

nb_getval(Name, Value) :- ( nb_current(Name, Found) -> Value = Found ; existence_error(variable, Name) ).

nb_current(Name, Value) :- must_be(atom, Name), '$kept'(Name, Value).

flag(Name, Old, New) :-
    must_be(atomic, Name), ( '$kept'(flag(Name), Found) -> Old = Found ; Old = 0 ), Value is New, '$keep'(flag(Name), Value).
