#!/usr/bin/env python3
"""Compares solve with mpmath, on a list from textbooks with no range, and on drawn equations four deep.

usage: equations_against_mpmath.py BINARY [COUNT [SEED]]

The drawn ones have poles, jumps inside jumps, edges of a domain, and exponents that hold the unknown. Half
have a planted root. mpmath looks for changes of sign on a grid and narrows each by bisection. quorem must
have every root that this finds, and mpmath must confirm every root and every interval that quorem gives.
"""
import json
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import mpmath

mpmath.mp.dps = 60
mpf = mpmath.mpf
GRID = 300
# Where no range is given, the grid covers this one.
FAR = 250
SMOOTH = ["sin", "cos", "tan", "exp", "log", "sqrt", "atan", "asin", "acosh", "atanh", "tanh", "cosh", "erf", "-"]
UNARY = [*SMOOTH, "abs", "abs", "floor", "floor", "ceiling", "sign"]


class Case(NamedTuple):
    left: str
    right: str
    ends: tuple[float, float] | None = None
    planted: float | None = None

    def query(self) -> str:
        ends = "".join(f", {end}" for end in self.ends or ())
        return f"solve({self.left} = {self.right}, X{ends})."


def functions(context: Any) -> dict[str, Any]:
    """quorem's functions, in floats or at 60 digits. Each refuses to give what is not a real number."""
    def real(function: Callable[..., Any]) -> Callable[..., Any]:
        def checked(*arguments: Any) -> Any:
            value = function(*arguments)
            if isinstance(value, (complex, mpmath.mpc)) or not abs(value) < 1e300:
                raise ValueError("no real value")
            return value
        return checked

    def power(base: Any, exponent: Any) -> Any:
        if abs(exponent) > 1e6:
            raise OverflowError
        return base ** exponent

    same = ["sin", "cos", "sqrt", "atan", "asin", "tanh", "sinh", "cosh", "erf", "floor"]
    own = {name: getattr(context, name) for name in same}
    own |= {
        # Rounding would step over a pole.
        "tan": lambda a: context.tan(a) if abs(context.cos(a)) > 1e-35 else 1j,
        "log": lambda a, b=None: context.log(a) if b is None else context.log(b) / context.log(a),
        "exp": lambda a: power(+context.e, a), "log2": lambda a: context.log(a, 2),
        "log10": lambda a: context.log(a, 10), "atanh": lambda a: context.log((1 + a) / (1 - a)) / 2,
        "cbrt": lambda a: context.sign(a) * context.cbrt(abs(a)), "ceiling": context.ceil, "sign": context.sign,
        "acosh": lambda a: context.log(a + context.sqrt(a * a - 1)) if a >= 1 else 1j, "power": power,
        "number": context.mpf,
    }
    return {name: real(function) for name, function in own.items()}


def snapped(jump: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda a: jump(mpmath.nint(a) if abs(a - mpmath.nint(a)) < 1e-14 else a)


ROUGH, FINE = functions(mpmath.fp), functions(mpmath.mp)
# A root that is known to 34 digits may lie at a jump, and so may all of floor(X + 2 - X).
AT_JUMPS = FINE | {name: snapped(FINE[name]) for name in ("floor", "ceiling", "sign")}
# Rounding would step over the hole that 1/(1/cos(X)) has at pi/2.
AT_HOLES = FINE | {name: lambda a, wave=FINE[name]: mpmath.chop(wave(a), 1e-35) for name in ("sin", "cos")}


class Curve:
    """The left side minus the right."""

    def __init__(self, case: Case):
        text = re.sub(r"(?<![a-z\d])\d+(\.\d+)?", r"number('\g<0>')", f"({case.left}) - ({case.right})")
        self.code = compile(text.replace("^", "**").replace("'**'(", "power("), "equation", "eval")

    def at(self, x: Any, names: dict[str, Any] = FINE) -> Any:
        try:
            value = eval(self.code, names, {"X": x})
        except (ValueError, ZeroDivisionError, OverflowError, TypeError):
            return None
        return None if isinstance(value, (complex, mpmath.mpc)) else value

    def crossings(self, low: float, high: float, count: int) -> list[Any]:
        points = [low + (high - low) * (step + 0.388) / count for step in range(count)]
        values = [self.at(x, ROUGH) for x in points]
        pairs = zip(points, points[1:], values, values[1:])
        found = (self.narrowed(mpf(a), mpf(b)) for a, b, at_a, at_b in pairs if at_a and at_b and at_a * at_b < 0)
        return [root for root in found if root is not None]

    def narrowed(self, a: Any, b: Any) -> Any:
        """The place where the sign changes, unless it is a pole, a jump or a hole."""
        at_a, at_b = self.at(a), self.at(b)
        if not at_a or not at_b or at_a * at_b > 0:
            return None
        tolerance = 1e-18 * min(1, abs(at_a - at_b))
        for step in range(140):
            middle = (a + b) / 2
            value = self.at(middle)
            if value is None or (step == 50 and abs(value) > 1e-6):
                return None
            (a, at_a), (b, at_b) = ((middle, value), (b, at_b)) if value * at_a > 0 else ((a, at_a), (middle, value))
        # A hole in the domain, as in sin(X)/X, lies at a short decimal.
        nearest = mpf(mpmath.nstr(a, 12)) if abs(a) > 1e-30 else mpf(0)
        is_there = (abs(nearest - a) > 1e-30 or self.is_zero(nearest)) and self.at(a, AT_HOLES) is not None
        return a if abs(at_a) < tolerance and 0 < abs(at_b) < tolerance and is_there else None

    def is_zero(self, x: Any) -> bool:
        value = self.at(x)
        return value is not None and abs(value) < 1e-18

    def is_same_root(self, found: Any, own: Any) -> bool:
        """Next to a multiple root, rounding hides the sign, and so bisection stops short of it."""
        if abs(found - own) <= (1e-30 if own else 1e-12):
            return True
        between = self.at((found + own) / 2)
        return abs(found - own) < 1e-12 and between is not None and abs(between) < 1e-55

    def confirms(self, root: Any) -> bool:
        """Whether the curve is zero at the root, or changes sign within its last digit."""
        places = [root + side * abs(root) * mpf(10) ** -33 for side in (-1, 0, 1)]
        known = [value for value in map(self.at, places) if value is not None]
        # At the edge of a domain, each square root halves the digits to which the value is zero.
        tolerance = 1e-14 if len(known) == 3 else 1e-3
        is_crossing = len(known) == 3 and known[0] * known[2] < 0
        values = known + [self.at(place, AT_JUMPS) for place in places]
        is_small = any(value is not None and abs(value) < tolerance for value in values)
        return is_crossing or is_small or self.crosses_beside(root)

    def crosses_beside(self, root: Any) -> bool:
        """A root such as that of log(X - 1) = -250 agrees with the edge of the domain in all its digits."""
        with mpmath.workdps(1000):
            ends = [root + side * abs(root) * mpf(10) ** -33 for side in (-1, 1)]
            inside, outside = ends if self.at(ends[0]) is not None else ends[::-1]
            far = self.at(inside)
            if far is None or self.at(outside) is not None:
                return False
            for _ in range(3000):
                middle = (inside + outside) / 2
                inside, outside = (inside, middle) if self.at(middle) is None else (middle, outside)
            return bool(far * self.at(inside) <= 0)

    def fills(self, low: Any, high: Any) -> bool:
        places = [low + (high - low) * (step + mpmath.e / 7) / 20 for step in range(20)]
        known = [(x, value) for x in places if (value := self.at(x)) is not None]
        return bool(known) and all(abs(value) < 1e-18 or self.at(x, AT_JUMPS) == 0 for x, value in known)


def number(rng: random.Random) -> float:
    """Quarters are exact in binary, so mpmath is on the right side of each jump."""
    return rng.randint(-12, 12) / 4


def expression(rng: random.Random, depth: int) -> str:
    kind = rng.random() if depth else 0
    if kind < 0.2:
        return rng.choice(["X", f"(X + ({number(rng)}))"])
    inner = expression(rng, depth - 1)
    if kind < 0.55:
        return f"({rng.choice(UNARY)}({inner}))"
    if kind < 0.62:
        return f"'**'({inner}, {rng.choice(['2', '3', '-1', '1.5'])})"
    other = expression(rng, depth - 1)
    if kind < 0.68:
        return f"'**'({rng.choice(['2', '0.5', inner])}, {rng.choice([other, f'floor({other})'])})"
    operator = rng.choice(["+", "-", "*", "/", "max", "min"])
    return f"{operator}({inner}, {other})" if operator.isalpha() else f"({inner} {operator} {other})"


def draw(rng: random.Random) -> Case:
    left = expression(rng, 4)
    low, planted, high = sorted(number(rng) for _ in range(3))
    ends = (low, high) if rng.random() < 0.85 else None
    case = Case(left, left.replace("X", f"({planted})"), ends, planted)
    if rng.random() < 0.5 and Curve(case).at(mpf(planted)) is not None:
        return case
    return Case(left, f"({rng.choice([0, 1, number(rng)])})", ends)


def outcome(case: Case, reply: dict[str, Any]) -> str:
    curve = Curve(case)
    low, high = case.ends or (-FAR, FAR)
    if "error" in reply:
        message = reply["error"]["message"]
        if "every value" not in message:
            return "needs a range" if "needs a range" in message else "refused"
        start, end = re.search(r"(?:between|above) (\S+)", message), re.search(r"(?:\d and|below) (\S+) at", message)
        first = mpf(start[1]) if start else mpf(end[1]) - 3 if end else mpf(-3)
        is_true = first == (last := mpf(end[1]) if end else first + 6) or curve.fills(first, last)
        return "fill an interval" if is_true else f"WRONG interval {first} to {last}"
    ours = [mpf(solution["X"].replace("0d", "")) for solution in reply["solutions"]]
    theirs = curve.crossings(low, high, GRID if case.ends else 10 * GRID)
    theirs += [] if case.planted is None else [case.planted]
    missed = [root for root in theirs if not any(curve.is_same_root(root, own) for own in ours)]
    false = [root for root in ours if abs(root) < 1e9 and not curve.confirms(root)]
    if missed or false or ours != sorted(ours):
        return f"WRONG missed {[mpmath.nstr(root, 12) for root in missed]}, false {false}"
    return "solved" if ours else "have no solution"


def compare(binary: str, title: str, cases: list[Case], seconds: str) -> Counter[str]:
    command = [binary, "--json", "--timeout", seconds, "--max-solutions", "1000000"]
    ran = subprocess.run(command, input="\n".join(map(Case.query, cases)), capture_output=True, text=True, check=False)
    replies = [json.loads(line) for line in ran.stdout.splitlines()]
    assert len(replies) == len(cases), ran.stderr[-2000:]
    counts: Counter[str] = Counter()
    for case, reply in zip(cases, replies):
        found = outcome(case, reply)
        if found.startswith(("WRONG", "refused")) or (title == "textbook" and "error" in reply):
            print(f"{found}: {case.query()} {reply.get('error', {}).get('message', '')[:90]}")
        counts["wrong" if found.startswith("WRONG") else found] += 1
    print(f"{len(cases)} {title}: " + ", ".join(f"{count} {name}" for name, count in counts.most_common()))
    return counts


def main() -> int:
    count, seed = [int(argument) for argument in sys.argv[2:]] + [600, 1][len(sys.argv) - 2:]
    lines = Path(__file__).with_name("textbook_equations.txt").read_text().splitlines()
    sides = (line.split(" = ") for line in lines)
    textbook = compare(sys.argv[1], "textbook", [Case(left, right) for left, right in sides], "10")
    rng = random.Random(seed)
    # Most refusals are of solutions without end, and take a second or more. Running out of time counts as one.
    drawn = compare(sys.argv[1], "drawn", [draw(rng) for _ in range(count)], "0.25")
    answers_enough = textbook["solved"] + textbook["have no solution"] >= 95 and drawn["solved"] >= count // 5
    return int(textbook["wrong"] + drawn["wrong"] > 0 or drawn["refused"] > count // 8 or not answers_enough)


if __name__ == "__main__":
    sys.exit(main())
