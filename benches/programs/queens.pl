% Backtracking over lists: the ways to place eleven queens.
pick(X, [X|Rest], Rest).
pick(X, [Y|Ys], [Y|Rest]) :- pick(X, Ys, Rest).

safe([], _, _).
safe([Other|Others], Queen, Distance) :-
    Queen =\= Other + Distance,
    Queen =\= Other - Distance,
    Further is Distance + 1,
    safe(Others, Queen, Further).

place([], Placed, Placed).
place([Row|Rows], Placed, Board) :-
    pick(Queen, [Row|Rows], Free),
    safe(Placed, Queen, 1),
    place(Free, [Queen|Placed], Board).

main :-
    findall(Board, place([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], [], Board), Boards),
    length(Boards, Count), write(Count), nl.
