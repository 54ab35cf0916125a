#!/usr/bin/env python3
"""Prints the model for one instance of a public set, from the set's own file."""

import argparse
import re
from pathlib import Path
from typing import Callable

import layouts
from oven_layout import ovens

# These need nothing but the file's lines of numbers.
PLAIN_LAYOUTS: dict[str, Callable[[layouts.Lines], list[str]]] = {
    "bpplib": layouts.bin_packing,
    "vbp": layouts.vector_packing,
    "daste": layouts.daste,
    "queiroga": layouts.queiroga,
    "taillard": layouts.taillard,
    "job-shop": layouts.job_shop,
    "flexible": layouts.flexible_job_shop,
    "hybrid": layouts.hybrid_flow_shop,
    "unrelated": layouts.unrelated_machines,
}
INSTANCES_IN_A_WT_FILE = 125


def model_of(layout: str, text: str, instance: int) -> list[str]:
    lines = [line.split() for line in text.splitlines() if re.fullmatch(r"\s*\d[-\d.\s]*", line)]
    if layout == "osp":
        return ovens(text)
    if layout == "cjs":
        goal = {"TWT": "total_tardiness", "TWC": "total_completion"}[text.splitlines()[1].strip()]
        return layouts.complex_job_shop(lines, goal)
    if layout == "wt":
        orders, spare = divmod(sum(map(len, lines)), 3 * INSTANCES_IN_A_WT_FILE)
        if spare or not orders:
            raise ValueError(f"it does not hold {INSTANCES_IN_A_WT_FILE} instances of one size")
        return layouts.weighted_tardiness(lines, orders, instance)
    return PLAIN_LAYOUTS[layout](lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("layout", choices=[*PLAIN_LAYOUTS, "wt", "cjs", "osp"])
    parser.add_argument("file", type=Path)
    parser.add_argument("--instance", type=int, default=1, metavar="N", help="of a `wt` file",
                        choices=range(1, INSTANCES_IN_A_WT_FILE + 1))
    given = parser.parse_args()
    try:
        text = given.file.read_text(encoding="latin-1")
        print("\n".join(model_of(given.layout, text, given.instance)))
    except OSError as error:
        parser.error(str(error))
    except (ValueError, LookupError, StopIteration, RuntimeError) as error:
        parser.error(f"{given.file} is not in the layout `{given.layout}`: {error}")


if __name__ == "__main__":
    main()
