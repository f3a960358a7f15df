% Aggregates and sequences of solutions. A count is a term that '$overwrite'/3 changes for good.

%!  aggregate(+Aggregate, :Goal, -Result) is nondet.
%
%   Like aggregate_all/3, with a result for each binding of the free variables of Goal.
aggregate(Aggregate, Goal, Result) :-
    bagof(Aggregate, Goal, List),
    summary(Aggregate, List, Result).

%!  aggregate(+Aggregate, +Key, :Goal, -Result) is nondet.
%
%   Like aggregate/3, where solutions with the same Key count once.
aggregate(Aggregate, Key, Goal, Result) :-
    setof(Key-Aggregate, Goal, Distinct),
    pairs_values(Distinct, List),
    summary(Aggregate, List, Result).

%!  aggregate_all(+Aggregate, +Key, :Goal, -Result) is semidet.
%
%   Like aggregate_all/3, where solutions with the same Key count once.
aggregate_all(Aggregate, Key, Goal, Result) :-
    findall(Key-Aggregate, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, List),
    summary(Aggregate, List, Result).

%!  summary(+Aggregate, +List, -Result) is semidet.
%
%   Aggregates a list of instances of Aggregate.
summary(Aggregate, List, Result) :-
    copy_term_nat(Aggregate, Own),
    aggregate_all(Own, '$item'(Own, List), Result).

%!  '$item'(?Item, +List) is nondet.
%
%   The built-in member/2, under a name that a program cannot redefine.
'$item'(Item, List) :-
    member(Item, List).

%!  foreach(:Generator, :Goal) is nondet.
%
%   Calls Goal for each solution of Generator, and keeps the bindings of its other variables.
foreach(Generator, Goal) :-
    term_variables(Generator, Own),
    term_variables(Own-Goal, All),
    append(Own, Shared, All),
    findall(Copy, '$plain_solution'(Generator, Shared-Goal, Copy), Copies),
    call_copies(Copies, Shared).

%!  '$plain_solution'(:Generator, @Term, -Copy) is nondet.
%
%   A copy of Term at each solution. The shared variables keep their own constraints, so the copy
%   needs none.
'$plain_solution'(Generator, Term, Copy) :-
    call(Generator),
    copy_term_nat(Term, Copy).

%!  call_copies(+Copies, ?Shared) is nondet.
%
%   Calls each Shared-Goal in turn.
call_copies([], _).
call_copies([Shared-Goal|Copies], Shared) :-
    call(Goal),
    call_copies(Copies, Shared).

%!  findall(?Template, :Goal, -List, ?Tail) is det.
%
%   Like findall/3, with Tail after the last solution.
findall(Template, Goal, List, Tail) :-
    findall(Template, Goal, Found),
    append(Found, Tail, List).

%!  call_nth(:Goal, ?Nth) is nondet.
%
%   Numbers the solutions of Goal from 1, or gives only the one with that number.
call_nth(Goal, Nth) :-
    (   var(Nth)
    ->  true
    ;   '$natural'(Nth),
        Nth > 0
    ),
    functor(Count, count, 1),
    '$overwrite'(1, Count, 0),
    call(Goal),
    arg(1, Count, Before),
    Now is Before + 1,
    '$overwrite'(1, Count, Now),
    (   var(Nth)
    ->  Nth = Now
    ;   Now =:= Nth,
        !
    ).

%!  limit(+Count, :Goal) is nondet.
%
%   The first Count solutions of Goal.
limit(Count, Goal) :-
    Count > 0,
    call_nth(Goal, Nth),
    (   Nth >= Count
    ->  !
    ;   true
    ).

%!  offset(+Count, :Goal) is nondet.
%
%   The solutions of Goal after the first Count.
offset(Count, Goal) :-
    call_nth(Goal, Nth),
    Nth > Count.

%!  findnsols(+Count, ?Template, :Goal, -List) is multi.
%
%   Like findall/3, but it gives the solutions Count at a time.
findnsols(Count, Template, Goal, List) :-
    '$natural'(Count),
    copy_term(Template-Goal, Item-Own),
    (   Count =:= 0
    ->  List = []
    ;   '$new_key'(Key),
        '$keep'(Key-size, 0),
        (   call_nth(Own, Nth),
            Size is (Nth - 1) mod Count + 1,
            '$keep'(Key-Size, Item),
            '$keep'(Key-size, Size),
            Size =:= Count
        ;   true
        ),
        '$take'(Key-size, Found),
        '$keep'(Key-size, 0),
        taken_items(1, Found, Key, Items),
        List = Items
    ).

%!  taken_items(+Index, +Count, +Key, -Items) is det.
%
%   Takes the items that were kept under Key, from Index to Count.
taken_items(Index, Count, Key, Items) :-
    (   Index > Count
    ->  Items = []
    ;   '$take'(Key-Index, Item),
        Items = [Item|Rest],
        Next is Index + 1,
        taken_items(Next, Count, Key, Rest)
    ).

%!  distinct(:Goal) is nondet.
%
%   The solutions of Goal, each once.
distinct(Goal) :-
    distinct(Goal, Goal).

%!  distinct(?Witness, :Goal) is nondet.
%
%   The first solution of Goal for each value of Witness.
distinct(Witness, Goal) :-
    '$new_key'(Key),
    call(Goal),
    \+ '$kept'(Key-Witness, _),
    '$keep'(Key-Witness, seen).

%!  order_by(+Keys, :Goal) is nondet.
%
%   The solutions of Goal, sorted by each asc(Term) or desc(Term) in Keys.
order_by(Keys, Goal) :-
    '$list'(Keys),
    term_variables(Goal, Variables),
    Row =.. [row, Variables|Keys],
    findall(Row, Goal, Rows),
    sorted_rows(Keys, 2, Rows, Sorted),
    member(Found, Sorted),
    arg(1, Found, Variables).

%!  sorted_rows(+Keys, +Index, +Rows, -Sorted) is det.
%
%   Sorts rows whose keys start at argument Index. The sort is stable, so the first key goes last.
sorted_rows([], _, Rows, Rows).
sorted_rows([Key|Keys], Index, Rows, Sorted) :-
    (   Key = asc(_)
    ->  Order = (@=<)
    ;   Key = desc(_)
    ->  Order = (@>=)
    ;   domain_error(order_specifier, Key)
    ),
    Next is Index + 1,
    sorted_rows(Keys, Next, Rows, Partly),
    sort(Index, Order, Partly, Sorted).
