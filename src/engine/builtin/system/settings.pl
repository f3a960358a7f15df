% Flags and operators.

%!  current_prolog_flag(?Flag, ?Value) is nondet.
%
%   Flag has Value.
current_prolog_flag(Flag, Value) :-
    '$flags'(Flag, Value, Pairs),
    member(Flag-Value, Pairs).

%!  current_op(?Priority, ?Type, ?Name) is nondet.
%
%   Name is an operator of this priority and type.
current_op(Priority, Type, Name) :-
    '$operators'(Priority, Type, Name, Found),
    member(op(Priority, Type, Name), Found).
