% Clauses.

%!  clause(+Head, ?Body) is nondet.
%
%   The database has a clause with this head and body.
clause(Head, Body) :-
    '$may_show'(Head, Body),
    '$clause'(Head, Body).

%!  retract(+Clause) is nondet.
%
%   Removes each matching clause in turn.
retract(Clause) :-
    '$may_erase'(Clause, Head, Body),
    '$erase'(Head, Body).

%!  retractall(+Head) is det.
%
%   Removes all clauses whose head matches.
retractall(Head) :-
    '$make_dynamic'(Head),
    (   '$erase'(Head, _),
        fail
    ;   true
    ).

%!  initialization(:Goal, +When) is det.
%
%   Runs Goal at the end of its source. If When is main, the program then halts.
initialization(Goal, When) :-
    initialization(Goal),
    (   When == main
    ->  initialization(halt)
    ;   true
    ).
