% Constraints on lists that are made of simpler ones.

%!  sum(+List, +Relation, ?Expression) is semidet.
%
%   The sum of the items stands in Relation to Expression.
sum(List, Relation, Expression) :-
    '$list'(List),
    sum_of(List, 0, Sum),
    '$compare_integers'(Relation, Sum, Expression).

%!  sum_of(+List, +Sum0, -Sum) is det.
%
%   Sum is the expression that adds each item to Sum0.
sum_of([], Sum, Sum).
sum_of([Item|Items], Sum0, Sum) :-
    sum_of(Items, Sum0 + #(Item), Sum).

%!  scalar_product(+Weights, +List, +Relation, ?Expression) is semidet.
%
%   The sum of each item times its weight stands in Relation to Expression.
scalar_product(Weights, List, Relation, Expression) :-
    must_be(list(integer), Weights),
    '$list'(List),
    weighted_sum(Weights, List, 0, Sum),
    '$compare_integers'(Relation, Sum, Expression).

%!  weighted_sum(+Weights, +List, +Sum0, -Sum) is semidet.
%
%   Sum is the expression that adds each weighted item to Sum0.
weighted_sum([], [], Sum, Sum).
weighted_sum([Weight|Weights], [Item|Items], Sum0, Sum) :-
    weighted_sum(Weights, Items, Sum0 + Weight * #(Item), Sum).

%!  tuples_in(+Tuples, +Rows) is semidet.
%
%   Each tuple equals one of the rows.
tuples_in(Tuples, Rows) :-
    '$list'(Tuples),
    each_tuple_in(Tuples, Rows).

%!  each_tuple_in(+Tuples, +Rows) is semidet.
%
%   Posts the constraint of each tuple.
each_tuple_in([], _).
each_tuple_in([Tuple|Tuples], Rows) :-
    '$tuple_in'(Tuple, Rows),
    each_tuple_in(Tuples, Rows).

%!  global_cardinality(+List, +Pairs) is semidet.
%
%   For each Value-Count, that many items equal Value. No item has another value.
global_cardinality(List, Pairs) :-
    '$list'(List),
    must_be(list(pair), Pairs),
    pairs_keys_values(Pairs, Values, Counts),
    must_be(list(integer), Values),
    (   is_set(Values)
    ->  true
    ;   domain_error(gcc_unique_key_pairs, Pairs)
    ),
    domain_of_values(Values, 1..0, Domain),
    List ins Domain,
    length(List, Length),
    sum(Counts, #=, Length),
    count_each(Pairs, List).

%!  domain_of_values(+Values, +Domain0, -Domain) is det.
%
%   Domain is the union of Domain0 and the values.
domain_of_values([], Domain, Domain).
domain_of_values([Value|Values], Domain0, Domain) :-
    domain_of_values(Values, Domain0 \/ Value, Domain).

%!  count_each(+Pairs, +List) is semidet.
%
%   Posts the count of each Value-Count.
count_each([], _).
count_each([Value-Count|Pairs], List) :-
    matches_of(List, Value, Truths),
    sum(Truths, #=, Count),
    count_each(Pairs, List).

%!  matches_of(+List, +Value, -Truths) is det.
%
%   Each truth value is 1 if its item equals Value, and 0 if not.
matches_of([], _, []).
matches_of([Item|Items], Value, [Truth|Truths]) :-
    Truth #<==> Item #= Value,
    matches_of(Items, Value, Truths).

%!  chain(+List, +Relation) is semidet.
%
%   Each item stands in Relation to the next.
chain(List, Relation) :-
    '$list'(List),
    must_be(atom, Relation),
    (   memberchk(Relation, [#=, #<, #=<, #>, #>=])
    ->  true
    ;   domain_error(chain_relation, Relation)
    ),
    List ins inf..sup,
    (   List = [First|Rest]
    ->  chain_from(Rest, First, Relation)
    ;   true
    ).

%!  chain_from(+Rest, ?Item, +Relation) is semidet.
%
%   Posts the chain that starts at Item.
chain_from([], _, _).
chain_from([Next|Rest], Item, Relation) :-
    '$compare_integers'(Relation, Item, Next),
    chain_from(Rest, Next, Relation).

%!  lex_chain(+Lists) is semidet.
%
%   The lists are in lexicographic order.
lex_chain(Lists) :-
    must_be(list(list), Lists),
    (   Lists = [First|Rest]
    ->  lex_chain_from(Rest, First)
    ;   true
    ).

%!  lex_chain_from(+Rest, +List) is semidet.
%
%   Posts the chain that starts at List.
lex_chain_from([], _).
lex_chain_from([Next|Rest], List) :-
    lex_at_most(List, Next, 1),
    lex_chain_from(Rest, Next).

%!  lex_at_most(+List, +Other, ?Truth) is semidet.
%
%   Truth is 1 if List does not come after Other. The first items may be equal only if the rest are
%   in order.
lex_at_most([], [], 1).
lex_at_most([Item|Items], [Other|Others], Truth) :-
    lex_at_most(Items, Others, Rest),
    Truth #<==> #(Item) #< #(Other) + Rest.

%!  zcompare(?Order, ?Left, ?Right) is semidet.
%
%   Like compare/3, for integers that need not be known yet.
zcompare(Order, Left, Right) :-
    (   nonvar(Order)
    ->  (   order_relation(Order, Relation)
        ->  '$compare_integers'(Relation, #(Left), #(Right))
        ;   domain_error(order, Order)
        )
    ;   integer(Left),
        integer(Right)
    ->  compare(Order, Left, Right)
    ;   Sign #= max(-1, min(1, #(Left) - #(Right))),
        freeze(Sign, compare(Order, Sign, 0)),
        freeze(Order, zcompare(Order, Left, Right))
    ).

%!  order_relation(?Order, ?Relation) is nondet.
%
%   The constraint for each result of compare/3.
order_relation(<, #<).
order_relation(=, #=).
order_relation(>, #>).

%!  transpose(+Rows, ?Columns) is semidet.
%
%   Columns are those of the matrix Rows.
transpose(Rows, Columns) :-
    must_be(list(list), Rows),
    (   Rows = [First|_]
    ->  columns_of(First, Rows, Found)
    ;   Found = []
    ),
    Columns = Found.

%!  columns_of(+FirstRow, +Rows, -Columns) is semidet.
%
%   Takes one column for each item of FirstRow. It fails if the rows differ in length.
columns_of([], Rows, []) :-
    \+ memberchk([_|_], Rows).
columns_of([_|Others], Rows, [Column|Columns]) :-
    firsts_and_rests(Rows, Column, Rests),
    columns_of(Others, Rests, Columns).

%!  firsts_and_rests(+Rows, -Firsts, -Rests) is semidet.
%
%   Splits the first item off each row.
firsts_and_rests([], [], []).
firsts_and_rests([[First|Rest]|Rows], [First|Firsts], [Rest|Rests]) :-
    firsts_and_rests(Rows, Firsts, Rests).
