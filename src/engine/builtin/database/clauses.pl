% Clauses.

clause(Head, Body) :- '$may_show'(Head, Body), '$clause'(Head, Body).

retract(Clause) :- '$may_erase'(Clause, Head, Body), '$erase'(Head, Body).

retractall(Head) :- '$make_dynamic'(Head), ( '$erase'(Head, _), fail ; true ).

initialization(Goal, When) :- initialization(Goal), ( When == main -> initialization(halt) ; true ).
