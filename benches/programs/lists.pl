% The list library and higher-order calls: sorting, filtering and folding 100,000 numbers.
scramble(N, X) :- X is N * 7919 mod 100003.
even(X) :- X mod 2 =:= 0.
add(X, Sum0, Sum) :- Sum is Sum0 + X.

round(Sum) :-
    numlist(1, 100002, Numbers),
    maplist(scramble, Numbers, Scrambled),
    msort(Scrambled, Sorted),
    reverse(Sorted, Reversed),
    include(even, Reversed, Evens),
    foldl(add, Evens, 0, Sum).

main :- findall(Sum, (between(1, 8, _), round(Sum)), Sums), sum_list(Sums, Total), write(Total), nl.
