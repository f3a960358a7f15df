% Building terms: (1 + x + y + z)^20 as a sorted list of monomials, twenty times over.
add([], Q, Q).
add([T|P], Q, Sum) :- merge_terms(Q, T, P, Sum).

merge_terms([], T, P, [T|P]).
merge_terms([term(F, B)|Q], term(E, A), P, Sum) :-
    (   E < F -> Sum = [term(E, A)|Rest], add(P, [term(F, B)|Q], Rest)
    ;   E > F -> Sum = [term(F, B)|Rest], merge_terms(Q, term(E, A), P, Rest)
    ;   C is A + B, Sum = [term(E, C)|Rest], add(P, Q, Rest)
    ).

scale([], _, _, []).
scale([term(E, A)|P], F, B, [term(G, C)|Q]) :- G is E + F, C is A * B, scale(P, F, B, Q).

multiply([], _, []).
multiply([term(E, A)|P], Q, Product) :-
    scale(Q, E, A, Part), multiply(P, Q, Rest), add(Part, Rest, Product).

power(0, _, [term(0, 1)]) :- !.
power(N, P, Power) :- M is N - 1, power(M, P, Lower), multiply(P, Lower, Power).

coefficients([], Sum, Sum).
coefficients([term(_, A)|P], Sum0, Sum) :- Sum1 is Sum0 + A, coefficients(P, Sum1, Sum).

% The exponents of x, y and z are packed in base 100.
rounds(0, Total, Total) :- !.
rounds(N, Total0, Total) :-
    power(20, [term(0, 1), term(1, 1), term(100, 1), term(10000, 1)], Power),
    coefficients(Power, Total0, Total1),
    M is N - 1,
    rounds(M, Total1, Total).

main :- rounds(20, 0, Total), write(Total), nl.
