#!/usr/bin/env python3
"""Times exact arithmetic at each size, beside GMP (through gmpy2) and libmpdec (Python's decimal).

usage: sizes.py BINARY [integers|fractions|decimals...]

Each side repeats one operation in a loop of its own language, so both pay for an interpreter. An operand
has so many words in its value, its coefficient, or each of its two parts. A dividend has twice as many,
except where a quotient is rounded to as many digits as the operands have. Every result is compared first.
"""
import decimal
import random
import subprocess
import sys
import timeit
from collections.abc import Iterator
from typing import Any, NamedTuple

import gmpy2

WORDS = [1, 2, 4, 16, 64, 256, 4096]
SECONDS = 0.01
ROUNDS = 3
DRIVER = f"""
seconds(Count, A, B, Seconds) :-
    statistics(cputime, Start), loop(Count, A, B), statistics(cputime, End), Seconds is End - Start.
measure(Count, A, B, Each) :-
    seconds(Count, A, B, Seconds),
    (   Seconds < {SECONDS}
    ->  More is 4 * Count, measure(More, A, B, Each)
    ;   aggregate_all(min(Again), (between(1, {ROUNDS}, _), seconds(Count, A, B, Again)), Least),
        Each is Least / Count
    ).
loop(0, _, _) :- !.
"""


class Operation(NamedTuple):
    name: str
    goal: str
    python: str
    has_long_dividend: bool = False


SUM = Operation("sum", "X is A + B", "a + b")
PRODUCT = Operation("product", "X is A * B", "a * b")
QUOTIENT = Operation("quotient", "X is A / B", "a / b")
REMAINDER = Operation("remainder", "X is A mod B", "a % b", True)
COMPARISON = Operation("comparison", "( A < B -> X = 1 ; X = 0 )", "1 if a < b else 0")
PRINTING = Operation("printing", "atom_length(A, X)", "len(str(a))")
OPERATIONS = {
    "integers": [
        SUM, PRODUCT, Operation("quotient", "X is A // B", "a // b", True), REMAINDER,
        Operation("gcd", "X is gcd(A, B)", "gcd(a, b)"), COMPARISON, PRINTING,
    ],
    "fractions": [SUM, PRODUCT, QUOTIENT, REMAINDER, COMPARISON, PRINTING],
    "decimals": [SUM, PRODUCT, QUOTIENT, REMAINDER, COMPARISON, PRINTING._replace(python="2 + len(str(a))")],
}


def integer(words: int) -> Any:
    return gmpy2.mpz(random.getrandbits(64 * words - 2) | 1 << (64 * words - 2))


def operand(kind: str, words: int, divisor_words: int) -> Any:
    if kind == "integers":
        return integer(words)
    if kind == "fractions":
        return gmpy2.mpq(integer(words), integer(divisor_words))
    return decimal.Decimal(f"{integer(words)}E-{9 * divisor_words}")


def literal(value: Any) -> str:
    return f"0d{value}" if isinstance(value, decimal.Decimal) else str(value).replace("/", "r")


def ratio(binary: str, kind: str, operation: Operation, words: int) -> float:
    """The peer's time over quorem's."""
    a = operand(kind, 2 * words if operation.has_long_dividend else words, words)
    b = operand(kind, words, words)
    precision = 19 * words
    decimal.setcontext(decimal.Context(prec=precision if operation is QUOTIENT else decimal.MAX_PREC))
    names = {"a": a, "b": b, "gcd": gmpy2.gcd}
    script = f"""{DRIVER}
        loop(N, A, B) :- {operation.goal}, nonvar(X), M is N - 1, loop(M, A, B).
        :- set_prolog_flag(decimal_precision, {precision}).
        :- A = {literal(a)}, B = {literal(b)}, {operation.goal}, X == {literal(eval(operation.python, names))},
           measure(1, A, B, Each), write(Each).
    """
    own = subprocess.run([binary], input=script, capture_output=True, text=True, check=False)
    if own.stderr or not own.stdout:
        sys.exit(f"{kind} {operation.name} at {words} words has gone wrong: {own.stderr[:500]}")
    timer = timeit.Timer(operation.python, globals=names)
    count = 1
    while timer.timeit(count) < SECONDS:
        count *= 4
    return min(timer.repeat(ROUNDS, count)) / count / float(own.stdout)


def rows(binary: str, kinds: list[str]) -> Iterator[str]:
    yield "| words | " + " | ".join(f"{words:,}" for words in WORDS) + " |"
    yield "|---|" + "--:|" * len(WORDS)
    for kind in kinds:
        for operation in OPERATIONS[kind]:
            cells = (f"{ratio(binary, kind, operation, words):#.2g}".rstrip(".") for words in WORDS)
            yield f"| {kind}: {operation.name} | " + " | ".join(cells) + " |"


if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(OPERATIONS):
        sys.exit(__doc__)
    random.seed(7)
    for row in rows(sys.argv[1], sys.argv[2:] or list(OPERATIONS)):
        print(row, flush=True)
