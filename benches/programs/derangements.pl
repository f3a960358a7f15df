% Integers of thousands of digits: the derangements of 15,000 things, by their recurrence.
derangements(N, N, _, Last, Last) :- !.
derangements(I, N, Before, Last, Count) :-
    Next is I * (Before + Last),
    J is I + 1,
    derangements(J, N, Last, Next, Count).

main :- derangements(1, 15000, 1, 0, Count), Check is Count mod 1000000007, write(Check), nl.
