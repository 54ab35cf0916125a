#!/usr/bin/env python3
"""Prints the model for one instance of a public set, from the set's own file."""

import argparse
import re
from pathlib import Path
from typing import Callable

Lines = list[list[str]]

SINGLY = "capacity orders 1; duration max"


def table(statement: str, header: str, rows: Lines) -> list[str]:
    return [f"{statement} {{", f"  {header}", *(f"  {' '.join(row)}" for row in rows), "}"]


def daste(lines: Lines) -> list[str]:
    """The number of orders, the capacity, and each order's time, size, weight and due date."""
    (count,), (capacity,), *rows = lines
    return [f"machine oven {{ capacity size {capacity}; duration max(time) }}",
            *table("orders", "time size weight due", rows[: int(count)]), "minimize max_lateness"]


def taillard(lines: Lines) -> list[str]:
    """The numbers of orders and of machines, and then a line of times for each machine."""
    stages = range(1, int(lines[0][1]) + 1)
    rows = [list(times) for times in zip(*lines[1:len(stages) + 1])]
    return [*(f"machine m{stage} {{ {SINGLY}(p{stage}) }}" for stage in stages),
            f"flow {' -> '.join(f'm{stage}' for stage in stages)}, permutation",
            *table("orders", " ".join(f"p{stage}" for stage in stages), rows), "minimize makespan"]


def shop(steps: Lines) -> list[str]:
    machines = sorted({machine for _, _, machine, _ in steps})
    names = [[name] for name in dict.fromkeys(name for name, *_ in steps)]
    return [*(f"machine {machine} {{ {SINGLY}(time) }}" for machine in machines),
            *table("steps by name", "name step machine time", steps),
            *table("orders", "name", names), "minimize makespan"]


def job_shop(lines: Lines) -> list[str]:
    """After the sizes, a line for each order, with a machine and a time for each step."""
    return shop([[f"o{order}", str(step), f"m{machine}", time]
                 for order, line in enumerate(lines[1:int(lines[0][0]) + 1], 1)
                 for step, (machine, time) in enumerate(zip(line[::2], line[1::2]), 1)])


def flexible_job_shop(lines: Lines) -> list[str]:
    """The same, with the number of steps first, and each step's number of machines before them."""
    steps = []
    for order, line in enumerate(lines[1:int(lines[0][0]) + 1], 1):
        words = iter(line)
        for step in range(1, int(next(words)) + 1):
            for _ in range(int(next(words))):
                steps.append([f"o{order}", str(step), f"m{next(words)}", next(words)])
    return shop(steps)


LAYOUTS: dict[str, Callable[[Lines], list[str]]] = {
    "daste": daste, "taillard": taillard, "job-shop": job_shop, "flexible": flexible_job_shop,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("layout", choices=LAYOUTS)
    parser.add_argument("file", type=Path)
    given = parser.parse_args()
    text = given.file.read_text(encoding="latin-1")
    lines = [line.split() for line in text.splitlines() if re.fullmatch(r"\s*\d[-\d.\s]*", line)]
    try:
        print("\n".join(LAYOUTS[given.layout](lines)))
    except (ValueError, IndexError, StopIteration):
        parser.error(f"{given.file} is not in the layout `{given.layout}`")


if __name__ == "__main__":
    main()
