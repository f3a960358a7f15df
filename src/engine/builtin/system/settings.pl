% Flags and operators.

current_prolog_flag(Flag, Value) :- '$flags'(Flag, Value, Pairs), member(Flag-Value, Pairs).

current_op(Priority, Type, Name) :-
    '$operators'(Priority, Type, Name, Found), member(op(Priority, Type, Name), Found).
