% How the two quotients and the two remainders treat each combination of signs.

signs(X, Y) :-
    row([x, y, //, rem, div, mod]),
    forall(( member(A, [X, -X]), member(B, [Y, -Y]) ),
           ( maplist(is, Values, [A, B, A // B, A rem B, A div B, A mod B]), row(Values) )).

row(Cells) :- forall(member(Cell, Cells), format("~t~w~6+", [Cell])), nl.
