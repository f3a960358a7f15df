% Tabling.

table(Spec) :-
    (   var(Spec) -> instantiation_error(Spec)
    ;   Spec = (First, Rest) -> table(First), table(Rest)
    ;   Spec = Name//Count -> Arity is Count + 2, '$table'(Name/Arity)
    ;   Spec = _/_ -> '$table'(Spec)
    ;   throw(error(domain_error(table_declaration, Spec), context((table)/1, 'table takes Name/Arity; quorem has no modes of answers')))
    ).

'$tabled'(Goal, Clauses) :-
    '$look_up'(Goal, Found), ( Found = answered -> true ; each_answer(Found, Goal, Clauses) ).

each_answer(Found, Goal, Clauses) :-
    term_variables(Goal, Variables),
    (   integer(Found) -> catch('$fill_table'(Found, Variables, Clauses, Answers), Ball, true),
        ( var(Ball) -> true ; '$abandon_table'(Found), throw(Ball) )
    ;   Answers = Found
    ),
    member(Variables, Answers).

'$fill_table'(Call, Variables, Clauses, Answers) :-
    findall(Variables, Clauses, Found),
    ( Found = [_, _|_] -> list_to_set(Found, Answers) ; Answers = Found ),
    '$complete_table'(Call, Answers).
