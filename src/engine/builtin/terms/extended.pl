% More about terms.

% The copy has no constraints, so the test wakes no goal.
subsumes_term(General, Specific) :-
    \+ \+ ( copy_term_nat(General-Specific, Wider-Narrower),
            term_variables(Narrower, Before), Wider = Narrower, term_variables(Before, After), Before == After ).

Term =@= Other :-
    (   '$are_variants'(Term, Other, Verdict) -> Verdict == true
    ;   copy_term_nat(Term, A), copy_term_nat(Other, B), subsumes_term(A, B), subsumes_term(B, A)
    ).
Term \=@= Other :- \+ Term =@= Other.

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

compound_name_arguments(Term, Name, Arguments) :- Term =.. [Name|Arguments], must_be(compound, Term).
compound_name_arity(Term, Name, Arity) :- functor(Term, Name, Arity), must_be(compound, Term).

current_predicate(Indicator) :-
    (   nonvar(Indicator), Indicator = _:Inner -> current_predicate(Inner)
    ;   nonvar(Indicator), Indicator = (_:Name)/Arity, nonvar(Name) -> current_predicate(Name/Arity)
    ;   Indicator = Name/Arity, ( var(Name) ; atom(Name) ), ( var(Arity) ; integer(Arity) )
    ->  '$predicates'(All), ( ground(Indicator) -> memberchk(Indicator, All) ; member(Indicator, All) )
    ;   type_error(predicate_indicator, Indicator)
    ).
