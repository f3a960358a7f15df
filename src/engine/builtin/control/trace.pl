% The tracer, which runs your clauses itself. Cut holds the number of choice points that ! leaves.

%!  '$trace'(:Goal) is nondet.
%
%   Runs a query under the tracer.
'$trace'(Goal) :-
    traced_call(Goal, 1).

%!  traced_call(:Goal, +Depth) is nondet.
%
%   Traces a goal whose cuts are its own.
traced_call(Goal, Depth) :-
    '$choices'(Cut),
    traced(Goal, Depth, Cut).

%!  traced(:Goal, +Depth, +Cut) is nondet.
%
%   Runs Goal, and shows the ports of each call in it.
traced(Goal, _, _) :-
    var(Goal),
    !,
    call(Goal).
traced(true, _, _) :-
    !.
traced(!, _, Cut) :-
    !,
    '$cut_to'(Cut).
traced((First, Second), Depth, Cut) :-
    !,
    traced(First, Depth, Cut),
    traced(Second, Depth, Cut).
traced((Either ; Or), Depth, Cut) :-
    !,
    (   nonvar(Either),
        Either = (If -> Then)
    ->  (   traced_call(If, Depth)
        ->  traced(Then, Depth, Cut)
        ;   traced(Or, Depth, Cut)
        )
    ;   nonvar(Either),
        Either = (If *-> Then)
    ->  (   traced_call(If, Depth)
        *-> traced(Then, Depth, Cut)
        ;   traced(Or, Depth, Cut)
        )
    ;   (   traced(Either, Depth, Cut)
        ;   traced(Or, Depth, Cut)
        )
    ).
traced((If -> Then), Depth, Cut) :-
    !,
    traced((If -> Then ; fail), Depth, Cut).
traced((If *-> Then), Depth, Cut) :-
    !,
    traced((If *-> Then ; fail), Depth, Cut).
traced(\+ Goal, Depth, _) :-
    !,
    \+ traced_call(Goal, Depth).
traced(call(Goal), Depth, _) :-
    !,
    traced_call(Goal, Depth).
traced(Goal, _, _) :-
    (   Goal == trace
    ;   Goal == notrace
    ;   \+ '$is_tracing'
    ),
    !,
    call(Goal).
traced(Goal, Depth, _) :-
    (   '$is_users'(Goal)
    ->  port(call, Depth, Goal),
        (   traced_clauses(Goal, Depth)
        *-> port(exit, Depth, Goal)
        ;   port(fail, Depth, Goal),
            fail
        )
    ;   (   retried(Goal, Goal, Depth)
        *-> port(exit, Depth, Goal)
        ;   port(fail, Depth, Goal),
            fail
        )
    ).

%!  traced_clauses(+Goal, +Depth) is nondet.
%
%   Traces the body of each of the user's clauses that matches Goal.
traced_clauses(Goal, Depth) :-
    Deeper is Depth + 1,
    '$choices'(Cut),
    retried(clause(Goal, Body), Goal, Depth),
    traced(Body, Deeper, Cut).

%!  retried(:Search, @Goal, +Depth) is nondet.
%
%   Calls Search, and shows Goal as it was called each time that backtracking asks for more.
retried(Search, Goal, Depth) :-
    copy_term_nat(Goal, Called),
    '$choices'(Before),
    call(Search),
    '$choices'(After),
    (   After =:= Before
    ->  true
    ;   (   true
        ;   port(redo, Depth, Called),
            fail
        )
    ).

%!  port(+Port, +Depth, @Goal) is det.
%
%   Prints one line of the trace on standard error.
port(Port, Depth, Goal) :-
    \+ \+ (   '$is_tracing',
              Indent is 2 * min(Depth - 1, 20),
              term_variables(Goal, Variables),
              unnamed(Variables, Names),
              format(user_error,
                     '~*c~w: ~W~n',
                     [Indent, 32, Port, Goal, [quoted(true), variable_names(Names)]])
          ;   true
          ).

%!  unnamed(+Variables, -Names) is det.
%
%   Gives each variable the name _.
unnamed([], []).
unnamed([Variable|Variables], ['_' = Variable|Names]) :-
    unnamed(Variables, Names).
