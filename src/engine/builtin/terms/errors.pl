% library(error).

type_error(Type, Term) :- throw(error(type_error(Type, Term), _)).
domain_error(Domain, Term) :- throw(error(domain_error(Domain, Term), _)).
existence_error(Kind, Term) :- throw(error(existence_error(Kind, Term), _)).
permission_error(Action, Kind, Term) :- throw(error(permission_error(Action, Kind, Term), _)).
instantiation_error(_) :- throw(error(instantiation_error, _)).

must_be(Type, X) :-
    (   is_of_type(Type, X) -> true
    ;   Type == var -> throw(error(uninstantiation_error(X), _))
    ;   ( var(X) ; Type == ground ) -> instantiation_error(X)
    ;   Type = list(Item) -> '$list'(X), each_must_be(X, Item)
    ;   ( Type == list ; Type == proper_list ) -> '$list'(X)
    ;   Type = oneof(_) -> domain_error(Type, X)
    ;   Type = between(Low, High)
    ->  ( integer(Low), integer(High) -> '$integer'(X) ; '$number'(X) ), domain_error(Type, X)
    ;   Type == boolean -> type_error(bool, X)
    ;   type_error(Type, X)
    ).

each_must_be([], _).
each_must_be([X|Xs], Type) :- must_be(Type, X), each_must_be(Xs, Type).

is_of_type(Type, X) :-
    (   var(Type) -> instantiation_error(Type)
    ;   type_test(Type, X, Holds) -> Holds == yes
    ;   existence_error(type, Type)
    ).

type_test(any, _, yes).
type_test(var, X, R) :- ( var(X) -> R = yes ; R = no ).
type_test(nonvar, X, R) :- ( nonvar(X) -> R = yes ; R = no ).
type_test(ground, X, R) :- ( ground(X) -> R = yes ; R = no ).
type_test(atom, X, R) :- ( atom(X) -> R = yes ; R = no ).
type_test(atomic, X, R) :- ( atomic(X) -> R = yes ; R = no ).
type_test(callable, X, R) :- ( callable(X) -> R = yes ; R = no ).
type_test(compound, X, R) :- ( compound(X) -> R = yes ; R = no ).
type_test(string, X, R) :- ( string(X) -> R = yes ; R = no ).
type_test(number, X, R) :- ( number(X) -> R = yes ; R = no ).
type_test(float, X, R) :- ( float(X) -> R = yes ; R = no ).
type_test(rational, X, R) :- ( rational(X) -> R = yes ; R = no ).
type_test(integer, X, R) :- ( integer(X) -> R = yes ; R = no ).
type_test(nonneg, X, R) :- ( integer(X), X >= 0 -> R = yes ; R = no ).
type_test(positive_integer, X, R) :- ( integer(X), X > 0 -> R = yes ; R = no ).
type_test(negative_integer, X, R) :- ( integer(X), X < 0 -> R = yes ; R = no ).
type_test(boolean, X, R) :- type_test(oneof([true, false]), X, R).
type_test(bool, X, R) :- type_test(boolean, X, R).
type_test(pair, X, R) :- ( nonvar(X), X = _-_ -> R = yes ; R = no ).
type_test(oneof(Items), X, R) :- ( nonvar(X), \+ \+ memberchk(X, Items) -> R = yes ; R = no ).
type_test(between(Low, High), X, R) :-
    (   ( integer(Low), \+ float(High) -> integer(X) ; number(X) ), Low =< X, ( atom(High) ; X =< High ) -> R = yes
    ;   R = no
    ).
type_test(list, X, R) :- ( is_list(X) -> R = yes ; R = no ).
type_test(proper_list, X, R) :- type_test(list, X, R).
type_test(list(Type), X, R) :- ( is_list(X), \+ ( member(Item, X), \+ is_of_type(Type, Item) ) -> R = yes ; R = no ).

assertion(Goal) :- ( \+ \+ call(Goal) -> true ; throw(error(assertion_failed(Goal), _)) ).
