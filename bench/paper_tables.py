#!/usr/bin/env python3
"""Redoes two of the papers' tables in Markdown: Kuo and Yang's errors against the LP bound, and
the times of the batch flow shop's two heuristics."""

import re
import tempfile
from pathlib import Path

from kuo_yang import CLASSES
from measure import PROGRAM, generate, mean, measure, percent_above, solve

SEEDS = 30
FLOW_SIZES = ((6, 4), (10, 4), (10, 5), (10, 10))
FLOW_METHODS = ("spt-batching", "permutation", "auto")


def error_of(model: Path) -> float:
    relaxed = measure([PROGRAM, "solve", str(model), "--formulation", "textbook", "--relax"])
    bound = float(re.findall(r"LP bound +(\S+)", relaxed.output.decode())[0])
    return percent_above(solve(model).value or 0, bound)


def print_errors(model: Path) -> None:
    print("| Orders |", " | ".join(f"K {k}, sizes 1-{s}" for k, s in CLASSES), "|")
    print("|---" * (1 + len(CLASSES)) + "|")
    for orders in (20, 40, 60):
        cells = []
        for capacity, largest in CLASSES:
            sizes = {"orders": orders, "capacity": capacity, "largest": largest}
            errors = [error_of(generate(model, "lots", seed, **sizes)) for seed in range(SEEDS)]
            cells.append(f"{mean(errors):.1f}, {max(errors):.1f}")
        print(f"| {orders} | {' | '.join(cells)} |", flush=True)


def print_flow_times(model: Path) -> None:
    print("\n| Orders | Stages | `spt-batching` | `permutation` | `auto` |\n" + "|---" * 5 + "|")
    for orders, stages in FLOW_SIZES:
        generate(model, "flow", orders=orders, stages=stages)
        outcomes = [solve(model, ["--method", name]) for name in FLOW_METHODS]
        cells = [f"{outcome.value:g} in {outcome.usage.seconds:.2f} s" for outcome in outcomes]
        print(f"| {orders} | {stages} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print_errors(Path(folder) / "model.bsm")
        print_flow_times(Path(folder) / "model.bsm")


if __name__ == "__main__":
    main()
