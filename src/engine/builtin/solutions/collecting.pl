% All solutions. They are collected in a bag, which outlasts backtracking.

findall(Template, Goal, List) :-
    ( var(List) -> true ; '$partial_list'(List) ),
    '$bag_open'([]),
    ( call(Goal), '$bag_add'(Template), fail ; '$bag_close'(List) ).

bagof(Template, Quantified, List) :-
    '$partial_list'(List),
    '$free_variables'(Template, Quantified, Goal, Free),
    (   Free == [] -> findall(Template, Goal, Found), Found \== [], List = Found
    ;   findall(Free-Template, Goal, Pairs), align_keys(Pairs, _), keysort(Pairs, [Key-First|Sorted]),
        each_group(Sorted, Key, First, Free, List)
    ).

% Keys that differ only in their variables become the same.
align_keys([], _).
align_keys([Key-_|Pairs], Shared) :-
    term_variables(Key, Variables), append(Variables, _, Shared), align_keys(Pairs, Shared).

each_group(Pairs, Key, First, Free, List) :-
    '$same_key'(Pairs, Key, Values, Rest),
    (   Rest = [Next-Value|Later]
    ->  ( Free = Key, List = [First|Values] ; each_group(Later, Next, Value, Free, List) )
    ;   Free = Key, List = [First|Values]
    ).

'$same_key'([Other-Value|Pairs], Key, [Value|Values], Rest) :- Other == Key, !, '$same_key'(Pairs, Key, Values, Rest).
'$same_key'(Rest, _, [], Rest).

setof(Template, Goal, Set) :- '$partial_list'(Set), bagof(Template, Goal, List), sort(List, Set).

aggregate_all(Aggregate, Goal, Result) :-
    (   var(Aggregate) -> '$bad_aggregate'(Aggregate)
    ;   Aggregate = count -> running_sum(1, Goal, Result)
    ;   Aggregate = sum(X) -> ( '$is_calculator' -> exact_sum(X, Goal, Result) ; running_sum(X, Goal, Result) )
    ;   Aggregate = max(X) -> best(1, X, _, Goal, Result-_)
    ;   Aggregate = min(X) -> best(-1, X, _, Goal, Result-_)
    ;   Aggregate = max(X, Witness) -> best(1, X, Witness, Goal, Best-Its), Result = max(Best, Its)
    ;   Aggregate = min(X, Witness) -> best(-1, X, Witness, Goal, Best-Its), Result = min(Best, Its)
    ;   Aggregate = bag(X) -> findall(X, Goal, Result)
    ;   Aggregate = set(X) -> findall(X, Goal, List), sort(List, Result)
    ;   compound(Aggregate), Aggregate =.. [Name|Parts], all_aggregates(Parts)
    ->  findall(Parts, Goal, Rows), aggregate_parts(Parts, 1, Rows, Results), Result =.. [Name|Results]
    ;   '$bad_aggregate'(Aggregate)
    ).

all_aggregates([]).
all_aggregates([Part|Parts]) :-
    nonvar(Part), \+ \+ memberchk(Part, [count, sum(_), max(_), min(_), max(_, _), min(_, _), bag(_), set(_)]), all_aggregates(Parts).

aggregate_parts([], _, _, []).
aggregate_parts([Part|Parts], Index, Rows, [Result|Results]) :-
    copy_term_nat(Part, Own), aggregate_all(Own, '$column_item'(Index, Rows, Own), Result),
    Next is Index + 1, aggregate_parts(Parts, Next, Rows, Results).

'$column_item'(Index, Rows, Item) :- member(Row, Rows), nth1(Index, Row, Item).

best(Sign, X, Witness, Goal, Result) :-
    '$bag_open'(none),
    (   call(Goal), Value is X, '$bag_get'(Best),
        ( Best = Old-_ -> ( Sign > 0 -> Value > Old ; Value < Old ) ; true ),
        '$bag_set'(Value-Witness), fail
    ;   '$bag_close'(Result)
    ).

running_sum(X, Goal, Result) :-
    '$bag_open'(0),
    (   call(Goal), \+ '$bag_add_word'(X), '$bag_get'(Sum0), Sum is Sum0 + X, '$bag_set'(Sum), fail
    ;   '$bag_close'(Result)
    ).

% The calculator adds up exact values, and rounds only their total.
exact_sum(X, Goal, Result) :-
    '$bag_open'(0),
    ( call(Goal), Value is X, '$bag_total_add'(Value), fail ; '$bag_total_close'(Total) ),
    Result is Total.
