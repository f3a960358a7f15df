% library(error).

%!  type_error(+Type, @Term) is erroneous.
%
%   Raises a type error.
type_error(Type, Term) :-
    throw(error(type_error(Type, Term), _)).

%!  domain_error(+Domain, @Term) is erroneous.
%
%   Raises a domain error.
domain_error(Domain, Term) :-
    throw(error(domain_error(Domain, Term), _)).

%!  existence_error(+Kind, @Term) is erroneous.
%
%   Raises an existence error.
existence_error(Kind, Term) :-
    throw(error(existence_error(Kind, Term), _)).

%!  permission_error(+Action, +Kind, @Term) is erroneous.
%
%   Raises a permission error.
permission_error(Action, Kind, Term) :-
    throw(error(permission_error(Action, Kind, Term), _)).

%!  instantiation_error(@Term) is erroneous.
%
%   Raises an instantiation error.
instantiation_error(_) :-
    throw(error(instantiation_error, _)).

%!  must_be(+Type, @Term) is det.
%
%   Raises the fitting error unless Term is of Type.
must_be(Type, Term) :-
    (   is_of_type(Type, Term)
    ->  true
    ;   Type == var
    ->  throw(error(uninstantiation_error(Term), _))
    ;   (   var(Term)
        ;   Type == ground
        )
    ->  instantiation_error(Term)
    ;   Type = list(Item)
    ->  '$list'(Term),
        each_must_be(Term, Item)
    ;   (   Type == list
        ;   Type == proper_list
        )
    ->  '$list'(Term)
    ;   Type = oneof(_)
    ->  domain_error(Type, Term)
    ;   Type = between(Low, High)
    ->  (   integer(Low),
            integer(High)
        ->  '$integer'(Term)
        ;   '$number'(Term)
        ),
        domain_error(Type, Term)
    ;   Type == boolean
    ->  type_error(bool, Term)
    ;   type_error(Type, Term)
    ).

%!  each_must_be(+List, +Type) is det.
%
%   Does must_be/2 for each item.
each_must_be([], _).
each_must_be([Item|Items], Type) :-
    must_be(Type, Item),
    each_must_be(Items, Type).

%!  is_of_type(+Type, @Term) is semidet.
%
%   Term is of Type. An unknown type is an error.
is_of_type(Type, Term) :-
    (   var(Type)
    ->  instantiation_error(Type)
    ;   type_test(Type, Term, Holds)
    ->  Holds == yes
    ;   existence_error(type, Type)
    ).

%!  type_test(+Type, @Term, -Holds) is semidet.
%
%   Holds is yes or no. It fails for an unknown type.
type_test(any, _, yes).
type_test(var, Term, Holds) :-
    (   var(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(nonvar, Term, Holds) :-
    (   nonvar(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(ground, Term, Holds) :-
    (   ground(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(atom, Term, Holds) :-
    (   atom(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(atomic, Term, Holds) :-
    (   atomic(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(callable, Term, Holds) :-
    (   callable(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(compound, Term, Holds) :-
    (   compound(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(string, Term, Holds) :-
    (   string(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(number, Term, Holds) :-
    (   number(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(float, Term, Holds) :-
    (   float(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(rational, Term, Holds) :-
    (   rational(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(integer, Term, Holds) :-
    (   integer(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(nonneg, Term, Holds) :-
    (   integer(Term),
        Term >= 0
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(positive_integer, Term, Holds) :-
    (   integer(Term),
        Term > 0
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(negative_integer, Term, Holds) :-
    (   integer(Term),
        Term < 0
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(boolean, Term, Holds) :-
    type_test(oneof([true, false]), Term, Holds).
type_test(bool, Term, Holds) :-
    type_test(boolean, Term, Holds).
type_test(pair, Term, Holds) :-
    (   nonvar(Term),
        Term = _-_
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(oneof(Items), Term, Holds) :-
    (   nonvar(Term),
        \+ \+ memberchk(Term, Items)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(between(Low, High), Term, Holds) :-
    (   (   integer(Low),
            \+ float(High)
        ->  integer(Term)
        ;   number(Term)
        ),
        Low =< Term,
        (   atom(High)
        ;   Term =< High
        )
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(list, Term, Holds) :-
    (   is_list(Term)
    ->  Holds = yes
    ;   Holds = no
    ).
type_test(proper_list, Term, Holds) :-
    type_test(list, Term, Holds).
type_test(list(Type), Term, Holds) :-
    (   is_list(Term),
        \+ (   member(Item, Term),
               \+ is_of_type(Type, Item)
           )
    ->  Holds = yes
    ;   Holds = no
    ).

%!  assertion(:Goal) is det.
%
%   Raises an error unless Goal holds. It binds nothing.
assertion(Goal) :-
    (   \+ \+ call(Goal)
    ->  true
    ;   throw(error(assertion_failed(Goal), _))
    ).
