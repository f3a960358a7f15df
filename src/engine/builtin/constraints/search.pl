% Labelling. A side is inf to start from the least value, or sup to start from the greatest.

label(Variables) :- '$finite_domains'(Variables), search(step, leftmost, inf, Variables).

indomain(X) :- label([X]).

labeling(Options, Variables) :-
    '$list'(Options), '$finite_domains'(Variables),
    read_options(Options, how(Branching, Rule, Side), Costs),
    ( var(Branching) -> Branching = step ; true ),
    ( var(Rule) -> Rule = leftmost ; true ),
    ( var(Side) -> Side = inf ; true ),
    cheapest_first(Costs, how(Branching, Rule, Side), Variables).

read_options([], _, []).
read_options([Option|Options], How, Costs) :-
    (   var(Option) -> instantiation_error(Option)
    ;   Option = min(Expression) -> Cost #= Expression, Costs = [Cost|Later]
    ;   Option = max(Expression) -> Cost #= -Expression, Costs = [Cost|Later]
    ;   option_meaning(Option, Meaning)
    ->  ( How = Meaning -> Costs = Later ; domain_error(consistent_labeling_options, Option) )
    ;   domain_error(labeling_option, Option)
    ),
    read_options(Options, How, Later).

option_meaning(step, how(step, _, _)).
option_meaning(enum, how(enum, _, _)).
option_meaning(bisect, how(bisect, _, _)).
option_meaning(leftmost, how(_, leftmost, _)).
option_meaning(ff, how(_, ff, _)).
option_meaning(ffc, how(_, ffc, _)).
option_meaning(min, how(_, min, _)).
option_meaning(max, how(_, max, _)).
option_meaning(up, how(_, _, inf)).
option_meaning(down, how(_, _, sup)).

search(Branching, Rule, Side, Variables) :-
    '$choose_variable'(Rule, Variables, Open, X),
    (   Open == [] -> true
    ;   branch(Branching, Side, X), search(Branching, Rule, Side, Open)
    ).

branch(step, Side, X) :- ( '$take_bound'(X, Side) ; '$drop_bound'(X, Side) ).
branch(enum, Side, X) :- ( '$take_bound'(X, Side) ; '$drop_bound'(X, Side), ( var(X) -> branch(enum, Side, X) ; true ) ).
branch(bisect, Side, X) :- ( '$keep_half'(X, Side) ; other_side(Side, Other), '$keep_half'(X, Other) ).

other_side(inf, sup).
other_side(sup, inf).

% All solutions, by rising cost. Later costs decide among solutions that tie in the earlier ones.
cheapest_first([], how(Branching, Rule, Side), Variables) :- search(Branching, Rule, Side, Variables).
cheapest_first([Cost|Costs], How, Variables) :-
    some_cost(inf..sup, Cost, How, Variables, First), improve(inf, First, 0, Cost, How, Variables, Least),
    (   Cost = Least, cheapest_first(Costs, How, Variables)
    ;   Cost #> Least, cheapest_first([Cost|Costs], How, Variables)
    ).

% The cost of the first solution whose cost is in a range.
some_cost(Range, Cost, How, Variables, Found) :-
    '$bag_open'([]), ( first_within(Range, Cost, How, Variables), '$bag_add'(Cost), fail ; '$bag_close'([Found]) ).

first_within(Range, Cost, How, Variables) :-
    Cost in Range,
    cheapest_first([], How, Variables), !,
    (   integer(Cost) -> true
    ;   throw(error(instantiation_error, context(labeling/2, 'the expression to optimise still has no value when all variables of the list have theirs; add its variables to the list')))
    ).

% Each search asks for a better cost than the last. After many small gains it asks for ever larger
% ones, so that a long way down takes few searches.
improve(Floor, Best, Gains, Cost, How, Variables, Least) :-
    Goal is Best - (1 << max(0, Gains - 8)),
    (   some_cost(Floor..Goal, Cost, How, Variables, Better)
    ->  More is Gains + 1, improve(Floor, Better, More, Cost, How, Variables, Least)
    ;   Above is Goal + 1,
        ( Above =:= Best -> Least = Best ; improve(Above, Best, 8, Cost, How, Variables, Least) )
    ).
