% Control. The compiler knows call/N, catch/3 and the constructs made of , ; -> and \+.

not(Goal) :- \+ Goal.

once(Goal) :- call(Goal), !.

ignore(Goal) :- ( call(Goal) -> true ; true ).

% As one goal, so that Action is compiled once and not for every solution.
forall(Condition, Action) :- call(\+ (Condition, \+ Action)).

repeat.
repeat :- repeat.

_ ^ Goal :- call(Goal).

time(Goal) :-
    '$checkpoint', '$clock'(Calls, Seconds),
    (   '$choices'(Before), call(Goal), '$choices'(After),
        '$checkpoint', '$report_time'(Calls, Seconds),
        ( After =:= Before -> ! ; true )
    ;   '$checkpoint', '$report_time'(Calls, Seconds), fail
    ).

% How the evaluator calls a function that the user defined.
'$apply'(Goal, Value) :- ( call(Goal) -> '$function_value'(Goal, Value) ; '$no_value'(Goal) ).
