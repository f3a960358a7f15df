% Tabling.

%!  table(+Indicators) is det.
%
%   Makes these predicates remember their answers.
table(Spec) :-
    (   var(Spec)
    ->  instantiation_error(Spec)
    ;   Spec = (First, Rest)
    ->  table(First),
        table(Rest)
    ;   Spec = Name//Count
    ->  Arity is Count + 2,
        '$table'(Name/Arity)
    ;   Spec = _/_
    ->  '$table'(Spec)
    ;   '$raise'(domain_error(table_declaration, Spec), (table)/1, table_modes)
    ).

%!  '$tabled'(+Goal, :Clauses) is nondet.
%
%   The body of a tabled predicate. Clauses is the same call of its real clauses.
'$tabled'(Goal, Clauses) :-
    '$look_up'(Goal, Found),
    (   Found = answered
    ->  true
    ;   each_answer(Found, Goal, Clauses)
    ).

%!  each_answer(+Found, +Goal, :Clauses) is nondet.
%
%   Found is the list of answers, or else the number of a call whose table is still to be filled.
each_answer(Found, Goal, Clauses) :-
    term_variables(Goal, Variables),
    (   integer(Found)
    ->  catch('$fill_table'(Found, Variables, Clauses, Answers), Ball, true),
        (   var(Ball)
        ->  true
        ;   '$abandon_table'(Found),
            throw(Ball)
        )
    ;   Answers = Found
    ),
    member(Answer, Answers),
    (   Answer = '$conditional'(Values, Goals)
    ->  Variables = Values,
        '$wake'(Goals)
    ;   Variables = Answer
    ).

%!  '$fill_table'(+Call, ?Variables, :Clauses, -Answers) is det.
%
%   Finds all answers of a call, and stores each once.
'$fill_table'(Call, Variables, Clauses, Answers) :-
    '$bag_open'([]),
    (   '$attribute_count'(Older),
        call(Clauses),
        '$bag_add_answer'(Variables, Older),
        fail
    ;   '$bag_close'(Found)
    ),
    (   Found = [_, _|_]
    ->  list_to_set(Found, Answers)
    ;   Answers = Found
    ),
    '$complete_table'(Call, Answers).
