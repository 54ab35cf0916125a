#!/usr/bin/env python3
"""Runs this build and another program at the same time, on one thread each, over sets of models.

    side_by_side.py OTHER SECONDS FOLDER...
"""

import csv
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import PROGRAM, mean, measure, percent_above


def excess(program: str, model: Path, best: float, seconds: str) -> float:
    options = ["--format", "json", "--threads", "1", "--time-limit", seconds]
    result = json.loads(measure([program, "solve", str(model), *options]).output)
    value = result["objectives"][0]["value"]
    return float("inf") if value is None else percent_above(value, best)


def compare_on(folder: Path, other: str, seconds: str) -> None:
    with open(folder / "reference.csv", encoding="utf-8") as reference:
        rows = list(csv.DictReader(reference))
    pairs = []
    with ThreadPoolExecutor(2) as pool:
        for row in rows:
            runs = [pool.submit(excess, program, folder / row["model"], float(row["best"]), seconds)
                    for program in (PROGRAM, other)]
            pairs.append([run.result() for run in runs])
    ours, theirs = zip(*pairs)
    print(f"{folder.name}: {mean(ours):.2f}% over the best, and the other {mean(theirs):.2f}%;"
          f" better on {sum(a < b for a, b in pairs)}, worse on {sum(a > b for a, b in pairs)},"
          f" of {len(pairs)}", flush=True)


if __name__ == "__main__":
    for name in sys.argv[3:]:
        compare_on(Path(name), sys.argv[1], sys.argv[2])
