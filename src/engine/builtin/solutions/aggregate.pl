% Aggregates and sequences of solutions. A count is a term that '$overwrite'/3 changes for good.

aggregate(Aggregate, Goal, Result) :- bagof(Aggregate, Goal, List), summary(Aggregate, List, Result).

aggregate(Aggregate, Key, Goal, Result) :-
    setof(Key-Aggregate, Goal, Distinct), pairs_values(Distinct, List), summary(Aggregate, List, Result).

aggregate_all(Aggregate, Key, Goal, Result) :-
    findall(Key-Aggregate, Goal, Pairs), sort(Pairs, Distinct), pairs_values(Distinct, List), summary(Aggregate, List, Result).

summary(Aggregate, List, Result) :- copy_term_nat(Aggregate, Own), aggregate_all(Own, '$item'(Own, List), Result).

'$item'(X, List) :- member(X, List).

foreach(Generator, Goal) :-
    term_variables(Generator, Own), term_variables(Own-Goal, All), append(Own, Shared, All),
    findall(Copy, '$plain_solution'(Generator, Shared-Goal, Copy), Copies), call_copies(Copies, Shared).

% The shared variables keep their own constraints, so the copy needs none.
'$plain_solution'(Generator, Term, Copy) :- call(Generator), copy_term_nat(Term, Copy).

call_copies([], _).
call_copies([Shared-Goal|Copies], Shared) :- call(Goal), call_copies(Copies, Shared).

findall(Template, Goal, List, Tail) :- findall(Template, Goal, Found), append(Found, Tail, List).

call_nth(Goal, N) :-
    ( var(N) -> true ; '$natural'(N), N > 0 ),
    functor(Count, count, 1), '$overwrite'(1, Count, 0),
    call(Goal), arg(1, Count, Before), Now is Before + 1, '$overwrite'(1, Count, Now),
    ( var(N) -> N = Now ; Now =:= N, ! ).

limit(Count, Goal) :- Count > 0, call_nth(Goal, N), ( N >= Count -> ! ; true ).

offset(Count, Goal) :- call_nth(Goal, N), N > Count.

findnsols(Count, Template, Goal, List) :-
    '$natural'(Count), copy_term(Template-Goal, Item-Own),
    (   Count =:= 0 -> List = []
    ;   '$new_key'(Key), '$keep'(Key-size, 0),
        (   call_nth(Own, N), Size is (N - 1) mod Count + 1, '$keep'(Key-Size, Item), '$keep'(Key-size, Size),
            Size =:= Count
        ;   true
        ),
        '$take'(Key-size, Found), '$keep'(Key-size, 0), taken_items(1, Found, Key, Items), List = Items
    ).

taken_items(Index, Count, Key, Items) :-
    (   Index > Count -> Items = []
    ;   '$take'(Key-Index, Item), Items = [Item|Rest], Next is Index + 1, taken_items(Next, Count, Key, Rest)
    ).

distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :-
    '$new_key'(Key), call(Goal), \+ '$kept'(Key-Witness, _), '$keep'(Key-Witness, seen).

order_by(Keys, Goal) :-
    '$list'(Keys), term_variables(Goal, Variables), Row =.. [row, Variables|Keys],
    findall(Row, Goal, Rows), sorted_rows(Keys, 2, Rows, Sorted), member(Found, Sorted), arg(1, Found, Variables).

% The sort is stable, so the first key goes last.
sorted_rows([], _, Rows, Rows).
sorted_rows([Key|Keys], Index, Rows, Sorted) :-
    ( Key = asc(_) -> Order = (@=<) ; Key = desc(_) -> Order = (@>=) ; domain_error(order_specifier, Key) ),
    Next is Index + 1, sorted_rows(Keys, Next, Rows, Partly), sort(Index, Order, Partly, Sorted).
