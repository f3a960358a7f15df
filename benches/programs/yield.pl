% The rate of return of 360 unequal payments, to 30 places.

main :-
    findall(Payment, (between(1, 360, Month), Payment is 1000 + Month * Month mod 401), Payments),
    Digest is integer(round(irr([-200000|Payments]) * 10 ^ 30)),
    writeln(Digest).
