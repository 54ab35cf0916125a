"""What the planner hands in: a progress table, or else the plan with corrections."""

import csv
import io
import json
from datetime import datetime, timedelta

CLOCK_START = datetime(2027, 3, 1, 6)


def moment(shop, time):
    if not shop.has_clock:
        return time
    return (CLOCK_START + timedelta(hours=time)).strftime("%Y-%m-%d %H:%M")


def as_csv(rows, columns):
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def reports_of(shop, load):
    has_end = load.state != "running" or load.is_end_told
    is_implied = load.state == "done" or not has_end
    for item in load.items:
        lot = next(
            lot
            for lot in load.lots
            if lot.name == item["name"] and item.get("step", lot.step + 1) == lot.step + 1
        )
        yield {
            "order": item["name"],
            "part": item.get("part"),
            "copy": item.get("copy"),
            "amount": item["count"],
            "step": lot.step + 1,
            "machine": load.machine,
            "unit": load.unit,
            "start": moment(shop, load.start),
            "end": moment(shop, load.end) if has_end else None,
            "state": None if is_implied and shop.random.random() < 0.5 else load.state,
            "redo": None if load.redo is None else load.redo + 1,
            "order_kg": item["columns"].get("kg"),
            "order_family": item["columns"].get("family"),
        }


def progress_table(floor, records_columns):
    shop = floor.shop
    rows = [row for load in floor.state.loads for row in reports_of(shop, load)]
    shop.random.shuffle(rows)
    columns = [
        "order",
        "part",
        "copy",
        "amount",
        "machine",
        "unit",
        "start",
        "end",
        "state",
        "redo",
    ]
    columns += ["step"] * (shop.kind == "routes" or shop.random.random() < 0.5)
    columns += ["order_kg", "order_family"] * records_columns
    return as_csv(rows, columns)


def with_copies(floor):
    return {lot.name for load in floor.state.loads for lot in load.lots if lot.copy > 1} | {
        order.name for order in floor.shop.orders.values() if order.count > 1
    }


def corrections(floor, batch):
    """What the planner must change in one of the plan's batches for it to tell the truth."""
    machine = floor.shop.machines[batch["machine"]]
    place = batch["machine"], int(batch["unit"]), int(batch["start"])
    load = next(
        (load for load in floor.state.loads if (load.machine, load.unit, load.start) == place), None
    )
    end = int(batch["end"])
    is_hit = any(opens < end and place[2] < closes for opens, closes in machine.closures(place[1]))
    if not load:
        is_in_doubt = is_hit and end <= floor.now and not machine.is_pausable
        return (
            {"start": None, "end": None, "start_date": None, "end_date": None}
            if is_in_doubt
            else {}
        )
    is_evident = (
        is_hit
        and end > floor.now
        and not machine.is_pausable
        and any(opens == load.end for opens, _ in machine.closures(load.unit))
    )
    is_guess = batch.get("estimated") or not batch.get("state")
    if load.state == "failed" and is_evident and is_guess and load.redo is None:
        return {}
    changes = {"end": load.end, "end_date": None} if end != load.end else {}
    # Which of two batches has had a copy that both were waiting for, only the floor can say.
    if any(lot.name in with_copies(floor) for lot in load.lots) and floor.shop.kind != "single":
        changes.update(state=load.state, estimated=None)
    if load.state == "failed":
        changes.update(
            state="failed", estimated=None, redo=None if load.redo is None else load.redo + 1
        )
    return changes


def corrected_json(floor, text):
    plan = json.loads(text)
    for batch in plan["batches"]:
        batch.update(corrections(floor, batch))
        redo = batch.pop("redo", None)
        for item in batch["orders"] if redo else []:
            item["redo"] = redo
    return json.dumps(plan)


def corrected_csv(floor, text):
    rows = [dict(row, **corrections(floor, row)) for row in csv.DictReader(io.StringIO(text))]
    return as_csv(rows, list(dict.fromkeys([*rows[0], "redo"])))
