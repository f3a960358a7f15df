#!/usr/bin/env python3
"""Times each row of the manual in a loop, under --swi and in `swipl -O`, and lists those where quorem is slower.

usage: every_row.py BINARY [NAME...]

A predicate runs its example. A function runs on an integer or a float that the loop supplies. Rows that
SWI-Prolog lacks, or whose example writes, loads or changes the program, are left out.
"""
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

DOCS = Path(__file__).resolve().parents[1] / "docs"
ROW = re.compile(r"^\| `(.+?)/(\d)(?:\.\.\d)?`.* \| `(.+?)\.` \| `.*` \|$")
LEFT_OUT = re.compile(
    r"0[df]\d|\. |:-|\b(write\w*|print\w*|nl|tab|put\w*|format|display|listing|portray_clause|halt|quit|exit|trace|"
    r"notrace|time|help|apropos|flags|explain|plot|consult|make|main|assert.?|op|set_prolog_flag|repeat|"
    r"initialization|garbage_collect\w*|trim_stacks)\b(?!_)"
)
# The cost of these grows with the counter that the loop supplies.
GROWING = {"factorial", "fibonacci", "random_float"}
DRIVER = """
:- use_module(library(clpfd)), use_module(library(dcg/basics)), use_module(library(dcg/high_order)).
seconds(Loop, Count, Seconds) :-
    statistics(cputime, Start), call(Loop, Count), statistics(cputime, End), Seconds is End - Start.
measure(Loop, Count) :-
    seconds(Loop, Count, Seconds),
    (   Seconds < 0.003 -> More is 4 * Count, measure(Loop, More)
    ;   seconds(Loop, Count, Again), Nanoseconds is min(Seconds, Again) / Count * 1.0e9,
        format("~w ~1f~n", [Loop, Nanoseconds])
    ).
try(Loop) :- catch((call(Loop, 1), measure(Loop, 16)), _, true).
"""


def loops() -> Iterator[tuple[str, str]]:
    for page in ("reference.md", "libraries.md"):
        is_function = page == "reference.md"
        for line in (DOCS / page).read_text().replace("\\|", "|").splitlines():
            is_function &= line != "## Predicates"
            if not (row := ROW.match(line)):
                continue
            name, arity = row[1], int(row[2])
            if is_function and name in GROWING:
                continue
            if is_function and arity > 0:
                call = "'" + name.replace("\\", "\\\\") + "'(" + ", ".join(["A", "3", "7"][:arity]) + ")"
                yield f"{name}/{arity} on integers", f"A is I, X is {call}, X == a"
                yield f"{name}/{arity} on floats", f"A is 1.0 / (I + 1), X is {call}, X == a"
            elif not is_function and not LEFT_OUT.search(row[3]):
                yield f"{name}/{arity}", row[3]


def nanoseconds(command: list[str]) -> dict[str, float]:
    printed = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False).stdout
    return {loop: float(time) for loop, time in re.findall(r"^(loop\d+) ([\d.]+)$", printed, re.MULTILINE)}


def main() -> None:
    chosen = [(name, goal) for name, goal in loops() if not sys.argv[2:] or name.rsplit("/", 1)[0] in sys.argv[2:]]
    with tempfile.NamedTemporaryFile("w", suffix=".pl") as program:
        program.write(DRIVER)
        for index, (_, goal) in enumerate(chosen):
            program.write(f"loop{index}(Count) :- \\+ ( between(1, Count, I), ( {goal} -> fail ) ).\n")
        program.write("".join(f":- try(loop{index}).\n" for index in range(len(chosen))))
        program.flush()
        ours = nanoseconds([sys.argv[1], "--swi", "--timeout", "1", program.name, "-g", "true"])
        theirs = nanoseconds(["swipl", "-O", "-q", "-g", "true", "-t", "halt", program.name])
    timed = sorted((theirs[loop] / ours[loop], loop) for loop in ours.keys() & theirs.keys())
    for ratio, loop in timed:
        if ratio < 1 or sys.argv[2:]:
            name, goal = chosen[int(loop.removeprefix("loop"))]
            print(f"{ratio:5.2f} {name:34} {ours[loop]:8.0f} ns, swipl {theirs[loop]:6.0f} ns   {goal[:70]}")
    ratios = [ratio for ratio, _ in timed]
    slower = sum(ratio < 1 for ratio in ratios)
    print(f"{len(ratios)} loops: {slower} slower than swipl -O; geometric mean {statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
