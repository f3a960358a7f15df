% Floats: three million steps of a planet around its sun, counting the years.
orbit(0, _, _, _, _, Years, Years) :- !.
orbit(Steps, X, Y, VX, VY, Years0, Years) :-
    Square is X * X + Y * Y,
    Pull is 0.001 / (Square * sqrt(Square)),
    VX1 is VX - Pull * X, VY1 is VY - Pull * Y,
    X1 is X + 0.001 * VX1, Y1 is Y + 0.001 * VY1,
    ( Y < 0.0, Y1 >= 0.0 -> Years1 is Years0 + 1 ; Years1 = Years0 ),
    Left is Steps - 1,
    orbit(Left, X1, Y1, VX1, VY1, Years1, Years).

main :- orbit(3000000, 1.0, 0.0, 0.0, 1.0, 0, Years), write(Years), nl.
