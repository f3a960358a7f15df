#!/usr/bin/env python3
"""Compares the functions of money with numpy-financial on drawn arguments.

usage: money_against_numpy.py BINARY [COUNT]

numpy-financial has no cumipmt, cumprinc or xnpv, so those are compared with sums of its own results and of floats.
"""
import datetime
import json
import math
import random
import subprocess
import sys
import warnings
from collections.abc import Iterator

import numpy_financial as npf

# numpy-financial divides by a rate of zero before it chooses its other formula.
warnings.simplefilter("ignore", RuntimeWarning)



def cases(rng: random.Random) -> Iterator[tuple[str, float]]:
    rate = rng.choice([0, -0.004, rng.randint(1, 150) / 10_000])
    periods, timing = rng.choice([rng.randint(1, 24), rng.randint(395, 405)]), rng.randint(0, 1)
    present, future = rng.randint(1000, 500_000), rng.choice([0, -rng.randint(1, 900)])
    first, last = sorted(rng.randint(1, periods) for _ in range(2))
    for name in ("ipmt", "ppmt"):
        part = getattr(npf, name)
        loan = (rate, first, periods, present, future, timing)
        yield f"{name}{loan}", float(part(*loan))
        total = sum(float(part(rate, period, periods, present, 0, timing)) for period in range(first, last + 1))
        yield f"{'cumipmt' if name == 'ipmt' else 'cumprinc'}{(rate, periods, present, first, last, timing)}", total
    if periods > 1:
        payment = float(npf.pmt(rate, periods, present, future, timing))
        yield f"rate({periods}, {payment:.12f}, {present}, {future}, {timing}, {rate})", rate
    flows = [-present] + [rng.randint(-present // 9, present) for _ in range(rng.randint(0, 9))] + [present // 2]
    yield f"mirr({flows}, {rate}, 0.07)", float(npf.mirr(flows, rate, 0.07))
    yield f"npv{(rate, *flows)}", float(npf.npv(rate, [0, *flows]))
    internal = float(npf.irr(flows))
    yield f"irr({flows}, {internal:.6f})", internal
    days = sorted(rng.sample(range(4000), len(flows)))
    dates = ", ".join(str(datetime.date(2020, 1, 1) + datetime.timedelta(day)) for day in days)
    value = sum(flow / (1 + rate) ** ((day - days[0]) / 365) for flow, day in zip(flows, days))
    yield f"xnpv({rate}, {flows}, [{dates}])", value


def main() -> int:
    rng = random.Random(1)
    drawn = [case for _ in range(int(sys.argv[2]) if len(sys.argv) > 2 else 150) for case in cases(rng)]
    script = "\n".join(f"X is float({call})." for call, _ in drawn)
    ran = subprocess.run([sys.argv[1], "--json"], input=script, capture_output=True, text=True, check=False)
    replies = [json.loads(line) for line in ran.stdout.splitlines()]
    assert len(replies) == len(drawn), ran.stderr
    wrong = 0
    for (call, expected), reply in zip(drawn, replies):
        if "error" in reply or not math.isclose(float(reply["solutions"][0]["X"]), expected, rel_tol=1e-8, abs_tol=1e-7):
            wrong += 1
            print(f"{call} should be {expected}: {reply}")
    print(f"{len(drawn) - wrong} passed, {wrong} failed")
    return int(wrong > 0)


if __name__ == "__main__":
    sys.exit(main())
