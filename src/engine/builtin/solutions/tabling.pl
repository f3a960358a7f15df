% Tabling.

table(Spec) :-
    (   var(Spec) -> instantiation_error(Spec)
    ;   Spec = (First, Rest) -> table(First), table(Rest)
    ;   Spec = Name//Count -> Arity is Count + 2, '$table'(Name/Arity)
    ;   Spec = _/_ -> '$table'(Spec)
    ;   throw(error(domain_error(table_declaration, Spec), context((table)/1, 'table takes Name/Arity; quorem has no modes of answers')))
    ).

'$tabled'(Goal, Clauses) :-
    term_variables(Goal, Variables),
    (   '$look_up'(Goal, Answers) -> true
    ;   catch(findall(Variables, Clauses, Found), Ball, ( '$store_answers'(Goal, _), throw(Ball) )),
        ( Found = [_, _|_] -> list_to_set(Found, Answers) ; Answers = Found ),
        '$store_answers'(Goal, Answers)
    ),
    member(Variables, Answers).
