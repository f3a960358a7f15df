% library(error), and more about terms, numbers and time.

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

subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Before), General = Specific, term_variables(Before, After), Before == After ).

Term =@= Other :- copy_term(Term, A), copy_term(Other, B), subsumes_term(A, B), subsumes_term(B, A).
Term \=@= Other :- \+ Term =@= Other.

dif(Term, Other) :-
    (   Term \= Other -> true
    ;   Term \== Other,
        throw(error(instantiation_error, context(dif/2, 'dif/2 cannot tell yet, and quorem has no constraints; call it once both sides are bound')))
    ).

duplicate_term(Term, Copy) :- copy_term(Term, Copy).

option(Option, Options) :- given_option(Option, Options, Given), Option = Given.
option(Option, Options, Default) :- ( given_option(Option, Options, Given) -> Option = Given ; arg(1, Option, Default) ).

given_option(Option, Options, Given) :-
    '$list'(Options), functor(Option, Name, Arity), functor(Given, Name, Arity),
    ( memberchk(Given, Options) -> true ; Given =.. [Name, Value], memberchk(Name = Value, Options) ).

gensym(Base, Atom) :-
    ( '$kept'(gensym(Base), Last) -> N is Last + 1 ; N = 1 ), '$keep'(gensym(Base), N), atomic_list_concat([Base, N], Atom).

numbervars(Term, Start, End) :- '$integer'(Start), term_variables(Term, Variables), number_each(Variables, Start, End).

number_each([], End, End).
number_each(['$VAR'(N)|Variables], N, End) :- Next is N + 1, number_each(Variables, Next, End).

% arg/3 in the dialect swi.
'$arg'(N, Term, X) :- ( var(N), compound(Term) -> functor(Term, _, Count), between(1, Count, N) ; true ), arg(N, Term, X).

compound_name_arguments(Term, Name, Arguments) :- Term =.. [Name|Arguments], must_be(compound, Term).
compound_name_arity(Term, Name, Arity) :- functor(Term, Name, Arity), must_be(compound, Term).

current_predicate(Indicator) :-
    (   nonvar(Indicator), Indicator = _:Inner -> current_predicate(Inner)
    ;   nonvar(Indicator), Indicator = (_:Name)/Arity, nonvar(Name) -> current_predicate(Name/Arity)
    ;   Indicator = Name/Arity, ( var(Name) ; atom(Name) ), ( var(Arity) ; integer(Arity) )
    ->  '$predicates'(All), ( ground(Indicator) -> memberchk(Indicator, All) ; member(Indicator, All) )
    ;   type_error(predicate_indicator, Indicator)
    ).

rational(X, Numerator, Denominator) :- rational(X), Numerator is numerator(X), Denominator is denominator(X).

nth_integer_root_and_remainder(N, X, Root, Remainder) :-
    '$root'(N, X, Size),
    ( X < 0, N mod 2 =:= 0 -> throw(error(evaluation_error(undefined), _)) ; true ),
    Root is sign(X) * Size, Remainder is X - Root ^ N.

statistics(Key, Value) :-
    must_be(oneof([cputime, process_cputime, inferences, runtime, walltime, real_time]), Key),
    (   ( Key == cputime ; Key == process_cputime ) -> Value is cputime
    ;   Key == inferences -> '$checkpoint', '$clock'(Value, _)
    ;   Key == runtime -> Now is integer(cputime * 1000), since_last(Key, Now, Value)
    ;   get_time(Time), ( '$kept'(start(clock), Start) -> true ; Start is Time - cputime, '$keep'(start(clock), Start) ),
        ( Key == walltime -> Now is integer((Time - Start) * 1000) ; Now is integer(floor(Time)) ), since_last(Key, Now, Value)
    ).

since_last(Key, Now, [Now, Since]) :- ( '$kept'(last(Key), Last) -> Since is Now - Last ; Since = Now ), '$keep'(last(Key), Now).
