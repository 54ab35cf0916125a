#!/usr/bin/env python3
"""Redoes the papers' tables in Markdown: those that are named, or all.

errors   Kuo and Yang's errors against the LP bound
sizes    the batch flow shop's Tables 1 and 2, beside the sizes of our formulation
times    its Table 5; needs HiGHS
"""

import re
import sys
import tempfile
from pathlib import Path

from kuo_yang import CLASSES
from measure import PROGRAM, Outcome, generate, mean, measure, percent_above, solve

SEEDS = 30

# By jobs and machines, the paper's Table 2: variables, constraints and nonzeros.
PUBLISHED_SIZES = {
    (3, 3): (55, 81, 252),
    (4, 4): (113, 176, 592),
    (5, 5): (201, 325, 1150),
    (6, 6): (325, 540, 1980),
    (10, 3): (391, 620, 2520),
    (10, 4): (521, 860, 3460),
    (20, 5): (2301, 4000, 17200),
    (20, 6): (2761, 4880, 20880),
}

# Its Table 5, in seconds, by the first three approaches.
PUBLISHED_TIMES = {
    (6, 4): (14, 10, 5),
    (10, 4): (64, 48, 30),
    (10, 5): (201, 70, 33),
    (10, 10): (371, 244, 93),
}
APPROACHES = {
    "Simplifying scheduling": "--method spt-batching --solver highs",
    "Simplifying batching": "--method spt-first-fit",
    "Consistent permutation": "--method permutation --formulation textbook --solver highs",
    "`permutation`": "--method permutation",
}
FLOW_SEEDS = 10
FLOW_SECONDS = 3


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


def table_one(jobs: int, machines: int) -> tuple[int, int, int]:
    """The paper's formulas, with a batch for each job."""
    batches = jobs
    assignments = batches * machines * jobs
    return (
        assignments + 2 * batches * machines + machines * jobs + 1,
        2 * assignments + (3 * batches - 1) * machines + machines * jobs - batches * jobs + 1,
        9 * assignments + (4 * batches - 2) * machines - 3 * batches * jobs + 2,
    )


def textbook_size(model: Path) -> tuple[int, int, int]:
    text = measure([PROGRAM, "emit", str(model), "--formulation", "textbook"]).output.decode()
    rows, columns, nonzeros = re.findall(r"(\d+) rows, (\d+) columns .* (\d+) nonzeros", text)[0]
    return int(columns), int(rows), int(nonzeros)


def print_sizes(model: Path) -> None:
    print("| Jobs | Machines | Table 1 | Table 2 | `textbook` |\n" + "|---" * 5 + "|")
    for (jobs, machines), published in PUBLISHED_SIZES.items():
        ours = textbook_size(generate(model, "flow", orders=jobs, stages=machines, capacity=2))
        cells = [
            " / ".join(map(str, size)) for size in (table_one(jobs, machines), published, ours)
        ]
        print(f"| {jobs} | {machines} | {' | '.join(cells)} |", flush=True)


def run_approaches(model: Path) -> list[Outcome]:
    limits = ["--threads", "1", "--time-limit", str(FLOW_SECONDS)]
    return [solve(model, [*options.split(), *limits]) for options in APPROACHES.values()]


def summarise(runs: list[list[Outcome]], approach: int) -> str:
    """`runs` has each model's outcomes, by approach."""
    own = [outcomes[approach] for outcomes in runs]
    best = [min(outcome.value or 0 for outcome in outcomes) for outcomes in runs]
    excess = mean([percent_above(outcome.value or 0, least) for outcome, least in zip(own, best)])
    seconds = mean([outcome.usage.processor_seconds for outcome in own])
    # A solver is stopped a little before the limit.
    stopped = sum(outcome.usage.seconds > 0.9 * FLOW_SECONDS for outcome in own)
    return f"{seconds:.2f} s, {excess:+.1f}%" + (f", {stopped} stopped" if stopped else "")


def print_times(model: Path) -> None:
    print("| Jobs | Machines | The paper's seconds |", " | ".join(APPROACHES), "|")
    print("|---" * (3 + len(APPROACHES)) + "|")
    for (jobs, machines), published in PUBLISHED_TIMES.items():
        runs = [
            run_approaches(generate(model, "flow", seed, orders=jobs, stages=machines))
            for seed in range(FLOW_SEEDS)
        ]
        cells = [summarise(runs, approach) for approach in range(len(APPROACHES))]
        times = " / ".join(map(str, published))
        print(f"| {jobs} | {machines} | {times} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    tables = {"errors": print_errors, "sizes": print_sizes, "times": print_times}
    if not set(sys.argv[1:]) <= set(tables):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or tables:
            tables[name](Path(folder) / "model.bsm")
            print()


if __name__ == "__main__":
    main()
