% Control. The compiler knows call/N, catch/3 and the constructs made of , ; -> and \+.

%!  not(:Goal) is semidet.
%
%   Goal has no solution.
not(Goal) :-
    \+ Goal.

%!  once(:Goal) is semidet.
%
%   The first solution of Goal.
once(Goal) :-
    call(Goal),
    !.

%!  ignore(:Goal) is det.
%
%   The first solution of Goal, or true if it has none.
ignore(Goal) :-
    (   call(Goal)
    ->  true
    ;   true
    ).

%!  forall(:Condition, :Action) is semidet.
%
%   Action holds for each solution of Condition. It is called as one goal, so that Action is
%   compiled once and not for every solution.
forall(Condition, Action) :-
    call(\+ (Condition, \+ Action)).

%!  repeat is multi.
%
%   Succeeds again at each retry.
repeat.
repeat :-
    repeat.

%!  ^(?Variables, :Goal) is nondet.
%
%   Outside bagof/3 and setof/3, this only calls Goal.
_ ^ Goal :-
    call(Goal).

%!  time(:Goal) is nondet.
%
%   Calls Goal, and reports the calls and the time that it took.
time(Goal) :-
    '$checkpoint',
    '$clock'(Calls, Seconds),
    (   '$choices'(Before),
        call(Goal),
        '$choices'(After),
        '$checkpoint',
        '$report_time'(Calls, Seconds),
        (   After =:= Before
        ->  !
        ;   true
        )
    ;   '$checkpoint',
        '$report_time'(Calls, Seconds),
        fail
    ).

%!  '$apply'(:Goal, ?Value) is det.
%
%   The evaluator calls this for a function that the user defined.
'$apply'(Goal, Value) :-
    (   call(Goal)
    ->  '$function_value'(Goal, Value)
    ;   '$no_value'(Goal)
    ).

%!  '$holds'(:Test, -Truth) is det.
%
%   The evaluator calls this for the test of if/3. Truth is 1 or 0, and Test binds nothing.
'$holds'(Test, Truth) :-
    (   \+ call(Test)
    ->  Truth = 0
    ;   Truth = 1
    ).
