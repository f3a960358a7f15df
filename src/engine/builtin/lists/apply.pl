% The rest of library(apply), and lambdas.

%!  partition(:Goal, +List, -Kept, -Others) is det.
%
%   Kept has the items for which Goal holds, and Others the rest.
partition(_, [], [], []).
partition(Goal, [Item|Items], Kept, Others) :-
    (   call(Goal, Item)
    ->  Kept = [Item|LaterKept],
        Others = LaterOthers
    ;   Kept = LaterKept,
        Others = [Item|LaterOthers]
    ),
    partition(Goal, Items, LaterKept, LaterOthers).

%!  partition(:Goal, +List, -Less, -Equal, -Greater) is semidet.
%
%   Divides the items by whether Goal gives <, = or > for them.
partition(_, [], [], [], []).
partition(Goal, [Item|Items], Less, Equal, Greater) :-
    call(Goal, Item, Order),
    must_be(oneof([<, =, >]), Order),
    (   Order == (<)
    ->  Less = [Item|Rest],
        partition(Goal, Items, Rest, Equal, Greater)
    ;   Order == (=)
    ->  Equal = [Item|RestEqual],
        partition(Goal, Items, Less, RestEqual, Greater)
    ;   Greater = [Item|RestGreater],
        partition(Goal, Items, Less, Equal, RestGreater)
    ).

%!  convlist(:Goal, +List, -Results) is det.
%
%   Results has what Goal gives for each item. Items for which it fails are left out.
convlist(_, [], []).
convlist(Goal, [Item|Items], Results) :-
    (   call(Goal, Item, Result)
    ->  Results = [Result|Rest]
    ;   Results = Rest
    ),
    convlist(Goal, Items, Rest).

%!  scanl(:Goal, +List, +Start, -Values) is nondet.
%
%   Like foldl/4, but Values has Start and each value after it.
scanl(_, [], Value, [Value]).
scanl(Goal, [Item|Items], Value0, [Value0|Values]) :-
    call(Goal, Item, Value0, Value),
    scanl(Goal, Items, Value, Values).

%!  scanl(:Goal, +List1, +List2, +Start, -Values) is nondet.
%
%   Like scanl/4, over two lists.
scanl(_, [], [], Value, [Value]).
scanl(Goal, [Item1|Items1], [Item2|Items2], Value0, [Value0|Values]) :-
    call(Goal, Item1, Item2, Value0, Value),
    scanl(Goal, Items1, Items2, Value, Values).

%!  scanl(:Goal, +List1, +List2, +List3, +Start, -Values) is nondet.
%
%   Like scanl/4, over three lists.
scanl(_, [], [], [], Value, [Value]).
scanl(Goal, [Item1|Items1], [Item2|Items2], [Item3|Items3], Value0, [Value0|Values]) :-
    call(Goal, Item1, Item2, Item3, Value0, Value),
    scanl(Goal, Items1, Items2, Items3, Value, Values).

%!  apply(:Goal, +Arguments) is nondet.
%
%   Calls Goal with a list of further arguments.
apply(Goal, Arguments) :-
    (   Arguments == []
    ->  call(Goal)
    ;   must_be(callable, Goal),
        Goal =.. Parts,
        append(Parts, Arguments, All),
        Whole =.. All,
        call(Whole)
    ).

%!  >>(?Parameters, :Body, ?Arguments...) is nondet.
%
%   Calls a lambda with up to seven arguments.
'>>'(Parameters, Body) :-
    lambda(Parameters, Body, []).
'>>'(Parameters, Body, Arg1) :-
    lambda(Parameters, Body, [Arg1]).
'>>'(Parameters, Body, Arg1, Arg2) :-
    lambda(Parameters, Body, [Arg1, Arg2]).
'>>'(Parameters, Body, Arg1, Arg2, Arg3) :-
    lambda(Parameters, Body, [Arg1, Arg2, Arg3]).
'>>'(Parameters, Body, Arg1, Arg2, Arg3, Arg4) :-
    lambda(Parameters, Body, [Arg1, Arg2, Arg3, Arg4]).
'>>'(Parameters, Body, Arg1, Arg2, Arg3, Arg4, Arg5) :-
    lambda(Parameters, Body, [Arg1, Arg2, Arg3, Arg4, Arg5]).
'>>'(Parameters, Body, Arg1, Arg2, Arg3, Arg4, Arg5, Arg6) :-
    lambda(Parameters, Body, [Arg1, Arg2, Arg3, Arg4, Arg5, Arg6]).
'>>'(Parameters, Body, Arg1, Arg2, Arg3, Arg4, Arg5, Arg6, Arg7) :-
    lambda(Parameters, Body, [Arg1, Arg2, Arg3, Arg4, Arg5, Arg6, Arg7]).

%!  lambda(?Parameters, :Body, ?Arguments) is nondet.
%
%   Calls a copy of the lambda. With Free/List as Parameters, the variables of Free are shared.
lambda(Parameters, Body, Arguments) :-
    (   nonvar(Parameters),
        Parameters = Free/List
    ->  copy_term_nat(Free/List-Body, Free/Own-Goal)
    ;   copy_term_nat(Parameters-Body, Own-Goal)
    ),
    (   same_count(Own, Arguments)
    ->  Own = Arguments,
        call(Goal)
    ;   '$list'(Own),
        bind_parameters(Own, Arguments, Rest, Parameters>>Body),
        apply(Goal, Rest)
    ).

%!  same_count(@Parameters, +Arguments) is semidet.
%
%   Parameters is a list that is as long as Arguments.
same_count(Parameters, Arguments) :-
    nonvar(Parameters),
    (   Parameters = [_|LaterParameters]
    ->  Arguments = [_|LaterArguments],
        same_count(LaterParameters, LaterArguments)
    ;   Parameters == [],
        Arguments == []
    ).

%!  bind_parameters(+Parameters, +Arguments, -Rest, +Lambda) is semidet.
%
%   Binds each parameter to its argument. Rest has the arguments that are left over.
bind_parameters([], Rest, Rest, _).
bind_parameters([Parameter|Parameters], Arguments, Rest, Lambda) :-
    (   Arguments = [Argument|Later]
    ->  Parameter = Argument,
        bind_parameters(Parameters, Later, Rest, Lambda)
    ;   domain_error(lambda_parameters, Lambda)
    ).
