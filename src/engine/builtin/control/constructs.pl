% Control constructs and directives.

% The choice point after Setup stands for Goal as a whole.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup), must_be(callable, Cleanup), '$choices'(Own),
    ( true ; '$unguard'(Own), ignore(Cleanup), fail ),
    '$guard'(Own, Cleanup), catch(Goal, Ball, true), '$choices'(After),
    (   After =:= Own + 1 -> '$unguard'(Own), !, ignore(Cleanup), ( var(Ball) -> true ; throw(Ball) )
    ;   '$guard'(Own, Cleanup)
    ).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

phrase(Body, List) :- phrase(Body, List, []).
phrase(Body, List, Rest) :- a_list(List), a_list(Rest), '$grammar_body'(Body, List, Rest, Goal), call(Goal).

a_list(List) :- ( ( var(List) ; List = [] ; List = [_|_] ) -> true ; type_error(list, List) ).

_:G :- call(G).
':'(_, G, A) :- call(G, A).
':'(_, G, A, B) :- call(G, A, B).
':'(_, G, A, B, C) :- call(G, A, B, C).
':'(_, G, A, B, C, D) :- call(G, A, B, C, D).
':'(_, G, A, B, C, D, E) :- call(G, A, B, C, D, E).
':'(_, G, A, B, C, D, E, F) :- call(G, A, B, C, D, E, F).
':'(_, G, A, B, C, D, E, F, H) :- call(G, A, B, C, D, E, F, H).

module(_, Exports) :- '$list'(Exports), ( member(op(Priority, Type, Name), Exports), op(Priority, Type, Name), fail ; true ).

multifile(Indicators) :- dynamic(Indicators).

meta_predicate(_).

style_check(_).

garbage_collect.
garbage_collect_atoms.
trim_stacks.
set_prolog_stack(_, _).

main :-
    (   '$is_users'(main(_)) -> current_prolog_flag(argv, Words), call(main(Words))
    ;   throw(error(existence_error(procedure, main/0), context(main/0, 'there is no predicate main/0 or main/1')))
    ).
