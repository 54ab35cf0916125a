#!/usr/bin/env python3
"""Times a replan of 2,000 orders with 5,000 progress rows, beside a fresh solve of the same."""

import csv
import json
import random
import tempfile
from pathlib import Path
from typing import Any, Sequence

from measure import PROGRAM, Usage, measure

ORDERS = 2000
ROWS = 5000
RUNS = 5

PLANT = """machine wash { units 2; capacity kg 900; duration 30 }
machine furnace { units 8; capacity kg 900; duration max(soak); setup 15; separate recipe
  changeover recipe { * -> * 30 } }
machine temper { units 8; capacity kg 900; duration 120; loading 0 to 960 every 1440 }
machine blast { units 2; capacity kg 900; duration 30 }
machine inspect { units 6; capacity orders 1; duration 15 }
flow wash -> furnace -> temper -> blast -> inspect
orders from "book.csv"
minimize total_tardiness
"""
RULES = {
    "a plain flow": "",
    "with longest waits and baskets": """wait furnace -> temper at most 120
resource baskets 90; hold baskets 1 from furnace to temper\n""",
}

Row = dict[str, Any]


def write_table(path: Path, rows: Sequence[Row]) -> str:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return str(path)


def book() -> list[Row]:
    draw = random.Random(1).randint
    return [{"name": f"W{row}", "kg": draw(5, 40) * 10, "soak": draw(4, 12) * 15,
             "recipe": f"r{draw(1, 5)}", "release": row * 8, "due": row * 8 + draw(400, 2500)}
            for row in range(ORDERS)]


def progress(plan: dict[str, Any]) -> tuple[list[Row], int]:
    """The plan's first rows, as they were planned, and the moment by which they have started."""
    rows = [{"order": item["name"], "machine": batch["machine"], "unit": batch["unit"],
             "start": batch["start"], "end": batch["end"], "order_kg": item["columns"]["kg"],
             "order_recipe": item["columns"]["recipe"]}
            for batch in plan["batches"] for item in batch["orders"]]
    now = sorted(row["start"] for row in rows)[ROWS] + 1
    return [dict(row, end=row["end"] if row["end"] <= now else "")
            for row in rows if row["start"] < now], now


def quickest(*arguments: str) -> Usage:
    command = [PROGRAM, "solve", *arguments, "--format", "json"]
    return min((measure(command) for _ in range(RUNS)), key=lambda usage: usage.seconds)


def first_plan(*arguments: str) -> str:
    usage = quickest(*arguments, "--time-limit", "0")
    return f"{usage.seconds:.2f} s ({json.loads(usage.output)['status']})"


def search(*arguments: str) -> str:
    """The same effort makes the same plan if the search is the same."""
    usage = quickest(*arguments, "--effort", "50", "--threads", "1")
    batches = [batch for batch in json.loads(usage.output)["batches"] if "state" not in batch]
    return f"{usage.seconds:.2f} s, batches ending at {sum(b['end'] for b in batches)} in all"


def compare(folder: Path, rules: str) -> None:
    model = folder / "plant.bsm"
    model.write_text(PLANT + rules)
    orders = book()
    write_table(folder / "book.csv", orders)
    plan = folder / "plan.json"
    measure([PROGRAM, "solve", str(model), "--effort", "50", "--threads", "1", "-o", str(plan)])
    rows, now = progress(json.loads(plan.read_text()))
    past = [str(model), "--progress", write_table(folder / "mes.csv", rows), "--now", str(now)]
    print(f"  first plan, fresh: {first_plan(str(model))}")
    print(f"  from {len(rows)} rows: {first_plan(*past)}")
    print(f"  from those and the plan: {first_plan(*past, '--from', str(plan))}")
    broken = folder / "broken.bsm"
    broken.write_text(model.read_text().replace("120;", f"120; closed {now} to {now + 300};"))
    print(f"  after the tempering furnaces break down: {first_plan(str(broken), *past[1:])}")
    finished = {row["order"] for row in rows if row["machine"] == "inspect" and row["end"] != ""}
    unfinished = write_table(folder / "open.csv", [o for o in orders if o["name"] not in finished])
    print(f"  search with {len(finished)} finished orders in the book: {search(*past)}")
    print(f"  without them: {search(*past, '--orders', unfinished)}")


def main() -> None:
    for name, rules in RULES.items():
        print(name)
        with tempfile.TemporaryDirectory() as folder:
            compare(Path(folder), rules)


if __name__ == "__main__":
    main()
