% Control constructs and directives.

%!  setup_call_cleanup(:Setup, :Goal, :Cleanup) is nondet.
%
%   Calls Cleanup when Goal has ended in any way. The choice point after Setup stands for Goal as a
%   whole.
setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    must_be(callable, Cleanup),
    '$choices'(Own),
    (   true
    ;   '$unguard'(Own),
        ignore(Cleanup),
        fail
    ),
    '$guard'(Own, Cleanup),
    catch(Goal, Ball, true),
    '$choices'(After),
    (   After =:= Own + 1
    ->  '$unguard'(Own),
        !,
        ignore(Cleanup),
        (   var(Ball)
        ->  true
        ;   throw(Ball)
        )
    ;   '$guard'(Own, Cleanup)
    ).

%!  call_cleanup(:Goal, :Cleanup) is nondet.
%
%   Like setup_call_cleanup/3, with nothing to set up.
call_cleanup(Goal, Cleanup) :-
    setup_call_cleanup(true, Goal, Cleanup).

%!  phrase(:Body, ?List) is nondet.
%
%   The grammar Body matches all of List.
phrase(Body, List) :-
    phrase(Body, List, []).

%!  phrase(:Body, ?List, ?Rest) is nondet.
%
%   The grammar Body matches the front of List, and leaves Rest.
phrase(Body, List, Rest) :-
    a_list(List),
    a_list(Rest),
    '$grammar_body'(Body, List, Rest, Goal),
    call(Goal).

%!  a_list(@List) is det.
%
%   Raises a type error unless List could be a list.
a_list(List) :-
    (   (   var(List)
        ;   List = []
        ;   List = [_|_]
        )
    ->  true
    ;   type_error(list, List)
    ).

%!  :(+Module, :Goal, ?Arguments...) is nondet.
%
%   Calls Goal with up to seven more arguments. There are no modules, so the name is ignored.
_:Goal :-
    call(Goal).
':'(_, Goal, Arg1) :-
    call(Goal, Arg1).
':'(_, Goal, Arg1, Arg2) :-
    call(Goal, Arg1, Arg2).
':'(_, Goal, Arg1, Arg2, Arg3) :-
    call(Goal, Arg1, Arg2, Arg3).
':'(_, Goal, Arg1, Arg2, Arg3, Arg4) :-
    call(Goal, Arg1, Arg2, Arg3, Arg4).
':'(_, Goal, Arg1, Arg2, Arg3, Arg4, Arg5) :-
    call(Goal, Arg1, Arg2, Arg3, Arg4, Arg5).
':'(_, Goal, Arg1, Arg2, Arg3, Arg4, Arg5, Arg6) :-
    call(Goal, Arg1, Arg2, Arg3, Arg4, Arg5, Arg6).
':'(_, Goal, Arg1, Arg2, Arg3, Arg4, Arg5, Arg6, Arg7) :-
    call(Goal, Arg1, Arg2, Arg3, Arg4, Arg5, Arg6, Arg7).

%!  module(+Name, +Exports) is det.
%
%   Declares the operators among Exports, and nothing more.
module(_, Exports) :-
    '$list'(Exports),
    (   member(op(Priority, Type, Name), Exports),
        op(Priority, Type, Name),
        fail
    ;   true
    ).

%!  multifile(+Indicators) is det.
%
%   Lets several files add clauses to these predicates.
multifile(Indicators) :-
    dynamic(Indicators).

%!  meta_predicate(+Heads) is det.
%
%   Is accepted, and has no effect.
meta_predicate(_).

%!  style_check(+Option) is det.
%
%   Is accepted, and has no effect.
style_check(_).

%!  garbage_collect is det.
%
%   Has no effect, since garbage is collected when that is due.
garbage_collect.

%!  garbage_collect_atoms is det.
%
%   Has no effect, since atoms are collected when that is due.
garbage_collect_atoms.

%!  trim_stacks is det.
%
%   Has no effect, since the stacks shrink between queries.
trim_stacks.

%!  set_prolog_stack(+Stack, +Option) is det.
%
%   Has no effect, since one limit covers all memory.
set_prolog_stack(_, _).

%!  main is nondet.
%
%   Calls the program's main/1 with the flag argv.
main :-
    (   '$is_users'(main(_))
    ->  current_prolog_flag(argv, Words),
        call(main(Words))
    ;   '$raise'(existence_error(procedure, main/0), main/0, no_main)
    ).
