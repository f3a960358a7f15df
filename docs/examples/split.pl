% Splits an amount in proportion to weights, so that the shares add up to the cent.
% Each share is the step between two rounded running totals.

split(Amount, Weights, Shares) :-
    sum_list(Weights, Whole),
    foldl(share(Amount, Whole), Weights, Shares, 0, _).

share(Amount, Whole, Weight, Share, Before, After) :-
    After is Before + Weight,
    Share is portion(Amount, After, Whole) - portion(Amount, Before, Whole).

portion(Amount, Part, Whole, Portion) :- Portion is decimal(Amount * Part rdiv Whole, 2).
