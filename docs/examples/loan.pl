% A loan repaid in equal monthly instalments. Interest is rounded to the cent each month,
% and the last instalment takes up what the rounding left over.

instalment(Loan, Rate, Months, Instalment) :-
    Monthly is Rate rdiv 12,
    (   Monthly =:= 0
    ->  Instalment is decimal(Loan rdiv Months, 2)
    ;   Instalment is decimal(Loan * Monthly / (1 - (1 + Monthly) ^ -Months), 2)
    ).

schedule(Loan, Rate, Months) :-
    row(month, paid, interest, owed, "~w~t~5|~t~w~10+~t~w~10+~t~w~10+~n"),
    Instalment is instalment(Loan, Rate, Months),
    repay(1, Months, Loan, Rate, Instalment).

repay(Month, Months, _, _, _) :- Month > Months, !.
repay(Month, Months, Owed, Rate, Instalment) :-
    Interest is decimal(Owed * Rate rdiv 12, 2, half_even),
    ( Month < Months -> Paid = Instalment ; Paid is Owed + Interest ),
    Left is Owed + Interest - Paid,
    row(Month, Paid, Interest, Left, "~t~d~5|~t~2f~10+~t~2f~10+~t~2f~10+~n"),
    Next is Month + 1,
    repay(Next, Months, Left, Rate, Instalment).

row(Month, Paid, Interest, Owed, Template) :- format(Template, [Month, Paid, Interest, Owed]).
