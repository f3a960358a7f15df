% Equations. The evaluator works out their sides once, on a copy that has symbols for the unknowns.

%!  solve(+Equation, -Unknown) is nondet.
%
%   Unknown is each real solution in rising order. With two lists, it solves linear equations.
solve(Equation, Unknown) :-
    (   is_list(Equation),
        is_list(Unknown)
    ->  differences(Equation, Differences),
        record(Unknown, Differences, Tape),
        '$solve_linear'(Tape, Unknown, Values),
        answers(Values, Unknown)
    ;   solve_for_one(Equation, Unknown, [])
    ).

%!  solve(+Equation, -Unknown, +Low, +High) is nondet.
%
%   Unknown is each solution from Low to High, in rising order.
solve(Equation, Unknown, Low, High) :-
    solve_for_one(Equation, Unknown, [Low, High]).

%!  solve_for_one(+Equation, -Unknown, +Range) is nondet.
%
%   Range is [Low, High], or [] for no range.
solve_for_one(Equation, Unknown, Range) :-
    differences([Equation], [Difference]),
    record([Unknown], [Difference|Range], Tape),
    '$solutions'(Tape, [Unknown], Solutions),
    member(Solution, Solutions),
    Unknown is Solution.

%!  differences(+Equations, -Differences) is det.
%
%   Each difference is the left side of an equation minus its right side.
differences([], []).
differences([Equation|Equations], [Difference|Differences]) :-
    '$difference'(Equation, Difference),
    differences(Equations, Differences).

%!  record(+Unknowns, +Expressions, -Tape) is det.
%
%   Tape has the expressions as functions of the unknowns. Any other variable stays what it is,
%   since the calculator may have a value for it.
record(Unknowns, Expressions, Tape) :-
    '$unknowns'(Unknowns, Tape, Symbols),
    term_variables(Unknowns-Expressions, Variables),
    append(Unknowns, Others, Variables),
    copy_term_nat(Unknowns-Others-Expressions, Symbols-Others-Copies),
    '$recording'([Tape|Copies], Recording),
    _ is Recording.

%!  answers(+Values, ?Unknowns) is semidet.
%
%   Each unknown gets its value as is/2 would give it.
answers([], []).
answers([Value|Values], [Unknown|Unknowns]) :-
    Unknown is Value,
    answers(Values, Unknowns).
