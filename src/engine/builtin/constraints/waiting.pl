% Goals that wait. A goal that is woken runs again, and waits again if it still cannot go on.

%!  freeze(?Variable, :Goal) is nondet.
%
%   Calls Goal once Variable is bound.
freeze(Variable, Goal) :-
    (   var(Variable)
    ->  '$suspend'(freeze(Variable, Goal), [Variable])
    ;   call(Goal)
    ).

%!  frozen(@Variable, -Goal) is det.
%
%   Goal is what waits for Variable, or true.
frozen(Variable, Goal) :-
    '$pending'(Variable, Goals),
    conjunction(Goals, Found),
    Goal = Found.

%!  conjunction(+Goals, -Conjunction) is det.
%
%   Joins a list of goals with commas.
conjunction([], true).
conjunction([Goal|Goals], All) :-
    (   Goals == []
    ->  All = Goal
    ;   All = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

%!  when(+Condition, :Goal) is nondet.
%
%   Calls Goal once Condition holds.
when(Condition, Goal) :-
    '$check_condition'(Condition),
    await(Condition, when(Condition, Goal)).

%!  await(+Condition, +When) is nondet.
%
%   Calls the goal of When once Condition, which is what is left of its own, holds.
await(Condition, When) :-
    awaited(Condition, Rest, Variables),
    (   Variables == []
    ->  When = when(_, Goal),
        call(Goal)
    ;   '$suspend'('$rest_of'(When, Rest), Variables)
    ).

%!  awaited(+Condition, -Rest, -Variables) is det.
%
%   One of Variables must be bound before Condition can hold. There are none if it holds. Rest is
%   the part of Condition that is still open, so that the next wake does not start afresh.
awaited(nonvar(Variable), nonvar(Variable), Variables) :-
    (   var(Variable)
    ->  Variables = [Variable]
    ;   Variables = []
    ).
awaited(ground(Term), Rest, Variables) :-
    awaited(all_ground([Term]), Rest, Variables).
awaited(all_ground(Terms), all_ground(Open), Variables) :-
    from_first_variable(Terms, Open),
    (   Open = [Variable|_]
    ->  Variables = [Variable]
    ;   Variables = []
    ).
awaited(?=(Term, Other), ?=(Term, Other), Variables) :-
    '$unifier_variables'(Term, Other, Variables).
awaited((First, Second), Rest, Variables) :-
    awaited(First, FirstRest, Own),
    (   Own == []
    ->  awaited(Second, Rest, Variables)
    ;   Rest = (FirstRest, Second),
        Variables = Own
    ).
awaited((First ; Second), (FirstRest ; SecondRest), Variables) :-
    awaited(First, FirstRest, Own),
    awaited(Second, SecondRest, Others),
    (   (   Own == []
        ;   Others == []
        )
    ->  Variables = []
    ;   append(Own, Others, Variables)
    ).

%!  from_first_variable(+Terms, -Open) is det.
%
%   Open has the same variables as the list Terms, and starts with one unless it is empty.
from_first_variable([], []).
from_first_variable([Term|Terms], Open) :-
    (   var(Term)
    ->  Open = [Term|Terms]
    ;   term_variables(Term, Variables),
        append(Variables, Terms, Later),
        from_first_variable(Later, Open)
    ).

%!  ?=(@Term, @Other) is semidet.
%
%   The two terms are identical, or can never unify.
?=(Term, Other) :-
    '$unifier_variables'(Term, Other, []).

%!  '$wake'(+Goals) is nondet.
%
%   The machine calls this with the goals that a binding has woken. They are run by name, so that a
%   program's own label/1 or dif/2 does not get them.
'$wake'([]).
'$wake'([Goal|Goals]) :-
    (   Goals == []
    ->  '$wake'(Goal)
    ;   '$wake'(Goal),
        '$wake'(Goals)
    ).
'$wake'('$suspended'(IsDone, Goal, Older)) :-
    '$wake'(Older),
    (   var(IsDone)
    ->  IsDone = true,
        '$wake'(Goal)
    ;   true
    ).
'$wake'('$rest_of'(Goal, Rest)) :-
    (   Goal = when(_, _)
    ->  await(Rest, Goal)
    ;   '$differ_in'(Rest, Goal)
    ).
'$wake'(dif(Term, Other)) :-
    dif(Term, Other).
'$wake'(freeze(Value, Goal)) :-
    freeze(Value, Goal).
'$wake'(when(Condition, Goal)) :-
    when(Condition, Goal).
'$wake'(memberchk(Value, List)) :-
    member(Value, List),
    !.
'$wake'('$erase_later'(Procedure, Clause)) :-
    '$erase_later'(Procedure, Clause).
'$wake'('$format_after_goal'(Template, Arguments, Index)) :-
    '$format_after_goal'(Template, Arguments, Index).
'$wake'('$arg'(Index, Term, Value)) :-
    functor(Term, _, Count),
    between(1, Count, Index),
    arg(Index, Term, Value).
'$wake'(Value in Domain) :-
    Value in Domain.
'$wake'(Value #= Other) :-
    '$compare_integers'(#=, Value, Other).
'$wake'(Value #\= Other) :-
    '$compare_integers'(#\=, Value, Other).
'$wake'(Value #< Other) :-
    '$compare_integers'(#<, Value, Other).
'$wake'(Value #=< Other) :-
    '$compare_integers'(#=<, Value, Other).
'$wake'(Left #<==> Right) :-
    Left #<==> Right.
'$wake'(all_different(List)) :-
    all_different(List).
'$wake'(all_distinct(List)) :-
    all_distinct(List).
'$wake'(element(Index, List, Value)) :-
    element(Index, List, Value).
'$wake'(tuples_in(Tuples, Rows)) :-
    tuples_in(Tuples, Rows).

%!  '$wake_once'(+Goals) is semidet.
%
%   Like '$wake'/1, where a cut follows the binding.
'$wake_once'(Goals) :-
    '$wake'(Goals),
    !.

%!  '$try_unify'(?Term, ?Other, -HasFailed) is det.
%
%   The machine calls this for a test of =/2 that may wake goals.
'$try_unify'(Term, Other, HasFailed) :-
    (   Term = Other,
        !
    ;   HasFailed = true
    ).

%!  '$try_not_unifiable'(@Term, @Other, -HasFailed) is det.
%
%   The machine calls this for a test of \=/2 that may wake goals.
'$try_not_unifiable'(Term, Other, HasFailed) :-
    (   \+ \+ Term = Other
    ->  HasFailed = true
    ;   true
    ).
