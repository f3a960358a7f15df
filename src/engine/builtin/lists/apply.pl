% The rest of library(apply), and lambdas.

partition(_, [], [], []).
partition(G, [X|Xs], Kept, Others) :-
    ( call(G, X) -> Kept = [X|Ks], Others = Os ; Kept = Ks, Others = [X|Os] ), partition(G, Xs, Ks, Os).

partition(_, [], [], [], []).
partition(G, [X|Xs], Less, Equal, Greater) :-
    call(G, X, Order), must_be(oneof([<, =, >]), Order),
    (   Order == (<) -> Less = [X|Ls], partition(G, Xs, Ls, Equal, Greater)
    ;   Order == (=) -> Equal = [X|Es], partition(G, Xs, Less, Es, Greater)
    ;   Greater = [X|Gs], partition(G, Xs, Less, Equal, Gs)
    ).

convlist(_, [], []).
convlist(G, [X|Xs], Results) :- ( call(G, X, Y) -> Results = [Y|Ys] ; Results = Ys ), convlist(G, Xs, Ys).

scanl(_, [], V, [V]).
scanl(G, [X|Xs], V0, [V0|Vs]) :- call(G, X, V0, V), scanl(G, Xs, V, Vs).

scanl(_, [], [], V, [V]).
scanl(G, [X|Xs], [Y|Ys], V0, [V0|Vs]) :- call(G, X, Y, V0, V), scanl(G, Xs, Ys, V, Vs).

scanl(_, [], [], [], V, [V]).
scanl(G, [X|Xs], [Y|Ys], [Z|Zs], V0, [V0|Vs]) :- call(G, X, Y, Z, V0, V), scanl(G, Xs, Ys, Zs, V, Vs).

apply(Goal, Arguments) :-
    (   Arguments == [] -> call(Goal)
    ;   must_be(callable, Goal), Goal =.. Parts, append(Parts, Arguments, All), Whole =.. All, call(Whole)
    ).

'>>'(P, B) :- lambda(P, B, []).
'>>'(P, B, A1) :- lambda(P, B, [A1]).
'>>'(P, B, A1, A2) :- lambda(P, B, [A1, A2]).
'>>'(P, B, A1, A2, A3) :- lambda(P, B, [A1, A2, A3]).
'>>'(P, B, A1, A2, A3, A4) :- lambda(P, B, [A1, A2, A3, A4]).
'>>'(P, B, A1, A2, A3, A4, A5) :- lambda(P, B, [A1, A2, A3, A4, A5]).
'>>'(P, B, A1, A2, A3, A4, A5, A6) :- lambda(P, B, [A1, A2, A3, A4, A5, A6]).
'>>'(P, B, A1, A2, A3, A4, A5, A6, A7) :- lambda(P, B, [A1, A2, A3, A4, A5, A6, A7]).

lambda(Parameters, Body, Arguments) :-
    (   nonvar(Parameters), Parameters = Free/List -> copy_term_nat(Free/List-Body, Free/Own-Goal)
    ;   copy_term_nat(Parameters-Body, Own-Goal)
    ),
    (   same_count(Own, Arguments) -> Own = Arguments, call(Goal)
    ;   '$list'(Own), bind_parameters(Own, Arguments, Rest, Parameters>>Body), apply(Goal, Rest)
    ).

same_count(Parameters, Arguments) :-
    nonvar(Parameters), ( Parameters = [_|Ps] -> Arguments = [_|As], same_count(Ps, As) ; Parameters == [], Arguments == [] ).

bind_parameters([], Rest, Rest, _).
bind_parameters([P|Ps], Arguments, Rest, Lambda) :-
    ( Arguments = [A|As] -> P = A, bind_parameters(Ps, As, Rest, Lambda) ; domain_error(lambda_parameters, Lambda) ).
