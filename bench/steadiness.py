#!/usr/bin/env python3
"""For each model: whether one second gives a plan, how four seeds differ, and ten times the orders.

A model must hold its orders inline, with their names first. Each further copy of the book comes
`--shift` later, and listed hours go on as in the first such stretch.
"""

import argparse
import re
import tempfile
from pathlib import Path

from measure import percent_above, solve

DATES = ("release", "due", "deadline")


def continued(text: str, shift: int) -> str:
    def repeated(line: "re.Match[str]") -> str:
        windows = re.findall(r"(\d+) to (\d+)", line.group(2))
        return "; ".join(
            f"{line.group(1)} {start} to {end} every {shift}"
            for start, end in windows if int(start) < shift
        )

    return re.sub(r"(open|loading|closed) ((?:\d+ to \d+,? ?)+)$", repeated, text, flags=re.M)


def tenfold(text: str, shift: int) -> str:
    text = continued(text, shift)
    table = re.search(r"^orders \{\n(.*?)^\}", text, re.MULTILINE | re.DOTALL)
    assert table, "the model has no inline orders"
    header, *rows = [line.split() for line in table.group(1).splitlines()]
    lines = [" ".join(header)]
    for copy in range(10):
        for name, *cells in rows:
            moved = [
                str(int(cell) + copy * shift) if column in DATES and cell != "-" else cell
                for column, cell in zip(header[1:], cells)
            ]
            lines.append(" ".join([f"{name}-{copy}", *moved]))
    return text[: table.start(1)] + "\n".join(lines) + "\n" + text[table.end(1):]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, nargs="+")
    parser.add_argument("--shift", type=int, default=10080, help="a week of minutes by default")
    arguments = parser.parse_args()
    print("| Model | 1 s | Seeds 1 to 4 | Spread | Ten times the orders |")
    for model in arguments.models:
        quick = solve(model, ["--time-limit", "1"])
        values = [solve(model, ["--seed", str(seed)]).value or 0 for seed in range(1, 5)]
        with tempfile.TemporaryDirectory() as folder:
            large_model = Path(folder) / model.name
            large_model.write_text(tenfold(model.read_text(), arguments.shift))
            large = solve(large_model)
        spread = f"{percent_above(max(values), min(values)):.0f}%" if min(values) else "from 0"
        print(
            f"| {model.stem} | {quick.status} | {'; '.join(f'{v:,.0f}' for v in values)} |"
            f" {spread} | {large.status} in"
            f" {large.usage.seconds:.1f} s and {large.usage.megabytes:.0f} MB |",
            flush=True,
        )


if __name__ == "__main__":
    main()
