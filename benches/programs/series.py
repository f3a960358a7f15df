"""The work of series.pl on MPFR. usage: series.py DIGITS POINTS"""

import sys

import gmpy2

digits, points = (int(word) for word in sys.argv[1:])
gmpy2.get_context().precision = digits * 10 // 3 + 64
total = 0
for n in range(1, points + 1):
    x = 1 + gmpy2.mpfr(n) / (points + 6)
    for value in (gmpy2.exp(x), gmpy2.log(x), gmpy2.sin(x), gmpy2.atan(x)):
        total += gmpy2.mpz(value.digits(10, digits)[0]) % 999999937
print(total)
