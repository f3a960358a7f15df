% All Golomb rulers with eight marks up to 37: equations of three variables, and holes in domains.
main :-
    findall(x, (length(Marks, 7), Marks ins 1..37, gaps([0|Marks], Gaps, []), all_different(Gaps), label(Marks)), Found),
    length(Found, Count), write(Count), nl.

gaps([], Gaps, Gaps).
gaps([Mark|Later], Gaps, Rest) :- gaps_from(Later, Mark, Gaps, Middle), gaps(Later, Middle, Rest).

gaps_from([], _, Gaps, Gaps).
gaps_from([Next|Later], Mark, [Gap|Gaps], Rest) :-
    [Gap] ins 1..37, Gap #= Next - Mark, gaps_from(Later, Mark, Gaps, Rest).
