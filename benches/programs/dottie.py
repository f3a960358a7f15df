"""The number that is its own cosine, to 1,000 digits. The last nine are printed."""
import mpmath as mp

mp.mp.dps = 1010
print(int(mp.nint(mp.findroot(lambda x: mp.cos(x) - x, (0, 1), solver="anderson") * 10**1000)) % 10**9)
