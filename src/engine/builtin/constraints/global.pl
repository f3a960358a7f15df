% Constraints on lists that are made of simpler ones.

sum(List, Relation, Expression) :-
    '$list'(List), sum_of(List, 0, Sum), '$compare_integers'(Relation, Sum, Expression).

sum_of([], Sum, Sum).
sum_of([X|Xs], Sum0, Sum) :- sum_of(Xs, Sum0 + #(X), Sum).

scalar_product(Weights, List, Relation, Expression) :-
    must_be(list(integer), Weights), '$list'(List), weighted_sum(Weights, List, 0, Sum),
    '$compare_integers'(Relation, Sum, Expression).

weighted_sum([], [], Sum, Sum).
weighted_sum([Weight|Weights], [X|Xs], Sum0, Sum) :- weighted_sum(Weights, Xs, Sum0 + Weight * #(X), Sum).

tuples_in(Tuples, Rows) :- '$list'(Tuples), each_tuple_in(Tuples, Rows).

each_tuple_in([], _).
each_tuple_in([Tuple|Tuples], Rows) :- '$tuple_in'(Tuple, Rows), each_tuple_in(Tuples, Rows).

global_cardinality(List, Pairs) :-
    '$list'(List), must_be(list(pair), Pairs), pairs_keys_values(Pairs, Values, Counts),
    must_be(list(integer), Values),
    ( is_set(Values) -> true ; domain_error(gcc_unique_key_pairs, Pairs) ),
    domain_of_values(Values, 1..0, Domain), List ins Domain,
    length(List, Length), sum(Counts, #=, Length), count_each(Pairs, List).

domain_of_values([], Domain, Domain).
domain_of_values([Value|Values], Domain0, Domain) :- domain_of_values(Values, Domain0 \/ Value, Domain).

count_each([], _).
count_each([Value-Count|Pairs], List) :- matches_of(List, Value, Truths), sum(Truths, #=, Count), count_each(Pairs, List).

matches_of([], _, []).
matches_of([X|Xs], Value, [Truth|Truths]) :- Truth #<==> X #= Value, matches_of(Xs, Value, Truths).

chain(List, Relation) :-
    '$list'(List), must_be(atom, Relation),
    ( memberchk(Relation, [#=, #<, #=<, #>, #>=]) -> true ; domain_error(chain_relation, Relation) ),
    List ins inf..sup, ( List = [First|Rest] -> chain_from(Rest, First, Relation) ; true ).

chain_from([], _, _).
chain_from([Next|Rest], X, Relation) :- '$compare_integers'(Relation, X, Next), chain_from(Rest, Next, Relation).

lex_chain(Lists) :- must_be(list(list), Lists), ( Lists = [First|Rest] -> lex_chain_from(Rest, First) ; true ).

lex_chain_from([], _).
lex_chain_from([Next|Rest], List) :- lex_at_most(List, Next, 1), lex_chain_from(Rest, Next).

% The first items may be equal just if the rest are in order.
lex_at_most([], [], 1).
lex_at_most([X|Xs], [Y|Ys], Truth) :- lex_at_most(Xs, Ys, Rest), Truth #<==> #(X) #< #(Y) + Rest.

zcompare(Order, X, Y) :-
    (   nonvar(Order)
    ->  ( order_relation(Order, Relation) -> '$compare_integers'(Relation, #(X), #(Y)) ; domain_error(order, Order) )
    ;   integer(X), integer(Y) -> compare(Order, X, Y)
    ;   Sign #= max(-1, min(1, #(X) - #(Y))),
        freeze(Sign, compare(Order, Sign, 0)), freeze(Order, zcompare(Order, X, Y))
    ).

order_relation(<, #<).
order_relation(=, #=).
order_relation(>, #>).

transpose(Rows, Columns) :-
    must_be(list(list), Rows), ( Rows = [First|_] -> columns_of(First, Rows, Found) ; Found = [] ), Columns = Found.

columns_of([], Rows, []) :- \+ memberchk([_|_], Rows).
columns_of([_|Others], Rows, [Column|Columns]) :- firsts_and_rests(Rows, Column, Rests), columns_of(Others, Rests, Columns).

firsts_and_rests([], [], []).
firsts_and_rests([[First|Rest]|Rows], [First|Firsts], [Rest|Rests]) :- firsts_and_rests(Rows, Firsts, Rests).
