% Small integers in a loop: the divisions that Euclid's algorithm makes for all pairs up to 1000.
divisions(_, 0, Count, Count) :- !.
divisions(A, B, Count0, Count) :- C is A mod B, Count1 is Count0 + 1, divisions(B, C, Count1, Count).

pairs(A, B, Count0, Count) :-
    (   A > 1000 -> Count = Count0
    ;   B > 1000 -> Next is A + 1, pairs(Next, 1, Count0, Count)
    ;   divisions(A, B, Count0, Count1), Next is B + 1, pairs(A, Next, Count1, Count)
    ).

main :- pairs(1, 1, 0, Count), write(Count), nl.
