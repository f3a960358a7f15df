% Unifying nested terms, with much backtracking: five houses, and who keeps the fish.

among(X, [X|_]).
among(X, [_|Rest]) :- among(X, Rest).

left_of(A, B, [A, B|_]).
left_of(A, B, [_|Rest]) :- left_of(A, B, Rest).

beside(A, B, Row) :- left_of(A, B, Row).
beside(A, B, Row) :- left_of(B, A, Row).

street(Row) :-
    Row = [_, _, _, _, _],
    among(house(red, british, _, _, _), Row),
    among(house(_, swedish, dog, _, _), Row),
    among(house(_, danish, _, tea, _), Row),
    left_of(house(green, _, _, _, _), house(white, _, _, _, _), Row),
    among(house(green, _, _, coffee, _), Row),
    among(house(_, _, bird, _, polo), Row),
    among(house(yellow, _, _, _, hockey), Row),
    Row = [house(_, norwegian, _, _, _), _, house(_, _, _, milk, _), _, _],
    beside(house(_, _, _, _, chess), house(_, _, cat, _, _), Row),
    beside(house(_, _, horse, _, _), house(_, _, _, _, hockey), Row),
    among(house(_, _, _, beer, darts), Row),
    among(house(_, german, _, _, tennis), Row),
    beside(house(_, norwegian, _, _, _), house(blue, _, _, _, _), Row),
    beside(house(_, _, _, _, chess), house(_, _, _, water, _), Row).

main :-
    ( between(1, 300, _), street(_), fail ; true ),
    street(Row), among(house(_, Owner, fish, _, _), Row), write(Owner), nl.
