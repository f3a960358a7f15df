% Boxes with whole sides and a whole diagonal up to 260: squares and their sums.
main :-
    findall(D, ([A,B,C,D] ins 1..260, A #=< B, B #=< C, A*A + B*B + C*C #= D*D, label([A,B,C,D])), Found),
    sum_list(Found, Sum), write(Sum), nl.
