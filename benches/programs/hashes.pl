% SplitMix64 and FNV-1a: products of two words, cut back to one.
mix(0, _, Sum, Sum) :- !.
mix(N, State, SoFar, Sum) :-
    Next is (State + 0x9E3779B97F4A7C15) /\ 0xFFFFFFFFFFFFFFFF,
    First is ((Next xor (Next >> 30)) * 0xBF58476D1CE4E5B9) /\ 0xFFFFFFFFFFFFFFFF,
    Second is ((First xor (First >> 27)) * 0x94D049BB133111EB) mod 2 ^ 64,
    Mixed is SoFar xor Second xor (Second >> 31),
    M is N - 1,
    mix(M, Next, Mixed, Sum).

fnv([], Hash, Hash).
fnv([Byte|Bytes], SoFar, Hash) :-
    Next is (SoFar xor Byte) * 1099511628211 mod 2 ^ 64,
    fnv(Bytes, Next, Hash).

rounds(0, _, Hash, Hash) :- !.
rounds(N, Bytes, SoFar, Hash) :- fnv(Bytes, SoFar, Next), M is N - 1, rounds(M, Bytes, Next, Hash).

main :-
    mix(300000, 0, 0, Seed),
    numlist(0, 255, Bytes),
    rounds(2000, Bytes, Seed, Hash),
    write(Hash), nl.
