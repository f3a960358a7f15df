% Equations. The evaluator works out their sides once, on a copy that has symbols for the unknowns.

%!  solve(+Equation, -Unknown) is nondet.
%
%   Unknown is each real solution in rising order. With two lists, it solves a system.
solve(Equation, Unknown) :-
    (   is_list(Equation),
        is_list(Unknown)
    ->  differences(Equation, Differences),
        record(Unknown, Differences, [], Tape),
        '$solve_system'(Tape, Unknown, Values),
        solution(Unknown, Values, Solution),
        answers(Solution, Unknown)
    ;   solve_for_one(Equation, Unknown, [])
    ).

%!  solve(+Equation, -Unknown, +Low, +High) is nondet.
%
%   Unknown is each solution from Low to High, in rising order.
solve(Equation, Unknown, Low, High) :-
    (   Low == -inf
    ->  Ends = Upper
    ;   Ends = [low-Low|Upper]
    ),
    (   ( High == inf ; High == +inf )
    ->  Upper = []
    ;   Upper = [high-High]
    ),
    solve_for_one(Equation, Unknown, Ends).

%!  solve_for_one(+Equation, -Unknown, +Ends) is nondet.
%
%   Ends has low-Low and high-High, as far as the range has those ends.
solve_for_one(Equation, Unknown, Ends) :-
    pairs_keys_values(Ends, Sides, Range),
    differences([Equation], [Difference]),
    record([Unknown], [Difference], Range, Tape),
    '$solutions'(Tape, [Unknown], Sides, Solutions),
    member(Solution, Solutions),
    Unknown is Solution.

%!  differences(+Equations, -Differences) is det.
%
%   Each difference is the left side of an equation minus its right side.
differences([], []).
differences([Equation|Equations], [Difference|Differences]) :-
    '$difference'(Equation, Difference),
    differences(Equations, Differences).

%!  record(+Unknowns, +Expressions, +Range, -Tape) is det.
%
%   Tape has the expressions as functions of the unknowns, and then the ends of the range. Any other
%   variable stays what it is, since the calculator may have a value for it.
record(Unknowns, Expressions, Range, Tape) :-
    '$unknowns'(Unknowns, Tape, Symbols),
    term_variables(Unknowns-Expressions-Range, Variables),
    append(Unknowns, Others, Variables),
    copy_term_nat(Unknowns-Others-Expressions-Range, Symbols-Others-Copies-Ends),
    shadowed(Copies, Unknowns, Symbols, Sides),
    append(Sides, Ends, Results),
    '$recording'([Tape|Results], Recording),
    _ is Recording.

%!  shadowed(+Expressions, +Unknowns, +Symbols, -Wrapped) is det.
%
%   In each wrapped expression, the name of an unknown is its symbol inside functions too.
shadowed([], _, _, []).
shadowed([Expression|Expressions], Unknowns, Symbols, [Wrapped|Rest]) :-
    '$shadowing'(Unknowns, Symbols, Expression, Wrapped),
    shadowed(Expressions, Unknowns, Symbols, Rest).

%!  solution(+Unknowns, +Values, -Solution) is nondet.
%
%   Solution is each run of Values that has one for each unknown.
solution(Unknowns, Values, Solution) :-
    same_length(Unknowns, First),
    append(First, Later, Values),
    (   Later == []
    ->  Solution = First
    ;   (   Solution = First
        ;   solution(Unknowns, Later, Solution)
        )
    ).

%!  answers(+Values, ?Unknowns) is semidet.
%
%   Each unknown gets its value as is/2 would give it.
answers([], []).
answers([Value|Values], [Unknown|Unknowns]) :-
    Unknown is Value,
    answers(Values, Unknowns).
