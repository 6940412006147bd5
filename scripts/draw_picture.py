"""Draws docs/check.svg from the binary's coloured output: python3 scripts/draw_picture.py BINARY."""

import html
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ARGUMENTS = ["check", "user.json", "--schema", "user.model.json"]
PLAIN = "#e6edf3"
COLOURS = [PLAIN, "#ff7b72", "#7ee787", "#e3b341", "#79c0ff", "#d2a8ff", "#76e3ea", PLAIN]
LINE_HEIGHT, CHARACTER_WIDTH, MARGIN = 18, 8.5, 16
ESCAPE = re.compile(r"\x1b\[([0-9;]*)m")


def spans(line: str) -> str:
    colour, weight, drawn = PLAIN, "normal", []
    for position, part in enumerate(ESCAPE.split(line)):
        if position % 2 == 0:
            drawn += [f'<tspan fill="{colour}" font-weight="{weight}">{html.escape(part)}</tspan>'] if part else []
        elif part in ("", "0"):
            colour, weight = PLAIN, "normal"
        elif part == "1":
            weight = "bold"
        else:
            colour = COLOURS[int(part.rsplit(";", 1)[-1]) % 8 if ";" in part else int(part) % 10 % 8]
    return "".join(drawn)


def main() -> None:
    command = [Path(sys.argv[1]).resolve(), *ARGUMENTS, "--color", "always"]
    done = subprocess.run(command, cwd=ROOT / "examples/first", stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    lines = [f"$ jsonmodel {' '.join(ARGUMENTS)}", *done.stdout.splitlines()]
    width = round(max(len(ESCAPE.sub("", line)) for line in lines) * CHARACTER_WIDTH) + 2 * MARGIN
    rows = [f'<text x="{MARGIN}" y="{MARGIN + LINE_HEIGHT * (number + 1) - 4}">{spans(line)}</text>' for number, line in enumerate(lines)]
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{len(lines) * LINE_HEIGHT + 2 * MARGIN}" xml:space="preserve"'
    frame = ' font-family="monospace" font-size="14" style="white-space:pre">\n<rect width="100%" height="100%" rx="8" fill="#161b22"/>\n'
    (ROOT / "docs/check.svg").write_text(head + frame + "\n".join(rows) + "\n</svg>\n")


if __name__ == "__main__":
    main()
