% All solutions. They are collected in a bag, which outlasts backtracking.

%!  findall(?Template, :Goal, -List) is det.
%
%   List has a copy of Template for each solution of Goal.
findall(Template, Goal, List) :-
    (   var(List)
    ->  true
    ;   '$partial_list'(List)
    ),
    '$bag_open'([]),
    (   call(Goal),
        '$bag_add'(Template),
        fail
    ;   '$bag_close'(List)
    ).

%!  bagof(?Template, :Goal, -List) is nondet.
%
%   Like findall/3, with a list for each binding of the free variables of Goal, and never an empty
%   one.
bagof(Template, Quantified, List) :-
    '$partial_list'(List),
    '$free_variables'(Template, Quantified, Goal, Free),
    (   Free == []
    ->  findall(Template, Goal, Found),
        Found \== [],
        List = Found
    ;   '$bag_open'([]),
        (   call(Goal),
            '$bag_add'(Free-Template),
            fail
        ;   '$bag_close'(Pairs, Constraints)
        ),
        (   Constraints == []
        ->  group_by_key(Pairs, Free, List)
        ;   findall(Shaped, '$shaped_solution'(Pairs, Constraints, Shaped), Solutions),
            group_by_key(Solutions, _, Group),
            share_key(Group, Free, List)
        )
    ).

%!  group_by_key(+Pairs, ?Key, -Values) is nondet.
%
%   The values of each key in turn. Keys that differ only in their variables, which have no
%   constraints, count as one.
group_by_key(Pairs, Key, Values) :-
    align_keys(Pairs, _),
    keysort(Pairs, [First-Value|Sorted]),
    each_group(Sorted, First, Value, Key, Values).

%!  '$shaped_solution'(+Pairs, +Constraints, -Shaped) is nondet.
%
%   Each pair with its own constraints, after its key with those on the key, all as plain terms.
%   Solutions are grouped by the latter, since unifying keys that are constrained in different ways
%   would lose solutions.
'$shaped_solution'(Pairs, Constraints, (Shape-KeyGoals)-(Copy-Goals)) :-
    '$wake'(Constraints),
    member(Key-Value, Pairs),
    copy_term(Key, Shape, KeyGoals),
    copy_term(Key-Value, Copy, Goals).

%!  share_key(+Solutions, ?Key, -Values) is nondet.
%
%   Unifies the keys of one group, and posts its constraints.
share_key([], _, []).
share_key([(Key-Value)-Goals|Solutions], Key, [Value|Values]) :-
    '$wake'(Goals),
    share_key(Solutions, Key, Values).

%!  align_keys(+Pairs, ?Shared) is det.
%
%   Makes keys the same that differ only in their variables.
align_keys([], _).
align_keys([Key-_|Pairs], Shared) :-
    term_variables(Key, Variables),
    append(Variables, _, Shared),
    align_keys(Pairs, Shared).

%!  each_group(+Pairs, +Key, +First, ?Free, -List) is nondet.
%
%   Each group of values with one key, starting with that of the pair Key-First.
each_group(Pairs, Key, First, Free, List) :-
    '$same_key'(Pairs, Key, Values, Rest),
    (   Rest = [Next-Value|Later]
    ->  (   Free = Key,
            List = [First|Values]
        ;   each_group(Later, Next, Value, Free, List)
        )
    ;   Free = Key,
        List = [First|Values]
    ).

%!  '$same_key'(+Pairs, +Key, -Values, -Rest) is det.
%
%   Takes the values at the front of Pairs whose key is identical to Key. Rounded answers that only
%   look alike are identical, but not equal in order.
'$same_key'([Other-Value|Pairs], Key, [Value|Values], Rest) :-
    Other == Key,
    compare(=, Other, Key),
    !,
    '$same_key'(Pairs, Key, Values, Rest).
'$same_key'(Rest, _, [], Rest).

%!  setof(?Template, :Goal, -Set) is nondet.
%
%   Like bagof/3, but each list is sorted and has no duplicates.
setof(Template, Goal, Set) :-
    '$partial_list'(Set),
    bagof(Template, Goal, List),
    sort(List, Set).

%!  aggregate_all(+Aggregate, :Goal, -Result) is semidet.
%
%   The count, sum, max, min, bag or set over all solutions of Goal, or a compound of those.
aggregate_all(Aggregate, Goal, Result) :-
    (   var(Aggregate)
    ->  '$bad_aggregate'(Aggregate)
    ;   Aggregate = count
    ->  running_sum(1, Goal, Result)
    ;   Aggregate = sum(Term)
    ->  (   '$is_calculator'
        ->  exact_sum(Term, Goal, Result)
        ;   running_sum(Term, Goal, Result)
        )
    ;   Aggregate = max(Term)
    ->  best(1, Term, _, Goal, Result-_)
    ;   Aggregate = min(Term)
    ->  best(-1, Term, _, Goal, Result-_)
    ;   Aggregate = max(Term, Witness)
    ->  best(1, Term, Witness, Goal, Best-Its),
        Result = max(Best, Its)
    ;   Aggregate = min(Term, Witness)
    ->  best(-1, Term, Witness, Goal, Best-Its),
        Result = min(Best, Its)
    ;   Aggregate = bag(Term)
    ->  findall(Term, Goal, Result)
    ;   Aggregate = set(Term)
    ->  findall(Term, Goal, List),
        sort(List, Result)
    ;   compound(Aggregate),
        Aggregate =.. [Name|Parts],
        all_aggregates(Parts)
    ->  findall(Parts, Goal, Rows),
        aggregate_parts(Parts, 1, Rows, Results),
        Result =.. [Name|Results]
    ;   '$bad_aggregate'(Aggregate)
    ).

%!  all_aggregates(@Parts) is semidet.
%
%   Each part is a simple aggregate.
all_aggregates([]).
all_aggregates([Part|Parts]) :-
    nonvar(Part),
    \+ \+ memberchk(Part, [count, sum(_), max(_), min(_), max(_, _), min(_, _), bag(_), set(_)]),
    all_aggregates(Parts).

%!  aggregate_parts(+Parts, +Index, +Rows, -Results) is semidet.
%
%   Aggregates each column of Rows from Index on, as its part says.
aggregate_parts([], _, _, []).
aggregate_parts([Part|Parts], Index, Rows, [Result|Results]) :-
    copy_term_nat(Part, Own),
    aggregate_all(Own, '$column_item'(Index, Rows, Own), Result),
    Next is Index + 1,
    aggregate_parts(Parts, Next, Rows, Results).

%!  '$column_item'(+Index, +Rows, ?Item) is nondet.
%
%   The item at Index in each row.
'$column_item'(Index, Rows, Item) :-
    member(Row, Rows),
    nth1(Index, Row, Item).

%!  best(+Sign, ?Expression, ?Witness, :Goal, -Result) is det.
%
%   Result is Value-Witness for the largest value if Sign is 1, or the smallest if it is -1. It is
%   none if Goal has no solution.
best(Sign, Expression, Witness, Goal, Result) :-
    '$bag_open'(none),
    (   call(Goal),
        Value is Expression,
        '$bag_get'(Best),
        (   Best = Old-_
        ->  (   Sign > 0
            ->  Value > Old
            ;   Value < Old
            )
        ;   true
        ),
        '$bag_set'(Value-Witness),
        fail
    ;   '$bag_close'(Result)
    ).

%!  running_sum(?Expression, :Goal, -Result) is det.
%
%   Adds up Expression over the solutions of Goal.
running_sum(Expression, Goal, Result) :-
    '$bag_open'(0),
    (   call(Goal),
        \+ '$bag_add_word'(Expression),
        '$bag_get'(Sum0),
        Sum is Sum0 + Expression,
        '$bag_set'(Sum),
        fail
    ;   '$bag_close'(Result)
    ).

%!  exact_sum(?Expression, :Goal, -Result) is det.
%
%   The calculator adds up exact values, and rounds only their total.
exact_sum(Expression, Goal, Result) :-
    '$bag_open'(0),
    (   call(Goal),
        Value is Expression,
        '$bag_total_add'(Value),
        fail
    ;   '$bag_total_close'(Total)
    ),
    Result is Total.
