#!/usr/bin/env python3
"""Compares solve/4 with mpmath on drawn equations with poles, jumps, edges of a domain and roots at the ends.

usage: equations_against_mpmath.py BINARY [COUNT]

mpmath looks for changes of sign on a fine grid and narrows each by bisection. quorem must have every
root that this finds, and mpmath must confirm every root that quorem gives.
"""
import json
import random
import subprocess
import sys
from collections.abc import Callable

import mpmath as mp

mp.mp.dps = 60
Curve = Callable[[mp.mpf], mp.mpf]
GRID = 300


def tangent(angle: mp.mpf) -> mp.mpf:
    """Has no value at a pole, which rounding would otherwise step over."""
    return mp.tan(angle) if abs(mp.cos(angle)) > 1e-35 else mp.inf


UNARY: dict[str, Curve] = {
    "sin": mp.sin, "cos": mp.cos, "tan": tangent, "exp": mp.exp, "log": mp.log, "sqrt": mp.sqrt, "atan": mp.atan,
    "asin": mp.asin, "acosh": mp.acosh, "atanh": mp.atanh, "tanh": mp.tanh, "cosh": mp.cosh, "erf": mp.erf,
    "abs": abs, "floor": mp.floor, "sign": mp.sign, "-": lambda a: -a,
}
BINARY: dict[str, Callable[[mp.mpf, mp.mpf], mp.mpf]] = {
    "+": lambda a, b: a + b, "-": lambda a, b: a - b, "*": lambda a, b: a * b, "/": lambda a, b: a / b,
    "max": max, "min": min,
}


def real(value: mp.mpf) -> mp.mpf:
    if not isinstance(value, mp.mpf) or not mp.isfinite(value) or abs(value) > 1e1000:
        raise ValueError("no real value")
    return value


def number(rng: random.Random) -> str:
    return f"{rng.randint(-30, 30) / 10:.1f}"


def expression(rng: random.Random, depth: int) -> tuple[str, Curve]:
    kind = rng.random() if depth else 0
    if kind < 0.2:
        shift = rng.choice(["0", number(rng)])
        return f"(X - {shift})".replace("- -", "+ "), lambda x: x - mp.mpf(shift)
    text, inner = expression(rng, depth - 1)
    if kind < 0.55:
        name = rng.choice(list(UNARY))
        return f"{name}({text})", lambda x: real(UNARY[name](inner(x)))
    if kind < 0.65:
        power = rng.choice(["2", "3", "-1", "1.5"])
        return f"({text})^({power})", lambda x: real(inner(x) ** mp.mpf(power))
    name = rng.choice(list(BINARY))
    other_text, other = expression(rng, depth - 1)
    return f"{name}({text}, {other_text})", lambda x: real(BINARY[name](inner(x), other(x)))


def value_at(curve: Curve, x: mp.mpf) -> mp.mpf | None:
    try:
        return curve(x)
    except (ValueError, ZeroDivisionError, OverflowError):
        return None


def crossings(curve: Curve, low: mp.mpf, high: mp.mpf) -> list[mp.mpf]:
    """The changes of sign at which the curve comes near zero from both sides, unlike at a pole or a jump."""
    points = [low + (high - low) * (step + mp.e / 7) / GRID for step in range(GRID)]
    values = [value_at(curve, x) for x in points]
    found = []
    for a, b, at_a, at_b in zip(points, points[1:], values, values[1:]):
        if at_a is None or at_b is None or at_a * at_b >= 0:
            continue
        for _ in range(140):
            middle = (a + b) / 2
            at_middle = value_at(curve, middle)
            if at_middle is None:
                at_a = mp.inf
                break
            if at_middle * at_a > 0:
                a, at_a = middle, at_middle
            else:
                b, at_b = middle, at_middle
        # A hole in the domain, as in sin(X)/X, lies at a short decimal.
        nearest = mp.mpf(mp.nstr(a, 12)) if abs(a) > 1e-30 else mp.mpf(0)
        is_short = abs(nearest - a) < 1e-30
        at_nearest = value_at(curve, nearest)
        is_there = not is_short or (at_nearest is not None and abs(at_nearest) < 1e-18)
        if abs(at_a) < 1e-18 and abs(at_b) < 1e-18 and at_b != 0 and is_there:
            found.append(a)
    return found


def is_confirmed(curve: Curve, root: mp.mpf) -> bool:
    """Whether the curve is zero at the root, or changes sign within its last digit."""
    step = abs(root) * mp.mpf(10) ** -33
    values = [value_at(curve, root + side * step) for side in (-1, 0, 1)]
    known = [value for value in values if value is not None]
    # At the edge of a domain, each square root halves the digits to which the value is zero.
    tolerance = 1e-14 if len(known) == 3 else 1e-7
    return any(abs(value) < tolerance for value in known) or (len(known) == 3 and known[0] * known[2] < 0)


def draw(rng: random.Random) -> tuple[str, Curve, str, str]:
    text, left = expression(rng, 3)
    low, high = sorted([number(rng), number(rng)], key=float)
    end = rng.choice([low, high])
    at_end = value_at(left, mp.mpf(end))
    if rng.random() < 0.25 and at_end is not None and not any(name in text for name in ("floor", "sign")):
        return f"{text} = {text.replace('X', f'({end})')}", lambda x: left(x) - at_end, low, high
    target = rng.choice(["0", number(rng)])
    return f"{text} = ({target})", lambda x: left(x) - mp.mpf(target), low, high


def main() -> int:
    rng = random.Random(1)
    cases = [draw(rng) for _ in range(int(sys.argv[2]) if len(sys.argv) > 2 else 600)]
    queries = [f"solve({equation}, X, {low}, {high})." for equation, _, low, high in cases]
    command = [sys.argv[1], "--json", "--timeout", "10"]
    ran = subprocess.run(command, input="\n".join(queries), capture_output=True, text=True, check=False)
    replies = [json.loads(line) for line in ran.stdout.splitlines()]
    assert len(replies) == len(cases), ran.stderr
    wrong = roots = filled = refused = 0
    for query, (_, curve, low, high), reply in zip(queries, cases, replies):
        if "error" in reply:
            is_filled = "every value" in reply["error"]["message"]
            filled += is_filled
            refused += not is_filled
            if not is_filled:
                print(f"refused {query} {reply['error']['message'][:60]}")
            continue
        ours = [mp.mpf(solution["X"].replace("0d", "")) for solution in reply["solutions"]]
        theirs = crossings(curve, mp.mpf(low), mp.mpf(high))
        missed = [root for root in theirs if all(abs(root - own) > 1e-30 for own in ours)]
        false = [root for root in ours if not is_confirmed(curve, root)]
        roots += len(ours)
        if missed or false or ours != sorted(set(ours)):
            wrong += 1
            print(f"WRONG {query} missed {[mp.nstr(root, 12) for root in missed]}, false {false}")
    print(f"{len(cases)} equations: {roots} roots, {filled} fill an interval, {refused} refused, {wrong} wrong")
    return int(wrong > 0 or refused > len(cases) // 30 or roots < len(cases) // 4)


if __name__ == "__main__":
    sys.exit(main())
