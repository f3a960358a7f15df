% More about terms.

%!  subsumes_term(@General, @Specific) is semidet.
%
%   Specific is an instance of General. The test is made on a copy without constraints, so it wakes
%   no goal.
subsumes_term(General, Specific) :-
    \+ \+ (   copy_term_nat(General-Specific, Wider-Narrower),
              term_variables(Narrower, Before),
              Wider = Narrower,
              term_variables(Before, After),
              Before == After
          ).

%!  =@=(@Term, @Other) is semidet.
%
%   The two terms differ only in the names of their variables.
Term =@= Other :-
    (   '$are_variants'(Term, Other, Verdict)
    ->  Verdict == true
    ;   copy_term_nat(Term, Copy),
        copy_term_nat(Other, OtherCopy),
        subsumes_term(Copy, OtherCopy),
        subsumes_term(OtherCopy, Copy)
    ).

%!  \=@=(@Term, @Other) is semidet.
%
%   The two terms differ in more than the names of their variables.
Term \=@= Other :-
    \+ Term =@= Other.

%!  duplicate_term(@Term, -Copy) is det.
%
%   Copies a term, as copy_term/2 does.
duplicate_term(Term, Copy) :-
    copy_term(Term, Copy).

%!  option(?Option, +Options) is semidet.
%
%   The first option of this name in the list matches Option.
option(Option, Options) :-
    given_option(Option, Options, Given),
    Option = Given.

%!  option(?Option, +Options, +Default) is semidet.
%
%   Like option/2, with a value for an option that is not in the list.
option(Option, Options, Default) :-
    (   given_option(Option, Options, Given)
    ->  Option = Given
    ;   arg(1, Option, Default)
    ).

%!  given_option(+Option, +Options, -Given) is semidet.
%
%   The first option with the name of Option. It may be written as Name = Value.
given_option(Option, Options, Given) :-
    '$list'(Options),
    functor(Option, Name, Arity),
    functor(Given, Name, Arity),
    (   memberchk(Given, Options)
    ->  true
    ;   Given =.. [Name, Value],
        memberchk(Name = Value, Options)
    ).

%!  gensym(+Base, -Atom) is det.
%
%   Atom is Base with the next number for it.
gensym(Base, Atom) :-
    (   '$kept'(gensym(Base), Last)
    ->  Number is Last + 1
    ;   Number = 1
    ),
    '$keep'(gensym(Base), Number),
    atomic_list_concat([Base, Number], Atom).

%!  numbervars(?Term, +Start, -End) is semidet.
%
%   Binds the variables of Term to '$VAR'(Start) and so on. End is the next free number.
numbervars(Term, Start, End) :-
    '$integer'(Start),
    term_variables(Term, Variables),
    number_each(Variables, Start, End).

%!  number_each(+Variables, +Start, -End) is semidet.
%
%   Numbers each variable of a list.
number_each([], End, End).
number_each(['$VAR'(Number)|Variables], Number, End) :-
    Next is Number + 1,
    number_each(Variables, Next, End).

%!  compound_name_arguments(?Term, ?Name, ?Arguments) is det.
%
%   Like =../2, for a compound only.
compound_name_arguments(Term, Name, Arguments) :-
    Term =.. [Name|Arguments],
    must_be(compound, Term).

%!  compound_name_arity(?Term, ?Name, ?Arity) is det.
%
%   Like functor/3, for a compound only.
compound_name_arity(Term, Name, Arity) :-
    functor(Term, Name, Arity),
    must_be(compound, Term).

%!  current_predicate(?Indicator) is nondet.
%
%   The user has defined the predicate Name/Arity.
current_predicate(Indicator) :-
    (   nonvar(Indicator),
        Indicator = _:Inner
    ->  current_predicate(Inner)
    ;   nonvar(Indicator),
        Indicator = (_:Name)/Arity,
        nonvar(Name)
    ->  current_predicate(Name/Arity)
    ;   Indicator = Name/Arity,
        (   var(Name)
        ;   atom(Name)
        ),
        (   var(Arity)
        ;   integer(Arity)
        )
    ->  '$predicates'(All),
        (   ground(Indicator)
        ->  memberchk(Indicator, All)
        ;   member(Indicator, All)
        )
    ;   type_error(predicate_indicator, Indicator)
    ).
