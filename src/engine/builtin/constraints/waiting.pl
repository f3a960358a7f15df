% Goals that wait. A goal that is woken runs again, and waits again if it still cannot go on.

freeze(X, Goal) :- ( var(X) -> '$suspend'(freeze(X, Goal), [X]) ; call(Goal) ).

frozen(X, Goal) :- '$pending'(X, Goals), conjunction(Goals, Found), Goal = Found.

conjunction([], true).
conjunction([Goal|Goals], All) :- ( Goals == [] -> All = Goal ; All = (Goal, Rest), conjunction(Goals, Rest) ).

when(Condition, Goal) :-
    awaited(Condition, Variables), ( Variables == [] -> call(Goal) ; '$suspend'(when(Condition, Goal), Variables) ).

% Some variables of which one must be bound before a condition can hold, and none if it holds.
awaited(Condition, Variables) :-
    (   var(Condition) -> instantiation_error(Condition)
    ;   Condition = nonvar(X) -> ( var(X) -> Variables = [X] ; Variables = [] )
    ;   Condition = ground(Term) -> '$first_variable'(Term, Variables)
    ;   Condition = ?=(Term, Other) -> '$unifier_variables'(Term, Other, Variables)
    ;   Condition = (First, Second)
    ->  awaited(First, Own), awaited(Second, Others), ( Own == [] -> Variables = Others ; Variables = Own )
    ;   Condition = (First ; Second)
    ->  awaited(First, Own), awaited(Second, Others),
        ( ( Own == [] ; Others == [] ) -> Variables = [] ; append(Own, Others, Variables) )
    ;   domain_error(when_condition, Condition)
    ).

?=(Term, Other) :- '$unifier_variables'(Term, Other, []).

% The machine calls the rest. Goals are run by name here, so that no program's own label/1 or dif/2 gets them.
'$wake'([]).
'$wake'([Goal|Goals]) :- ( Goals == [] -> '$wake'(Goal) ; '$wake'(Goal), '$wake'(Goals) ).
'$wake'('$suspended'(IsDone, Goal, Older)) :- '$wake'(Older), ( var(IsDone) -> IsDone = true, '$wake'(Goal) ; true ).
'$wake'(dif(Term, Other)) :- dif(Term, Other).
'$wake'(freeze(X, Goal)) :- freeze(X, Goal).
'$wake'(when(Condition, Goal)) :- when(Condition, Goal).
'$wake'(memberchk(X, List)) :- member(X, List), !.
'$wake'('$erase_later'(Procedure, Clause)) :- '$erase_later'(Procedure, Clause).
'$wake'('$format_after_goal'(Template, Arguments, Index)) :- '$format_after_goal'(Template, Arguments, Index).
'$wake'('$arg'(N, Term, X)) :- functor(Term, _, Count), between(1, Count, N), arg(N, Term, X).
'$wake'(X in Domain) :- X in Domain.
'$wake'(X #= Y) :- '$compare_integers'(#=, X, Y).
'$wake'(X #\= Y) :- '$compare_integers'(#\=, X, Y).
'$wake'(X #< Y) :- '$compare_integers'(#<, X, Y).
'$wake'(X #=< Y) :- '$compare_integers'(#=<, X, Y).
'$wake'(P #<==> Q) :- P #<==> Q.
'$wake'(all_different(List)) :- all_different(List).
'$wake'(all_distinct(List)) :- all_distinct(List).
'$wake'(element(Index, List, X)) :- element(Index, List, X).
'$wake'(tuples_in(Tuples, Rows)) :- tuples_in(Tuples, Rows).

'$wake_once'(Goals) :- '$wake'(Goals), !.

'$try_unify'(Term, Other, HasFailed) :- ( Term = Other, ! ; HasFailed = true ).

'$try_not_unifiable'(Term, Other, HasFailed) :- ( \+ \+ Term = Other -> HasFailed = true ; true ).
