% All ways to finish a grid that has too few clues: all_different and labelling.
main :-
    findall(x, (grid(Rows), rules(Rows, Cells), labeling([ff], Cells)), Found),
    length(Found, Count), write(Count), nl.

grid([[_,_,_,_,_,_,_,_,_], [_,_,_,_,_,3,_,8,5], [_,_,1,_,2,_,_,_,_],
      [_,_,_,5,_,7,_,_,_], [_,_,4,_,_,_,1,_,_], [_,9,_,_,_,_,_,_,_],
      [5,_,_,_,_,_,_,7,3], [_,_,2,_,1,_,_,_,_], [_,_,_,_,4,_,_,_,_]]).

rules(Rows, Cells) :-
    joined(Rows, Cells), Cells ins 1..9, each_different(Rows), columns(Rows), boxes(Rows).

joined([], []).
joined([Row|Rows], Cells) :- append(Row, Rest, Cells), joined(Rows, Rest).

each_different([]).
each_different([Group|Groups]) :- all_different(Group), each_different(Groups).

columns([[]|_]).
columns(Rows) :- heads(Rows, Column, Rests), all_different(Column), columns(Rests).

heads([], [], []).
heads([[Head|Rest]|Rows], [Head|Heads], [Rest|Rests]) :- heads(Rows, Heads, Rests).

boxes([]).
boxes([[], [], []|Rows]) :- boxes(Rows).
boxes([[A,B,C|R1], [D,E,F|R2], [G,H,I|R3]|Rows]) :- all_different([A,B,C,D,E,F,G,H,I]), boxes([R1,R2,R3|Rows]).
