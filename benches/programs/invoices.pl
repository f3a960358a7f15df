% Decimals: a million invoice lines, each discounted and taxed to the cent.
invoices(0, Total, Total) :- !.
invoices(N, Total0, Total) :-
    Net is round((N mod 977 + 1) * 0d4.95 * 0d0.875, 2, half_even),
    Total1 is Total0 + Net + round(Net * 0d0.19, 2),
    M is N - 1,
    invoices(M, Total1, Total).

main :- invoices(1000000, 0d0.00, Total), format("~2f~n", [Total]).
