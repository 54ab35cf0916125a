#!/usr/bin/env python3
"""Measures the speed and memory targets, each beside its peer in the same run."""

import json
import os
import tempfile
from pathlib import Path
from typing import Sequence

from measure import PROGRAM, Usage, generate, measure, solve

RUNS = 5

MATHPROG = """param n; param K; param size{1..n};
var x{1..n, 1..n} binary;
minimize total: sum{j in 1..n, b in 1..n} b * x[j, b];
s.t. place{j in 1..n}: sum{b in 1..n} x[j, b] = 1;
s.t. fits{b in 1..n}: sum{j in 1..n} size[j] * x[j, b] <= K;
data; param n := %d; param K := 15; param size := %s; end;
"""


def into_new_file(command: Sequence[str]) -> Usage:
    with tempfile.TemporaryFile() as sink:
        return measure(command, sink)


def best_of(runs: int, command: Sequence[str]) -> Usage:
    return min((into_new_file(command) for _ in range(runs)), key=lambda u: u.seconds)


def large_books(folder: Path) -> None:
    for design, method in (("split", "split-moore"), ("van", "fes")):
        usages = []
        for orders in (100_000, 1_000_000):
            model = str(generate(folder / "big.bsm", design, orders=orders))
            command = [PROGRAM, "solve", model, "--method", method, "--format", "json"]
            usages.append(best_of(RUNS, command))
        small, large = usages
        peer = best_of(RUNS, ["sort", "--parallel=1", model])
        print(
            f"{method}, a million orders: {large.seconds:.2f} s, {large.megabytes:.0f} MB,"
            f" {large.seconds / peer.seconds:.1f} times sort ({peer.seconds:.2f} s,"
            f" LANG={os.environ.get('LANG', 'C')}),"
            f" {large.seconds / small.seconds:.1f} times a tenth of the orders"
        )


def every_k(folder: Path) -> None:
    outcome = solve(generate(folder / "van.bsm", "van", orders=10_000), ["--method", "pfes"])
    finished = "warnings" not in json.loads(outcome.usage.output)
    print(f"pfes, 10,000 orders: {outcome.usage.seconds:.1f} s, every k tried: {finished}")


def large_file(folder: Path) -> None:
    model = generate(folder / "lots.bsm", "lots", orders=1000)
    sizes = [line.split()[1] for line in model.read_text().splitlines() if line[:3] == "  o"]
    data = " ".join(f"{row} {size}" for row, size in enumerate(sizes, 1))
    (folder / "lots.mod").write_text(MATHPROG % (len(sizes), data))
    ours = best_of(RUNS, [PROGRAM, "emit", str(model), "--formulation", "textbook"])
    peer = best_of(1, ["glpsol", "--check", "-m", f"{folder}/lots.mod", "--wlp", f"{folder}/g.lp"])
    translated = best_of(RUNS, [PROGRAM, "emit", f"{folder}/lots.mod", "--format", "cplex-lp"])
    print(
        f"a million binaries: {ours.seconds:.2f} s and {ours.megabytes:.0f} MB;"
        f" from MathProg {translated.seconds:.2f} s and {translated.megabytes:.0f} MB;"
        f" glpsol {peer.seconds:.2f} s and {peer.megabytes:.0f} MB"
    )


def large_lots(folder: Path) -> None:
    for capacity, largest in ((15, 5), (15, 10), (30, 5), (30, 10)):
        model = generate(folder / "l.bsm", "lots", orders=1000, capacity=capacity, largest=largest)
        outcome = solve(model)
        assert outcome.value is not None and outcome.bound is not None
        gap = 100 * (outcome.value - outcome.bound) / outcome.value
        print(f"1,000 orders in lots of {capacity}, sizes to {largest}: gap {gap:.3f}%")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for target in (large_books, every_k, large_file, large_lots):
            target(Path(folder))


if __name__ == "__main__":
    main()
