#!/usr/bin/env python3
"""Solves made-up plants of 500 orders by the plain rule, and by `auto` in one second and in ten."""

import random
import tempfile
from pathlib import Path

from measure import solve

ORDERS = 500
ALLOYS = "abcdef"
NIGHTS = "closed 960 to 1440 every 1440"
FAMILIES = "separate alloy; changeover alloy { * -> * 40; a -> * 90; * -> b 15 }"

SIDE_BY_SIDE = f"""
machine m1 {{ capacity kg 1000; duration max(soak); setup 15; {FAMILIES}; {NIGHTS} }}
machine m2 {{ capacity kg 800; duration max(soak); setup 10; {FAMILIES} }}
machine m3 {{ capacity kg 600; duration max(soak); accepts alloy a, b, c; {FAMILIES}; {NIGHTS} }}
machine m4 {{ capacity kg 1000; duration max(slow); accepts alloy a, d, e, f
             {FAMILIES}; {NIGHTS} }}
machine m5 {{ capacity kg 500; duration max(slow); {FAMILIES} }}
flow m1 | m2 | m3 | m4 | m5"""

IN_A_ROW = f"""
machine wash {{ capacity kg 1200; duration 35; {NIGHTS} }}
machine pit {{ units 2; capacity kg 1000; duration max(soak); setup 15; {FAMILIES}; {NIGHTS} }}
machine vacuum {{ capacity kg 900; duration max(slow); setup 10; {FAMILIES} }}
machine finish {{ units 2; capacity kg 1500; duration sum(handling); setup 5 }}
flow wash -> pit | vacuum -> finish"""

PLANTS = {
    "side by side": SIDE_BY_SIDE,
    "free flow": IN_A_ROW,
    "consistent flow": IN_A_ROW + ", consistent",
}
GOALS = ["total_tardiness weighted by priority", "makespan"]
RUNS: list[list[str]] = [["--method", "dispatch"], ["--time-limit", "1"], []]


def order_book(span: int) -> str:
    """Orders that arrive within two thirds of the span. About one in twelve has a deadline."""
    draw = random.Random(1)
    rows = ["kg soak slow handling alloy priority release due deadline"]
    for _ in range(ORDERS):
        release = draw.randint(0, span * 2 // 3) if draw.random() < 0.7 else 0
        due = release + draw.randint(600, 600 + span // 3)
        soak = draw.choice([60, 90, 120, 180, 240])
        rows.append(
            f"{draw.randint(30, 450)} {soak} {int(soak * draw.uniform(1, 1.4))}"
            f" {draw.randint(5, 40)} {draw.choice(ALLOYS)} {draw.randint(1, 5)}"
            f" {release} {due} {due + 1200 if draw.random() < 0.08 else '-'}"
        )
    return "orders {\n" + "\n".join(rows) + "\n}"


def main() -> None:
    print("| Plant | Goal | `dispatch` | `auto`, 1 s | `auto`, 10 s | Bound |")
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "plant.bsm"
        for name, plant in PLANTS.items():
            book = order_book(ORDERS * (10 if plant == SIDE_BY_SIDE else 17))
            for goal in GOALS:
                model.write_text(f"{plant}\n{book}\nminimize {goal}\n", encoding="utf-8")
                outcomes = [solve(model, options) for options in RUNS]
                figures = [outcome.value for outcome in outcomes] + [outcomes[-1].bound]
                cells = ["none" if figure is None else f"{figure:,.0f}" for figure in figures]
                print(f"| {name} | {goal.split()[0]} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
