"""Gives CP-SAT a folder of models whose batches are single orders, for ten seconds on every core.

    cpsat.py FOLDER [REGULAR EXPRESSION]

It needs OR-Tools, and reads only the few lines that the converted benchmark sets use.
"""

import csv
import itertools
import os
import re
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

from measure import mean, percent_above
from ortools.sat.python import cp_model  # type: ignore[import]

SECONDS = 10
Row = dict[str, str]


@dataclass
class Operation:
    order: Row
    machine: str
    length: int
    start: Any
    leaves: Any = None  # its unit


def table(text: str, head: str) -> list[Row]:
    found = re.search(rf"^{head} {{\n(.*?)^}}", text, re.MULTILINE | re.DOTALL)
    lines = [line.split() for line in found[1].splitlines()] if found else [[]]
    return [dict(zip(lines[0], cells)) for cells in lines[1:]]


class Shop:
    def __init__(self, text: str) -> None:
        self.text = text
        self.model = cp_model.CpModel()
        self.machines = dict(re.findall(r"(?ms)^machine (\w+) {\n(.*?)^}", text))
        self.orders = table(text, "orders")
        steps = {order["name"]: self.steps_of(order) for order in self.orders}
        self.horizon = 2 * sum(length for route in steps.values() for _, length in route)
        self.routes = {order["name"]: [Operation(order, machine, length, self.new_time())
                                       for machine, length in steps[order["name"]]]
                       for order in self.orders}
        self.add_routes()
        for name in self.machines:
            self.add_machine(name)
        self.add_sequence()
        self.add_resources()
        self.add_goal()

    def new_time(self) -> Any:
        return self.model.NewIntVar(0, self.horizon, "")

    def steps_of(self, order: Row) -> list[tuple[str, int]]:
        if "steps by" in self.text:
            return [(row["machine"], int(row["time"])) for row in table(self.text, "steps by name")
                    if row["name"] == order["name"]]
        return [(name, int(order[re.findall(r"max\((\w+)\)", lines)[0]]))
                for name, lines in self.machines.items()]

    def completion(self, name: str) -> Any:
        return self.routes[name][-1].start + self.routes[name][-1].length

    def add_routes(self) -> None:
        for route in self.routes.values():
            for step in route:
                step.leaves = step.start + step.length
            for step, after in zip(route, route[1:]):
                self.model.Add(after.start >= step.leaves)
                if "at most 0" in self.text:
                    self.model.Add(after.start == step.leaves)
                if "blocking" in self.machines[step.machine]:
                    step.leaves = after.start
        for first, second in re.findall(r"^precede (\w+) -> (\w+)", self.text, re.MULTILINE):
            self.model.Add(self.routes[second][0].start >= self.completion(first))

    def interval(self, step: Operation) -> Any:
        if "blocking" in self.machines[step.machine]:
            return self.model.NewIntervalVar(step.start, self.new_time(), step.leaves, "")
        return self.model.NewFixedSizeIntervalVar(step.start, step.length, "")

    def steps_on(self, machine: str) -> list[Operation]:
        return [step for route in self.routes.values() for step in route if step.machine == machine]

    def add_machine(self, name: str) -> None:
        intervals = [self.interval(step) for step in self.steps_on(name)]
        units = re.findall(r"units (\d+)", self.machines[name])
        if units:
            self.model.AddCumulative(intervals, [1] * len(intervals), int(units[0]))
        else:
            self.model.AddNoOverlap(intervals)

    def add_sequence(self) -> None:
        """One tour through the orders, for a permutation flow."""
        if "permutation" not in self.text:
            return
        gaps = {name: {(a, b): int(gap) for a, b, gap in re.findall(r"(\w+) -> (\w+) (\d+)", lines)}
                for name, lines in self.machines.items()}
        routes: list[list[Operation]] = [[], *self.routes.values()]
        arcs = [(i, j, self.model.NewBoolVar(""))
                for i, j in itertools.permutations(range(len(routes)), 2)]
        self.model.AddCircuit(arcs)
        for i, j, follows in arcs:
            for first, second in zip(routes[i], routes[j]):
                kinds = (first.order.get("kind", ""), second.order.get("kind", ""))
                gap = gaps[first.machine].get(kinds, 0)
                self.model.Add(second.start >= first.leaves + gap).OnlyEnforceIf(follows)

    def add_resources(self) -> None:
        claims = defaultdict(list)
        for name, lines in self.machines.items():
            for resource, amount in re.findall(r"uses (\w+) (\d+)", lines):
                for step in self.steps_on(name):
                    claims[resource].append((self.interval(step), int(amount)))
        for resource, column in re.findall(r"^hold (\w+) (\w+)", self.text, re.MULTILINE):
            claims[resource] += [(self.interval(route[0]), int(route[0].order[column]))
                                 for route in self.routes.values()]
        for resource, limit in re.findall(r"^resource (\w+) (\d+)", self.text, re.MULTILINE):
            self.model.AddCumulative(*zip(*claims[resource]), int(limit))

    def add_goal(self) -> None:
        if "minimize makespan" in self.text:
            makespan = self.new_time()
            self.model.AddMaxEquality(makespan, [self.completion(name) for name in self.routes])
            self.model.Minimize(makespan)
            return
        charges = [self.new_time() for _ in self.orders]
        for order, charge in zip(self.orders, charges):
            self.model.Add(charge >= self.completion(order["name"]) - int(order.get("due", 0)))
        self.model.Minimize(sum(charges))


def solve(model: Path) -> Optional[float]:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = SECONDS
    solver.parameters.num_search_workers = os.cpu_count()
    status = solver.Solve(Shop(model.read_text(encoding="utf-8")).model)
    is_solved = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return float(solver.ObjectiveValue()) if is_solved else None


def main() -> None:
    folder = Path(sys.argv[1])
    pattern = "".join(sys.argv[2:])
    with (folder / "reference.csv").open(encoding="utf-8") as reference:
        rows = [row for row in csv.DictReader(reference) if re.search(pattern, row["model"])]
    excess = []
    for row in rows:
        value = solve(folder / row["model"])
        print(f"{row['model']:<42} value {value!s:<9} best {row['best']}", flush=True)
        if value is not None:
            excess.append(percent_above(value, float(row["best"])))
    print(f"{len(excess)} of {len(rows)} scheduled, mean over best {mean(excess):.2f}%")


if __name__ == "__main__":
    main()
