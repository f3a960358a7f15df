"""Checks quorem's functions against mpmath, to the last digit: of decimals in every rounding mode,
at ordinary and at awkward arguments, and of floats.

usage: against_mpmath.py PATH/TO/quorem
"""

import decimal
import json
import math
import random
import subprocess
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

import mpmath

# Each precision, with its cases for a function: on both sides of every change of method.
PRECISIONS = {5: 60, 34: 60, 43: 20, 44: 20, 200: 20, 230: 20, 1000: 3, 3000: 1}
FLOAT_CASES = 300
GUARD_DIGITS = 500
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


def beside(point: Callable[[], mpmath.mpf], sides: str = "+-") -> Draw:
    """Decimals that agree with a point in up to 150 digits."""

    def draw() -> Decimal:
        mpmath.mp.dps = 200
        digits = generator.randint(1, 150)
        offset = mpmath.mpf(f"{generator.choice(sides)}{generator.randint(1, 999)}e-{digits + 3}")
        return Decimal(mpmath.nstr(point() + offset, digits + 40))

    return draw


def root(x: mpmath.mpf, degree: int) -> mpmath.mpf:
    return mpmath.sign(x) * mpmath.root(abs(x), degree)


def log_gamma(x: mpmath.mpf) -> mpmath.mpf:
    return mpmath.re(mpmath.loggamma(x))


ANY, POSITIVE, MODEST, BELOW_ONE = sized(-30, 30), sized(-30, 30, False), sized(-30, 1), sized(-30, -1)
TINY = sized(-150, -30)
RIGHT_ANGLE = beside(lambda: generator.randint(-(10 ** generator.randint(1, 20)), 99) * mpmath.pi / 2)
NEAR_ONE, ABOVE_ONE, UNDER_ONE = (beside(lambda: mpmath.mpf(1), sides) for sides in ("+-", "+", "-"))
POLE = beside(lambda: mpmath.mpf(-generator.randint(0, 30)))
Row = tuple[str, Callable[..., mpmath.mpf], list[Draw]]
ORDINARY: list[Row] = [
    ("sqrt({})", mpmath.sqrt, [POSITIVE]),
    ("cbrt({})", lambda x: root(x, 3), [ANY]),
    ("exp({})", mpmath.exp, [sized(-30, 1)]),
    ("log({})", mpmath.log, [POSITIVE]),
    ("log2({})", lambda x: mpmath.log(x, 2), [POSITIVE]),
    ("log10({})", mpmath.log10, [POSITIVE]),
    ("log({}, {})", lambda base, x: mpmath.log(x, base), [sized(1, 5, False), POSITIVE]),
    ("({}) ** ({})", mpmath.power, [POSITIVE, sized(-30, 0)]),
    ("({}) ** -7", lambda x: x**-7, [ANY]),
    ("hypot({}, {})", mpmath.hypot, [MODEST, MODEST]),
    ("sin({})", mpmath.sin, [ANY]),
    ("cos({})", mpmath.cos, [ANY]),
    ("tan({})", mpmath.tan, [ANY]),
    ("asin({})", mpmath.asin, [BELOW_ONE]),
    ("acos({})", mpmath.acos, [BELOW_ONE]),
    ("atan({})", mpmath.atan, [ANY]),
    ("atan2({}, {})", mpmath.atan2, [MODEST, MODEST]),
    ("sinh({})", mpmath.sinh, [MODEST]),
    ("cosh({})", mpmath.cosh, [MODEST]),
    ("tanh({})", mpmath.tanh, [MODEST]),
    ("asinh({})", mpmath.asinh, [ANY]),
    ("acosh({})", mpmath.acosh, [sized(0, 90, False)]),
    ("atanh({})", mpmath.atanh, [BELOW_ONE]),
]
# mpmath takes long over these at many digits.
SPECIAL: list[Row] = [
    ("erf({})", mpmath.erf, [sized(-5, 0)]),
    ("erfc({})", mpmath.erfc, [sized(-2, 0)]),
    ("erfc({})", mpmath.erfc, [sized(1, 1, False)]),
    ("gamma({})", mpmath.gamma, [sized(-5, 1, False)]),
    ("lgamma({})", log_gamma, [POSITIVE]),
]
AWKWARD: list[Row] = [
    *((f"{name}({{}})", getattr(mpmath, name), [RIGHT_ANGLE]) for name in ("sin", "cos", "tan")),
    *((f"{name}({{}})", getattr(mpmath, name), [TINY]) for name in ("exp", "sin", "cos", "tan", "asin", "atan")),
    *((f"{name}({{}})", getattr(mpmath, name), [TINY]) for name in ("sinh", "cosh", "tanh", "asinh", "atanh")),
    *((f"{name}({{}})", getattr(mpmath, name), [UNDER_ONE]) for name in ("asin", "acos", "atanh")),
    *((f"{name}({{}})", getattr(mpmath, name), [NEAR_ONE]) for name in ("log", "log10", "sqrt", "atan")),
    ("acosh({})", mpmath.acosh, [ABOVE_ONE]),
    ("exp({})", mpmath.exp, [beside(lambda: mpmath.log(generator.randint(2, 99)))]),
    ("exp({})", mpmath.exp, [sized(2, 5)]),
    ("log({}, {})", lambda base, x: mpmath.log(x, base), [NEAR_ONE, POSITIVE]),
    ("({}) ** ({})", mpmath.power, [NEAR_ONE, sized(-5, 5)]),
    ("({0}) ** (1 rdiv ({0} - 1))", lambda x: x ** (1 / (x - 1)), [NEAR_ONE]),
]
AT_POLES: list[Row] = [("gamma({})", mpmath.gamma, [POLE]), ("lgamma({})", log_gamma, [POLE])]
Case = tuple[str, Decimal | float]


def literal(x: Decimal) -> str:
    return f"{'-' if x < 0 else ''}0d{x.copy_abs()}"


def decimal_case(row: Row, precision: int, proving: bool) -> Case:
    """A query, and the value that it must give."""
    template, function, draws = row
    arguments, mode = [draw() for draw in draws], generator.choice(list(MODES))
    # The second set of guard digits absorbs mpmath's binary error, so exact results come out exact.
    mpmath.mp.dps = precision + GUARD_DIGITS + 250
    value = mpmath.nstr(function(*(mpmath.mpf(str(x)) for x in arguments)), precision + GUARD_DIGITS)
    flags = f"set_prolog_flag(decimal_precision, {precision}), set_prolog_flag(decimal_rounding, {mode})"
    expected = decimal.Context(prec=precision, rounding=MODES[mode], Emax=10**9, Emin=-(10**9)).create_decimal(value)
    expression = template.format(*map(literal, arguments))
    return f"{flags}, X is {f'mp({expression}, {precision})' if proving else expression}.\n", expected


def float_case(row: Row, as_fractions: bool) -> Case:
    """The same for floats, or for fractions that no float holds."""
    template, function, draws = row
    values = [Fraction(draw()) * Fraction(96, 97) if as_fractions else Fraction(float(draw())) for draw in draws]
    if template.startswith("acosh"):
        values = [value + 1 if as_fractions else value for value in values]
    mpmath.mp.dps = 200
    result = function(*(mpmath.mpf(value.numerator) / value.denominator for value in values))
    texts = [f"{x.numerator}r{x.denominator}" if as_fractions else f"{float(x):.17e}" for x in values]
    nearest = float(mpmath.nstr(result, 100))
    return f"X is {template.format(*texts)}.\n", nearest


def cases() -> list[Case]:
    found: list[Case] = []
    for digits, count in PRECISIONS.items():
        for index in range(count):
            found += [decimal_case(row, digits, index % 3 == 1) for row in ORDINARY + AWKWARD]
            if digits < 1000 and index < 5:
                found += [decimal_case(row, digits, True) for row in SPECIAL + AT_POLES]
    found += [float_case(row, index % 4 == 0) for row in ORDINARY + SPECIAL for index in range(FLOAT_CASES)]
    return [(query, expected) for query, expected in found if isinstance(expected, Decimal) or math.isfinite(expected)]


def main(binary: str) -> int:
    drawn = cases()
    script = "".join(query for query, _ in drawn)
    replies = subprocess.run([binary, "--json"], input=script, capture_output=True, text=True, check=False).stdout
    failed = 0
    for (query, expected), reply in zip(drawn, map(json.loads, replies.splitlines()), strict=True):
        if reply["status"] != "true" or type(expected)(reply["solutions"][0]["X"].replace("0d", "")) != expected:
            failed += 1
            print(f"{query}  expected {expected}\n  got {reply}")
    print(f"mpmath: {len(drawn) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
