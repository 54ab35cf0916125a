#!/usr/bin/env python3
"""Redoes Kuo and Yang's experiment: 36 classes of 30 generated models, as a Markdown table.

The first model with 20, 60 or 100 orders of sizes up to 10 also goes to their formulation.
"""

import argparse
import itertools
import tempfile
from pathlib import Path

from measure import generate, solve

CLASSES = list(itertools.product((15, 30), (5, 10)))


def textbook(model: Path, solver: str, seconds: str) -> str:
    options = ["--formulation", "textbook", "--solver", solver, "--time-limit", seconds]
    outcome = solve(model, options)
    if outcome.status == "optimal":
        return f"proved in {outcome.usage.seconds:.2f} s"
    return f"{outcome.value:g}, bound {outcome.bound:g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", default="10", help="for the textbook formulation")
    seconds = parser.parse_args().time_limit
    print("| Orders |", " | ".join(f"K {k}, sizes 1-{s}" for k, s in CLASSES), "|")
    print("|---" * (1 + len(CLASSES)) + "|")
    sample = []
    with tempfile.TemporaryDirectory() as folder:
        for orders in range(20, 101, 10):
            cells = []
            for capacity, largest in CLASSES:
                models = [
                    generate(Path(folder) / f"{seed}.bsm", "lots", seed, orders=orders,
                             capacity=capacity, largest=largest)
                    for seed in range(30)
                ]
                outcomes = [solve(model) for model in models]
                proved = sum(outcome.status == "optimal" for outcome in outcomes)
                cells.append(f"{proved} in {sum(o.usage.seconds for o in outcomes):.2f} s")
                if orders % 40 == 20 and largest == 10:
                    rivals = [textbook(models[0], name, seconds) for name in ("lp_solve", "cbc")]
                    ours = f"{outcomes[0].value:g} in {outcomes[0].usage.seconds:.2f} s"
                    sample.append(f"| {orders} | {capacity} | {ours} | {' | '.join(rivals)} |")
            print(f"| {orders} | {' | '.join(cells)} |", flush=True)
    print("\n| Orders | K | `auto` | `textbook`, lp_solve | `textbook`, CBC |\n" + "|---" * 5 + "|")
    print("\n".join(sample))


if __name__ == "__main__":
    main()
