"""The 20 roots of Wilkinson's polynomial, from its coefficients."""
import mpmath as mp

mp.mp.dps = 34
coefficients = [1]
for root in range(1, 21):
    coefficients = [high - root * low for high, low in zip([*coefficients, 0], [0, *coefficients])]
# With fewer steps or spare bits, the iteration does not settle.
roots = mp.polyroots(coefficients, maxsteps=100, extraprec=60)
print(int(mp.nint(sum(root * root for root in roots))))
