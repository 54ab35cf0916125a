"""Plays out one shop's week: solve, let time pass, change the book, and replan."""

import json
import subprocess
from collections import Counter
from functools import cache
from random import Random

from .floor import Floor
from .judge import better_plan, insist, judge_plan
from .office import corrected_csv, corrected_json, moment, progress_table
from .shop import Shop

ROUNDS = 5
MOST_STEPS_SEARCHED = 5
DECLINED, NOT_FOUND = 2, 4


@cache
def named_ways(program):
    """The options that choose a method, and those that choose a formulation."""
    listing = subprocess.run([program, "list"], capture_output=True, encoding="utf-8", check=True)
    return [
        [(option, line.split()[0]) for line in section.splitlines()[1:]]
        for option, section in zip(["--method", "--formulation"], listing.stdout.split("\n\n"))
    ]


class Week:
    def __init__(self, seed, program, folder):
        self.random = Random(seed)
        self.shop = Shop(self.random, is_tiny=seed % 3 > 0)
        self.floor = Floor(self.shop, has_table=seed % 2 == 0)
        self.program = program
        self.folder = folder
        self.tally = Counter()

    def run(self, *arguments, allowed=()):
        done = subprocess.run(
            [self.program, *map(str, arguments)],
            cwd=self.folder,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        if done.returncode in allowed:
            return None
        insist(
            done.returncode == 0,
            f"exit {done.returncode} from {arguments}",
            done.stdout + done.stderr,
        )
        return done.stdout

    def is_searchable(self):
        steps = self.floor.state.steps_left()
        return steps <= MOST_STEPS_SEARCHED and self.shop.kind != "permutation"

    def solve(self, arguments, has_workbook):
        (self.folder / "shop.bsm").write_text(self.shop.text())
        outputs = ["-o", "plan.json", "-o", "plan.csv"] + ["-o", "plan.xlsx"] * has_workbook
        command = ["solve", "shop.bsm", "--threads", 1, *outputs, *arguments, "--effort"]
        # The least effort keeps the campaign quick, but need not find a plan.
        if self.is_searchable() or self.run(*command, 1, allowed=[NOT_FOUND]) is None:
            self.run(*command, 40)
        plan = json.loads((self.folder / "plan.json").read_text())
        values = judge_plan(self.floor.state, plan, self.floor.now)
        self.tally["overwait"] += values[0] > 0
        if self.is_searchable() and "--freeze" not in arguments:
            self.tally["searched"] += 1
            better = better_plan(self.floor.state, values, self.floor.now)
            insist(
                better is None,
                f"a plan beats {values}",
                [
                    (load.machine, load.unit, load.start, [lot.name for lot in load.lots])
                    for load in better or []
                ],
            )
            if arguments and self.random.random() < 0.3:
                self.try_named_ways(arguments, values)
        return plan

    def try_named_ways(self, arguments, best):
        """Any method or formulation may decline or fall short, but must be truthful."""
        for named in self.random.sample(self.random.choice(named_ways(self.program)), 6):
            text = self.run(
                "solve",
                "shop.bsm",
                "--format",
                "json",
                "--time-limit",
                0.05,
                "--threads",
                1,
                *named,
                *arguments,
                allowed=(DECLINED, NOT_FOUND),
            )
            if text:
                self.tally[named[0]] += 1
                self.check_claims(named, json.loads(text), best)

    def check_claims(self, named, plan, best):
        values = judge_plan(self.floor.state, plan, self.floor.now)
        bound = plan["objectives"][0]["bound"]
        insist(
            plan["status"] != "optimal" or values == best,
            "it is not optimal",
            (named, values, best),
        )
        insist(bound is None or bound <= best[1], "the bound is too high", (named, bound, best))

    def hand_in(self, has_workbook):
        """Writes the files of a replan, and returns its options."""
        floor, random = self.floor, self.random
        kind = "xlsx" if has_workbook else random.choice(["json", "csv"])
        saved, given = self.folder / f"plan.{kind}", self.folder / f"earlier.{kind}"
        options = ["--now", moment(self.shop, floor.now)]
        if not floor.has_table:
            correct = corrected_json if kind == "json" else corrected_csv
            given.write_text(correct(floor, saved.read_text()))
            return [*options, "--from", given.name]
        given.write_bytes(saved.read_bytes())
        records_columns = self.shop.is_cut or random.random() < 0.5
        (self.folder / "progress.csv").write_text(progress_table(floor, records_columns))
        options += ["--progress", "progress.csv"]
        if records_columns and random.random() < 0.3:
            return options
        return [*options, "--from", given.name]

    def check_saved_plan(self, plan):
        """It needs neither the table nor --now, and comes back as it is."""
        shown = json.loads(self.run("show", "shop.bsm", "plan.csv", "--format", "json"))
        for key in "batches", "orders", "exceptions":
            insist(shown[key] == plan[key], f"`show` has other {key}", (shown[key], plan[key]))

    def play(self):
        has_workbook = False
        plan = self.solve([], has_workbook)
        for _ in range(ROUNDS):
            self.floor.advance(plan, self.floor.now + self.random.randint(1, 6))
            self.floor.change_book()
            options = self.hand_in(has_workbook)
            if "--from" in options and self.shop.kind != "split" and self.random.random() < 0.1:
                options += ["--freeze", self.random.randint(1, 6)]
            has_workbook = self.floor.has_table and self.random.random() < 0.1
            plan = self.solve(options, has_workbook)
            if self.random.random() < 0.25:
                self.check_saved_plan(plan)
            self.tally["rounds"] += 1
        return self.tally + Counter(self.floor.events)
