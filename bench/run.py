#!/usr/bin/env python3
"""Solves a folder of models and compares each with its row of reference.csv (model,best,bound).

Options that this script does not know go to `batchwright solve`.
"""

import argparse
import csv
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import PROGRAM, Outcome, mean, percent_above, solve

TOLERANCE = 1e-6


def contradicts(outcome: Outcome, row: dict[str, str]) -> bool:
    too_good = row["bound"] and outcome.value is not None and (
        outcome.value < float(row["bound"]) - TOLERANCE
    )
    too_high = outcome.bound is not None and outcome.bound > float(row["best"]) + TOLERANCE
    return bool(too_good or too_high)


def on_highs(model: Path) -> str:
    """HiGHS by itself, for ten seconds, on the emitted file."""
    with tempfile.TemporaryDirectory() as folder:
        emit = [PROGRAM, "emit", str(model), "-o", f"{folder}/m.mps"]
        if subprocess.run(emit, stderr=subprocess.DEVNULL, check=False).returncode != 0:
            return "too large to emit"
        command = ["timeout", "15", "highs", "--time_limit", "10", "m.mps"]
        log = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    bounds = re.findall(r"^  (?:Primal|Dual) bound +(\S+)", log.stdout, re.MULTILINE)
    return "value {} bound {}".format(*bounds) if len(bounds) == 2 else "no result"


def summarise(label: str, results: list[tuple[Outcome, float]]) -> None:
    solved = [(o.value, o.bound, best) for o, best in results if o.value is not None]
    excess = [percent_above(value, best) for value, _, best in solved]
    gaps = [-percent_above(bound, value) for value, bound, _ in solved if bound is not None]
    print(
        f"{label}: {len(solved)} of {len(results)} scheduled,"
        f" {sum(o.status == 'optimal' for o, _ in results)} proved,"
        f" {sum(e <= TOLERANCE for e in excess)} at best or better,"
        f" mean over best {mean(excess):.3f}%, mean gap {mean(gaps):.3f}%,"
        f" {sum(o.usage.seconds for o, _ in results):.1f} s in all,"
        f" longest {max(o.usage.seconds for o, _ in results):.2f} s,"
        f" {max(o.usage.megabytes for o, _ in results):.0f} MB"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="a regular expression for the models' names")
    parser.add_argument("--quiet", action="store_true", help="print the summary alone")
    parser.add_argument("--records", type=Path, help="a folder for schedules that beat `best`")
    parser.add_argument("--peer", help="a regular expression for the models to give HiGHS too")
    arguments, options = parser.parse_known_args()
    with open(arguments.folder / "reference.csv", encoding="utf-8") as reference:
        rows = [r for r in csv.DictReader(reference) if re.search(arguments.only, r["model"])]
    results = []
    faults = 0
    for row in rows:
        outcome = solve(arguments.folder / row["model"], options)
        best = float(row["best"])
        results.append((outcome, best))
        fault = contradicts(outcome, row)
        faults += fault
        if arguments.records and outcome.value is not None and outcome.value < best - TOLERANCE:
            arguments.records.mkdir(parents=True, exist_ok=True)
            record = arguments.records / Path(row["model"]).with_suffix(".json")
            record.write_bytes(outcome.usage.output)
        if fault or not arguments.quiet:
            print(
                f"{row['model']:<42} {outcome.status:<9} value {outcome.value!s:<9}"
                f" bound {outcome.bound!s:<9} best {row['best']:<9}"
                f" {outcome.usage.seconds:6.2f} s{'  CONTRADICTS THE REFERENCE' * fault}",
                flush=True,
            )
        if arguments.peer and re.search(arguments.peer, row["model"]):
            print(f"{'  HiGHS':<52} {on_highs(arguments.folder / row['model'])}", flush=True)
    summarise(arguments.folder.name, results)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
