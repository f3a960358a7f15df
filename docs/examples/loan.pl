% A loan repaid in equal monthly instalments. Interest is rounded to the cent each month,
% and the last instalment takes up what the rounding left over.

schedule(Loan, Rate, Months) :-
    row(month, paid, interest, owed, "~w~t~5|~t~w~10+~t~w~10+~t~w~10+~n"),
    Instalment is decimal(-pmt(Rate rdiv 12, Months, Loan), 2),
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
