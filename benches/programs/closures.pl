% Lambdas inside each other: a product of matrices.
:- use_module(library(apply)).
:- use_module(library(yall)).

product(Rows, Columns, Product) :-
    maplist({Columns}/[Row, Sums]>>maplist(dot(Row), Columns, Sums), Rows, Product).

dot(Xs, Ys, Sum) :- foldl([X, Y, A, B]>>(B is A + X * Y), Xs, Ys, 0, Sum).

main :-
    numlist(1, 90, Indices),
    findall(Row, (member(I, Indices), maplist({I}/[J, V]>>(V is I * J mod 7), Indices, Row)), Rows),
    product(Rows, Rows, Product),
    foldl([Sums, S, T]>>(sum_list(Sums, Own), T is S + Own), Product, 0, Total),
    write(Total), nl.
