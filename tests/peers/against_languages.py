#!/usr/bin/env python3
"""Runs what divisions/2 and explain/1 say of other languages in those languages, on drawn operands.

usage: against_languages.py BINARY [PAIRS_OF_EACH_KIND]

It needs cc, rustc, node, go, java, ruby and lua5.4. SQL is SQLite's, and the remainder of IEEE 754 is
Python's math.remainder. Each peer is a program with one statement for each claim.
"""
import decimal
import json
import math
import random
import re
import sqlite3
import struct
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple


class Single(float):
    """A float32."""


Value = int | float | Fraction | Decimal


class Claim(NamedTuple):
    spelling: str
    x: Value
    y: Value
    remainder: Fraction


def single(x: float) -> Single:
    return Single(struct.unpack("f", struct.pack("f", x))[0])


def draws(rng: random.Random) -> list[Callable[[], Value]]:
    def sign() -> int:
        return rng.choice([-1, 1])

    return [
        lambda: rng.randint(-20, 20),
        lambda: sign() * (2 ** rng.choice([0, 31, 53, 63, 64, 127]) + rng.randint(-1, 1)),
        lambda: rng.randint(-400, 400) / rng.choice([1, 2, 10, 100]),
        lambda: sign() * math.ldexp(rng.random(), rng.choice([-1070, -1030, -600, -450, 0, 60, 1023])),
        lambda: single(rng.randint(-400, 400) / rng.choice([2, 10, 1e30, 1e-30])),
        lambda: Fraction(rng.randint(-50, 50), rng.randint(1, 12)),
        lambda: Decimal(f"{rng.randint(-9, 9) * 7 ** rng.choice([0, 2, 20, 30, 40])}E{rng.randint(-9, 3)}"),
    ]


def pairs(count: int) -> Iterator[tuple[Value, Value]]:
    rng = random.Random(1)
    kinds = draws(rng)
    yield from [(-(2**63), -1), (1.0, 0.1), (15.7, 0.01), (-1e-30, 1.0), (-1e-200, 3e-200)]
    for kind in kinds:
        for index in range(count):
            x, y = kind(), (kind if index % 4 else rng.choice(kinds))()
            if y:
                whole = [int(n) if isinstance(n, Fraction) and n.denominator == 1 else n for n in (x, y)]
                yield whole[0], whole[1]


def literal(x: Value) -> str:
    if x < 0:
        return "-" + literal(x.copy_abs() if isinstance(x, Decimal) else Single(-x) if isinstance(x, Single) else -x)
    if isinstance(x, float):
        return ("0f" if isinstance(x, Single) else "") + f"{abs(x):.17e}"
    if isinstance(x, Decimal):
        return f"0d{x.copy_abs()}"
    return str(x).replace("/", "r")


def claims(binary: str, count: int) -> dict[str, list[Claim]]:
    """What quorem says of each language, with the exact value of its own remainder."""
    drawn = list(pairs(count))
    modes = ["toward_zero", "floor", "ceiling", "half_even", "euclidean"]
    script = ""
    for x, y in drawn:
        operands = f"{literal(x)}, {literal(y)}"
        values = ", ".join(f"R{mode} is rational(rem({operands}, {mode}))" for mode in modes)
        script += f"divisions({operands}), {values}.\nexplain(mod({operands})).\n"
    ran = subprocess.run([binary, "--json"], input=script, capture_output=True, text=True, check=False)
    replies = [json.loads(line) for line in ran.stdout.splitlines()]
    found = defaultdict(list)
    for (x, y), table, explained in zip(drawn, replies[::2], replies[1::2], strict=True):
        if table["status"] == "error":
            assert table["error"]["term"] == "evaluation_error(float_overflow)", table
            continue
        rows = re.sub(r"\n +", " ", table["output"])
        said = re.findall(rf"^({'|'.join(modes)}) +\S+ +\S+ +(.+)$", rows, re.MULTILINE)
        note = " ".join(explained["output"].partition("\nnote")[2].partition("\nresult")[0].split())
        said += re.findall(r"rem\(\S+ \S+ (\w+)\) = \S+ is (.+?)(?= rem\(|$)", note)
        for mode, who in set(said):
            remainder = Fraction(table["solutions"][0][f"R{mode}"].replace("r", "/"))
            for spelling, _, languages in (phrase.partition(" in ") for phrase in who.split("; ")):
                for language in re.split(", | and ", languages):
                    found[language].append(Claim(spelling, x, y, remainder))
    return found


def type_of(claim: Claim) -> str:
    """The type in which a programmer would hold both operands."""
    types = {type(claim.x), type(claim.y)}
    order = [(Decimal, "decimal"), (float, "f64"), (Single, "f32"), (Fraction, "fraction"), (int, "i64")]
    return next(name for own, name in order if own in types)


def spelled(claim: Claim, kind: str) -> list[str]:
    return [repr(float(n)) if kind in ("f32", "f64") else str(n) for n in (claim.x, claim.y)]


def in_c(claim: Claim) -> str:
    if claim.spelling == "%":
        x, y = (f'atoll("{n}")' for n in spelled(claim, "i64"))
        return f'printf("%lld\\n", {x} % {y});'
    x, y = (f'atof("{n}")' for n in spelled(claim, "f64"))
    return f'printf("%.17e\\n", {claim.spelling}({x}, {y}));'


def in_rust(claim: Claim) -> str:
    kind = type_of(claim)
    x, y = (f'of::<{kind}>("{n}")' for n in spelled(claim, kind))
    result = f"{x} % {y}" if claim.spelling == "%" else f"{x}.{claim.spelling}({y})"
    return f"show({result});" if kind == "i64" else f"show(f64::from({result}));"


def in_javascript(claim: Claim) -> str:
    if claim.spelling == "% on BigInt":
        return f"console.log(String(({claim.x}n) % ({claim.y}n)));"
    x, y = spelled(claim, "f64")
    return f"console.log((({x}) % ({y})).toExponential(17));"


def in_go(claim: Claim) -> str:
    x, y = spelled(claim, type_of(claim))
    return f"fmt.Println(word({x}) % word({y}))" if claim.spelling == "%" else f"show({claim.spelling}({x}, {y}))"


def in_java(claim: Claim) -> str:
    """A method can hold only so many statements, so this peer reads its operands."""
    kind = type_of(claim)
    assert claim.spelling == ("BigDecimal.remainder" if kind == "decimal" else "%")
    return " ".join([kind, *spelled(claim, kind)])


def in_ruby(claim: Claim) -> str:
    kind = type_of(claim)
    x, y = (f'Rational("{n}")' if kind == "fraction" else f"({n})" for n in spelled(claim, kind))
    return f"puts(({x} {claim.spelling} {y}).to_r)"


def in_lua(claim: Claim) -> str:
    kind = type_of(claim)
    x, y = (f'tonumber("{n}")' for n in spelled(claim, kind))
    return f"print(string.format('{'%d' if kind == 'i64' else '%.17e'}', {x} {claim.spelling} {y}))"


JAVA = """import java.math.BigDecimal;
class Main { public static void main(String[] words) throws Exception {
  for (String line : java.nio.file.Files.readAllLines(java.nio.file.Path.of("lines"))) {
    String[] p = line.split(" ");
    System.out.println(switch (p[0]) {
      case "i64" -> new BigDecimal(Long.parseLong(p[1]) % Long.parseLong(p[2]));
      case "f32" -> new BigDecimal(Float.parseFloat(p[1]) % Float.parseFloat(p[2]));
      case "f64" -> new BigDecimal(Double.parseDouble(p[1]) % Double.parseDouble(p[2]));
      default -> new BigDecimal(p[1]).remainder(new BigDecimal(p[2]));
    });
} } }"""
C = "#include <math.h>\n#include <stdio.h>\n#include <stdlib.h>\nint main(void) {\nLINES\n}"
RUST = """fn of<T: std::str::FromStr>(text: &str) -> T { text.parse().ok().unwrap() }
fn show(value: impl std::fmt::Debug) { println!("{value:?}") }
fn main() {\nLINES\n}"""
GO = """package main
import ("fmt"; "math")
func word(n int64) int64 { return n }
func show(x float64) { fmt.Printf("%.17e\\n", x) }
func main() {\nLINES\n}"""
# Each language's statement, file, program and command.
PEERS: dict[str, tuple[Callable[[Claim], str], str, str, str]] = {
    "C": (in_c, "main.c", C, "cc main.c -lm && ./a.out"),
    "Rust": (in_rust, "main.rs", RUST, "rustc main.rs && ./main"),
    "JavaScript": (in_javascript, "main.js", "LINES", "node main.js"),
    "Go": (in_go, "main.go", GO, "GOCACHE=$PWD/cache GOPATH=$PWD/go go run -gcflags='-N -l' main.go"),
    "Java": (in_java, "Main.java", JAVA, "java Main.java"),
    "Ruby": (in_ruby, "main.rb", "LINES", "ruby main.rb"),
    "Lua": (in_lua, "main.lua", "LINES", "lua5.4 main.lua"),
}


def run_here(language: str, claim: Claim) -> Fraction:
    x: Any = claim.x
    y: Any = claim.y
    match language, claim.spelling:
        case "SQL", "%":
            return Fraction(sqlite3.connect(":memory:").execute("select ? % ?", (x, y)).fetchone()[0])
        case "IEEE 754", "remainder":
            return Fraction(math.remainder(x, y))
        case "Python", "%" | "% on Decimal":
            assert (claim.spelling == "% on Decimal") == (type_of(claim) == "decimal")
            return Fraction(x % y)
        case "Python", "Decimal.remainder_near":
            return Fraction(decimal.getcontext().remainder_near(x, y))
    sys.exit(f"no peer runs {claim.spelling} in {language}")


def results(language: str, said: list[Claim]) -> list[Fraction]:
    if language not in PEERS:
        return [run_here(language, claim) for claim in said]
    statement, file, program, command = PEERS[language]
    lines = "\n".join(map(statement, said))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "lines").write_text(lines)
        Path(folder, file).write_text(program.replace("LINES", lines))
        printed = subprocess.check_output(command, shell=True, cwd=folder, text=True).split()
    # Java prints exact values. The others print enough digits to find a float again.
    return [Fraction(float(n) if re.search("[.e]", n) and language != "Java" else n) for n in printed]


def main() -> None:
    found = claims(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 300)
    assert set(found) >= set(PEERS) | {"Python", "SQL"}, set(found)
    wrong = 0
    for language, said in sorted(found.items()):
        for claim, result in zip(said, results(language, said), strict=True):
            if result != claim.remainder:
                wrong += 1
                print(f"{language} gives {result} for {claim}")
        print(f"{language}: {len(said)} claims")
    print(f"{sum(map(len, found.values())) - wrong} passed, {wrong} failed")
    sys.exit(wrong > 0)


if __name__ == "__main__":
    main()
