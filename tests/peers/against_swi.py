#!/usr/bin/env python3
"""Calls every function and pure predicate of the manual on drawn arguments, under --swi and in SWI-Prolog.

usage: against_swi.py BINARY [CALLS_OF_EACH]

It fails where both give an answer, the answers differ, and docs/differences.md has no reason for that.
An error on one side is no silent difference, so those are only counted.
"""
import math
import random
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
ROW = re.compile(r"^\| `(.+?)/(\d)(?:\.\.\d)?`[^|]*\| `(.+?)` \|")
PURE_SECTIONS = {
    "Numbers", "Terms", "Lists", "Text", "lists", "pairs", "ordsets", "Fractions and roots", "Strings and characters",
}
IMPURE = {"explain", "plot", "gensym", "current_predicate", "term_to_atom", "term_string", "normalize_space"}
NUMBERS = [
    "0", "1", "2", "3", "7", "10", "64", "-1", "-2", "-8", "27", "9007199254740993", "-36893488147419103232",
    "0.0", "0.5", "1.0", "2.0", "2.5", "-2.5", "3.5", "-0.25", "7.0", "1.0e10", "1.0e-5",
    "1r2", "1r3", "-1r3", "9r4", "-7r2",
]
TEXTS = ["abc", "''", "'a b'", "'12'", "' 7'", "'- 7'", "'+1'", "'1.5e3'", "'0x1f'", "b", "'A'", '"a,b"', '""', "12"]
LISTS = ["[]", "[a]", "[b,a,b]", "[1,2,3]", "[3,1.0,2,1]", "[a,b,c]", "[[a],[],[b]]", "[2,2,1r2]"]
POOLS = {
    r"Pairs|Groups|Swapped": ["[]", "[b-1,a-2,b-0]", "[1-a,1-b,2-c]"],
    r"Set$|Other|Part$": ["[]", "[a]", "[a,b]", "[1,2,3]", "[1,3,a]", "b", '"b"'],
    r"Chars|Codes": ["[]", "[a,b]", "['1','2']", "[' ','7']", "['-',' ','7']", "[49,46,53]", "[97]"],
    r"Type": ["alpha", "alnum", "csym", "digit(_)", "upper(_)", "lower(_)", "to_lower(_)", "to_upper(_)", "punct"],
    r"Char$": ["a", "'Z'", "'7'", "'_'", "' '"],
    r"Code$": ["97", "65", "55", "95"],
    r"List|Sorted|Rest|Nested|Keys|Values|Front|Back|Sets|Kept": LISTS,
    r"Atom|String|Text|Separator|Padding|Name": TEXTS,
    r"Index|Length|Before|After|Low|High|Arity|^N$|Key|Start": ["0", "1", "2", "3"],
    r"Order": ["@<", "@>=", "(<)", "(=)"],
}
TERMS = ["a", "1", "1.0", "2", "b", "f(a)", "f(_,b)", "[a]", "1r2", '"s"', "-1"]
DRIVER = """
try(N, Goal) :-
    catch((findall(Goal, limit(4, Goal), Found), numbervars(Found, 0, _)), _, Found = error),
    format("~w ~q~n", [N, Found]).
"""


def rows() -> Iterator[tuple[bool, str, list[str]]]:
    """Whether each row is a function, its name, and the names of its arguments."""
    for page in ("reference.md", "libraries.md"):
        is_function, section = page == "reference.md", ""
        for line in (DOCS / page).read_text().replace("\\|", "|").splitlines():
            if line.startswith("#"):
                section = line.lstrip("# ")
                is_function &= section != "Predicates"
            elif (row := ROW.match(line)) and row[1] not in IMPURE:
                names = re.findall(r"[A-Z]\w*", row[3])
                is_pure = section != "Values that change" if is_function else section in PURE_SECTIONS
                if is_pure and len(names) == int(row[2]):
                    yield is_function, row[1], names


def argument(rng: random.Random, name: str) -> str:
    if rng.random() < 0.35:
        return "_"
    pool = next((pool for pattern, pool in POOLS.items() if re.search(pattern, name)), TERMS)
    return rng.choice(pool)


def goals(rng: random.Random, count: int) -> Iterator[tuple[str, str]]:
    for is_function, name, names in rows():
        quoted = "'" + name.replace("\\", "\\\\") + "'"
        for _ in range(count):
            if is_function:
                numbers = [rng.choice(NUMBERS) for _ in names]
                is_vast = name in ("^", "**", "<<", ">>", "shift") and len(numbers[1]) > 12
                if not is_vast:
                    yield name, f"_ is {quoted}({', '.join(numbers)})" if names else f"_ is {quoted}"
            elif names and (name != "numlist" or rng.random() < 0.2):
                yield name, f"{quoted}({', '.join(argument(rng, own) for own in names)})"


def answers(command: list[str], script: str) -> dict[str, str]:
    printed = subprocess.run(command, input=script, capture_output=True, text=True, timeout=600, check=False).stdout
    return dict(re.findall(r"^(\d+) (.*)$", printed, re.MULTILINE))


def is_listed(name: str, ours: str, theirs: str) -> bool:
    """Whether docs/differences.md gives the reason."""
    floats = [re.fullmatch(r"\[(-?[\d.]+(?:e[-+]?\d+)?) ?is.*", answer) for answer in (ours, theirs)]
    if floats[0] and floats[1] and all("." in found[1] for found in floats if found):
        # SWI-Prolog rounds an argument first, does not always round the result correctly, and has a negative zero.
        is_less_exact = name == "erfc" or (name in ("sin", "cos", "tan", "cot") and "9007199254740993" in ours)
        return is_less_exact or math.isclose(float(floats[0][1]), float(floats[1][1]), rel_tol=1e-15)
    mixes_codes_and_characters = name in ("atom_codes", "atom_chars") and ours == "[]"
    return mixes_codes_and_characters or bool(re.search(r"\[\|\]|\dInf|\dNaN|\binf\b|\bnan\b", theirs))


def main() -> int:
    cases = list(dict.fromkeys(goals(random.Random(1), int(sys.argv[2]) if len(sys.argv) > 2 else 150)))
    with tempfile.NamedTemporaryFile("w", suffix=".pl") as program:
        program.write(DRIVER)
        program.flush()
        script = "".join(f"try({index}, ({goal})).\n" for index, (_, goal) in enumerate(cases))
        ours = answers([sys.argv[1], "--swi", "--timeout", "0.2", "--max-memory", "64M"], DRIVER + script)
        limited = "repeat, read(G), (G == end_of_file -> ! ; call_with_inference_limit(G, 20000, _), fail)"
        theirs = answers(["swipl", "-q", "-g", f"prompt(_, ''), {limited}", "-t", "halt", program.name], script)
    compared = refused = listed = silent = 0
    for index, (name, goal) in enumerate(cases):
        own, peers = ours.get(str(index), "error"), theirs.get(str(index), "error")
        if "error" in (own, peers):
            refused += peers != "error"
            continue
        compared += 1
        if own.replace(" ", "") == peers.replace(" ", "") and own.count("' ") == peers.count("' "):
            continue
        if is_listed(name, own, peers):
            listed += 1
        else:
            silent += 1
            print(f"DIFFERS {goal}\n    quorem {own}\n    swipl  {peers}")
    print(f"{compared} calls answered by both: {listed} differ as listed, {silent} in silence; {refused} only refused")
    # Calls of a name that SWI-Prolog lacks could never be compared, so they say nothing of whether the run has worked.
    shared = {name for index, (name, _) in enumerate(cases) if theirs.get(str(index), "error") != "error"}
    comparable = sum(name in shared for name, _ in cases)
    return int(silent > 0 or compared <= comparable // 4)


if __name__ == "__main__":
    sys.exit(main())
