"""Draws docs/prompt.svg from a real run of the prompt. Needs `pip install pyte`.

usage: screenshot.py PATH/TO/quorem
"""

import itertools
import os
import pty
import select
import subprocess
import sys
import tempfile
from html import escape
from pathlib import Path

import pyte

KEYS = [
    "X is floor(-3.14).\r",
    "0d5.00 rem 2.\r",
    "explain((-5) mod 2).\r",
    "X is 7 mod (2 - 2).\r",
    "round(0d19.99 * 0d1.19, 2)",
]
COLUMNS, ROWS = 80, 24
CELL_WIDTH, LINE_HEIGHT, MARGIN = 8.4, 19, 16
COLOURS = {
    "default": "#d8dee9",
    "red": "#f47067",
    "green": "#8ddb8c",
    "brown": "#e5c07b",
    "blue": "#6cb6ff",
    "magenta": "#dcbdfb",
    "cyan": "#56d4dd",
    "brightblack": "#838d9b",
}


def record(binary: str) -> pyte.Screen:
    ours, theirs = pty.openpty()
    printed = b""
    with tempfile.TemporaryDirectory() as home:
        child = subprocess.Popen([binary], stdin=theirs, stdout=theirs, stderr=theirs, env={"HOME": home, "TERM": "xterm"})
        for keys in ["", *KEYS]:
            os.write(ours, keys.encode())
            while select.select([ours], [], [], 0.5)[0]:
                printed += os.read(ours, 65536)
        child.kill()
    screen = pyte.Screen(COLUMNS, ROWS)
    # pyte has no dim text, so it becomes grey.
    pyte.ByteStream(screen).feed(printed.replace(b"\x1b[2m", b"\x1b[90m"))
    return screen


def draw_row(screen: pyte.Screen, row: int) -> str:
    cells = [(column, screen.buffer[row][column]) for column in range(len(screen.display[row].rstrip()))]
    spans = []
    for (colour, bold, underlined), run in itertools.groupby(cells, lambda cell: (cell[1].fg, cell[1].bold, cell[1].underscore)):
        columns, characters = zip(*run)
        style = ' font-weight="bold"' * bold + ' text-decoration="underline"' * underlined
        text = escape("".join(character.data for character in characters))
        spans.append(f'<tspan x="{MARGIN + columns[0] * CELL_WIDTH:.1f}" fill="{COLOURS[colour]}"{style}>{text}</tspan>')
    return f'<text y="{MARGIN + (row + 0.75) * LINE_HEIGHT:.0f}" xml:space="preserve">{"".join(spans)}</text>\n'


def draw(screen: pyte.Screen) -> str:
    rows = screen.cursor.y + 1
    width, height = 2 * MARGIN + 70 * CELL_WIDTH, 2 * MARGIN + rows * LINE_HEIGHT
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" '
        'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14">\n'
        '<rect width="100%" height="100%" rx="8" fill="#1c2128"/>\n'
        f'{"".join(draw_row(screen, row) for row in range(rows))}</svg>\n'
    )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    (Path(__file__).parent.parent / "docs" / "prompt.svg").write_text(draw(record(sys.argv[1])))
