% Labelling. A side is inf to start from the least value, or sup to start from the greatest.

%!  label(+Variables) is nondet.
%
%   Tries the values of each variable in turn, from the least.
label(Variables) :-
    '$finite_domains'(Variables),
    search(step, leftmost, inf, Variables).

%!  indomain(?Variable) is nondet.
%
%   Tries the values of one variable, from the least.
indomain(Variable) :-
    label([Variable]).

%!  labeling(+Options, +Variables) is nondet.
%
%   Like label/1, in the order that Options ask for.
labeling(Options, Variables) :-
    '$list'(Options),
    '$finite_domains'(Variables),
    read_options(Options, how(Branching, Rule, Side), Costs),
    (   var(Branching)
    ->  Branching = step
    ;   true
    ),
    (   var(Rule)
    ->  Rule = leftmost
    ;   true
    ),
    (   var(Side)
    ->  Side = inf
    ;   true
    ),
    cheapest_first(Costs, how(Branching, Rule, Side), Variables).

%!  read_options(+Options, ?How, -Costs) is det.
%
%   How is how(Branching, Rule, Side), with a variable for what no option gives. Costs are the
%   expressions to minimize.
read_options([], _, []).
read_options([Option|Options], How, Costs) :-
    (   var(Option)
    ->  instantiation_error(Option)
    ;   Option = min(Expression)
    ->  Cost #= Expression,
        Costs = [Cost|Later]
    ;   Option = max(Expression)
    ->  Cost #= -Expression,
        Costs = [Cost|Later]
    ;   option_meaning(Option, Meaning)
    ->  (   How = Meaning
        ->  Costs = Later
        ;   domain_error(consistent_labeling_options, Option)
        )
    ;   domain_error(labeling_option, Option)
    ),
    read_options(Options, How, Later).

%!  option_meaning(?Option, ?How) is nondet.
%
%   The part of how/3 that each option gives.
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

%!  search(+Branching, +Rule, +Side, +Variables) is nondet.
%
%   Rule chooses the next variable, and Branching splits its domain.
search(Branching, Rule, Side, Variables) :-
    '$choose_variable'(Rule, Variables, Open, Variable),
    (   Open == []
    ->  true
    ;   branch(Branching, Side, Variable),
        search(Branching, Rule, Side, Open)
    ).

%!  branch(+Branching, +Side, ?Variable) is nondet.
%
%   Narrows the domain of Variable to each of its parts in turn.
branch(step, Side, Variable) :-
    (   '$take_bound'(Variable, Side)
    ;   '$drop_bound'(Variable, Side)
    ).
branch(enum, Side, Variable) :-
    (   '$take_bound'(Variable, Side)
    ;   '$drop_bound'(Variable, Side),
        (   var(Variable)
        ->  branch(enum, Side, Variable)
        ;   true
        )
    ).
branch(bisect, Side, Variable) :-
    (   '$keep_half'(Variable, Side)
    ;   other_side(Side, Other),
        '$keep_half'(Variable, Other)
    ).

%!  other_side(?Side, ?Other) is semidet.
%
%   The two ends of a domain.
other_side(inf, sup).
other_side(sup, inf).

%!  cheapest_first(+Costs, +How, +Variables) is nondet.
%
%   All solutions, by rising cost. Later costs decide among solutions that tie in the earlier ones.
cheapest_first([], how(Branching, Rule, Side), Variables) :-
    search(Branching, Rule, Side, Variables).
cheapest_first([Cost|Costs], How, Variables) :-
    some_cost(inf..sup, Cost, How, Variables, First),
    improve(inf, First, 0, Cost, How, Variables, Least),
    (   Cost = Least,
        cheapest_first(Costs, How, Variables)
    ;   Cost #> Least,
        cheapest_first([Cost|Costs], How, Variables)
    ).

%!  some_cost(+Range, ?Cost, +How, +Variables, -Found) is semidet.
%
%   Found is the cost of the first solution whose cost is in Range. It binds no variable.
some_cost(Range, Cost, How, Variables, Found) :-
    '$bag_open'([]),
    (   first_within(Range, Cost, How, Variables),
        '$bag_add'(Cost),
        fail
    ;   '$bag_close'([Found])
    ).

%!  first_within(+Range, ?Cost, +How, +Variables) is semidet.
%
%   The first solution whose cost is in Range.
first_within(Range, Cost, How, Variables) :-
    Cost in Range,
    cheapest_first([], How, Variables),
    !,
    (   integer(Cost)
    ->  true
    ;   '$raise'(instantiation_error, labeling/2, open_cost)
    ).

%!  improve(+Floor, +Best, +Gains, ?Cost, +How, +Variables, -Least) is det.
%
%   Least is the lowest cost, which lies from Floor to Best. Each search asks for a better cost than
%   the last. After many small gains it asks for ever larger ones, so that a long way down takes few
%   searches.
improve(Floor, Best, Gains, Cost, How, Variables, Least) :-
    Goal is Best - (1 << max(0, Gains - 8)),
    (   some_cost(Floor..Goal, Cost, How, Variables, Better)
    ->  More is Gains + 1,
        improve(Floor, Better, More, Cost, How, Variables, Least)
    ;   Above is Goal + 1,
        (   Above =:= Best
        ->  Least = Best
        ;   improve(Above, Best, 8, Cost, How, Variables, Least)
        )
    ).
