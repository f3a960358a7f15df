"""Checks quorem's decimal functions against mpmath, to the last digit, in every rounding mode.

usage: against_mpmath.py PATH/TO/quorem
"""

import decimal
import json
import random
import subprocess
import sys
from collections.abc import Callable
from decimal import Decimal

import mpmath

PRECISIONS = (5, 34, 200)
CASES_EACH = 100
GUARD_DIGITS = 120
MODES = {
    "toward_zero": decimal.ROUND_DOWN,
    "away_from_zero": decimal.ROUND_UP,
    "floor": decimal.ROUND_FLOOR,
    "ceiling": decimal.ROUND_CEILING,
    "half_up": decimal.ROUND_HALF_UP,
    "half_down": decimal.ROUND_HALF_DOWN,
    "half_even": decimal.ROUND_HALF_EVEN,
}

generator = random.Random(1)
Draw = Callable[[], Decimal]


def sized(least: int, most: int, signed: bool = True) -> Draw:
    """Decimals of up to 40 digits whose leading digit has an exponent in this range."""

    def draw() -> Decimal:
        digits = str(generator.randrange(1, 10 ** generator.randint(1, 40)))
        sign = generator.choice("+-") if signed else "+"
        return Decimal(f"{sign}{digits}E{generator.randint(least, most) - len(digits) + 1}")

    return draw


ANY, POSITIVE, MODEST, BELOW_ONE = sized(-30, 30), sized(-30, 30, False), sized(-30, 1), sized(-30, -1)
FUNCTIONS: dict[str, tuple[Callable[..., mpmath.mpf], list[Draw]]] = {
    "sqrt({})": (mpmath.sqrt, [POSITIVE]),
    "cbrt({})": (lambda x: mpmath.sign(x) * mpmath.cbrt(abs(x)), [ANY]),
    "exp({})": (mpmath.exp, [sized(-30, 4)]),
    "log({})": (mpmath.log, [POSITIVE]),
    "log2({})": (lambda x: mpmath.log(x, 2), [POSITIVE]),
    "log10({})": (mpmath.log10, [POSITIVE]),
    "log({}, {})": (lambda base, x: mpmath.log(x, base), [sized(1, 5, False), POSITIVE]),
    "({}) ** ({})": (mpmath.power, [POSITIVE, MODEST]),
    "({}) ^ -7": (lambda x: x**-7, [ANY]),
    "hypot({}, {})": (mpmath.hypot, [MODEST, MODEST]),
    "sin({})": (mpmath.sin, [ANY]),
    "cos({})": (mpmath.cos, [ANY]),
    "tan({})": (mpmath.tan, [ANY]),
    "asin({})": (mpmath.asin, [BELOW_ONE]),
    "acos({})": (mpmath.acos, [BELOW_ONE]),
    "atan({})": (mpmath.atan, [ANY]),
    "atan2({}, {})": (mpmath.atan2, [MODEST, MODEST]),
    "sinh({})": (mpmath.sinh, [MODEST]),
    "cosh({})": (mpmath.cosh, [MODEST]),
    "tanh({})": (mpmath.tanh, [MODEST]),
    "asinh({})": (mpmath.asinh, [ANY]),
    "acosh({})": (mpmath.acosh, [sized(0, 90, False)]),
    "atanh({})": (mpmath.atanh, [BELOW_ONE]),
}


def literal(x: Decimal) -> str:
    return f"{'-' if x < 0 else ''}0d{x.copy_abs()}"


def case(template: str, precision: int) -> tuple[str, Decimal]:
    """A query, and the value that it must give."""
    function, draws = FUNCTIONS[template]
    arguments, mode = [draw() for draw in draws], generator.choice(list(MODES))
    # The second set of guard digits absorbs mpmath's binary error, so exact results come out exact.
    mpmath.mp.dps = precision + 2 * GUARD_DIGITS
    value = mpmath.nstr(function(*(mpmath.mpf(str(x)) for x in arguments)), precision + GUARD_DIGITS)
    flags = f"set_prolog_flag(decimal_precision, {precision}), set_prolog_flag(decimal_rounding, {mode})"
    expected = decimal.Context(prec=precision, rounding=MODES[mode]).create_decimal(value)
    return f"{flags}, X is {template.format(*map(literal, arguments))}.\n", expected


def main(binary: str) -> int:
    cases = [case(template, digits) for digits in PRECISIONS for template in FUNCTIONS for _ in range(CASES_EACH)]
    script = "".join(query for query, _ in cases)
    replies = subprocess.run([binary, "--json"], input=script, capture_output=True, text=True).stdout
    failed = 0
    for (query, expected), reply in zip(cases, map(json.loads, replies.splitlines()), strict=True):
        if reply["status"] != "true" or Decimal(reply["solutions"][0]["X"].replace("0d", "")) != expected:
            failed += 1
            print(f"{query}  expected {expected}\n  got {reply}")
    print(f"mpmath: {len(cases) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
