% Pollard's rho method, on products of two primes that need one and two words.
rho(N, Slow, Fast, Factor) :-
    NextSlow is (Slow * Slow + 1) mod N,
    Half is (Fast * Fast + 1) mod N,
    NextFast is (Half * Half + 1) mod N,
    Common is gcd(NextSlow - NextFast, N),
    (   Common =:= 1
    ->  rho(N, NextSlow, NextFast, Factor)
    ;   Factor = Common
    ).

main :-
    aggregate_all(sum(Factor),
                  (   member(P, [999999937, 1000000007, 2147483647, 4294967291]),
                      member(Q, [2147483629, 1000000000000000003]),
                      N is P * Q,
                      rho(N, 2, 2, Factor)
                  ),
                  Sum),
    write(Sum), nl.
