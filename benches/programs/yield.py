"""The rate of return of 360 unequal payments, to 30 places."""
import mpmath as mp

mp.mp.dps = 40
flows = [-200000] + [1000 + month * month % 401 for month in range(1, 361)]
rate = mp.findroot(lambda rate: mp.polyval(flows[::-1], 1 / (1 + rate)), (0.001, 0.01), solver="anderson")
print(int(mp.nint(rate * 10**30)))
