% The primes up to a limit, by the sieve of Eratosthenes.

primes(Limit, Primes) :- numlist(2, Limit, Candidates), sieve(Candidates, Limit, Primes).

sieve([], _, []).
sieve([Prime|Rest], Limit, [Prime|Primes]) :-
    (   Prime * Prime > Limit
    ->  Primes = Rest
    ;   exclude(divides(Prime), Rest, Left),
        sieve(Left, Limit, Primes)
    ).

divides(Divisor, N) :- N mod Divisor =:= 0.
