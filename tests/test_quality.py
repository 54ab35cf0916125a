"""Everyday models on which a plan made by hand must not win. The work is limited, not the time."""

import json
import random
from pathlib import Path
from typing import Any

from program import ROOT, ProgramTest, value_of

QUALITY = ROOT / "tests" / "quality"

PLAIN_PLANS = {"ser1000": 260, "serial-flow": 31360, "cnt_dl1": 180030, "hybrid-flow": 1012}
PROVED = {"kiln-moulds": 10, "three-capacities": 14, "moore": 15, "smith": 29213}

PLANT = """param units = 2
machine wash { capacity kg 20; duration 3 }
machine oven { units units; capacity kg 10; duration max(time); separate alloy }
flow wash -> oven
"""


def book(count: int) -> str:
    draw = random.Random(count)
    rows = ["kg time alloy release due"]
    for _ in range(count):
        release = draw.randint(0, 3 * count)
        rows.append(
            f"{draw.randint(1, 7)} {draw.randint(2, 20)} a{draw.randint(1, 3)}"
            f" {release} {release + draw.randint(20, 2 * count)}"
        )
    return "orders {\n" + "\n".join(rows) + "\n}\n"


class Quality(ProgramTest):
    def with_effort(self, model: Path, effort: int) -> Any:
        return self.solve(model, "--threads", "1", "--effort", str(effort))

    def test_auto_is_no_worse_than_a_plain_plan(self) -> None:
        for name, plain in PLAIN_PLANS.items():
            with self.subTest(name):
                effort = 60 if name == "hybrid-flow" else 5
                result = self.with_effort(QUALITY / f"{name}.bsm", effort)
                self.assertLessEqual(value_of(result), plain)

    def test_easy_models_are_proved(self) -> None:
        for name, optimum in PROVED.items():
            with self.subTest(name):
                result = self.with_effort(QUALITY / f"{name}.bsm", 200)
                self.assertEqual((result["status"], value_of(result)), ("optimal", optimum))

    def test_a_deadline_that_cannot_bind_does_not_sway_an_exact_rule(self) -> None:
        for capacity in (1, 2):
            model = self.write(
                "m.bsm", f"machine m {{ capacity orders {capacity}; duration 10 }}\n"
                "orders { due deadline; - 100; - 100; 150 - }; minimize max_lateness"
            )
            self.assertEqual(value_of(self.solve(model)), -140)

    def test_large_counts_are_packed_as_counts(self) -> None:
        model = self.write(
            "m.bsm", "machine m { capacity size 100; duration 1 }; minimize makespan\n"
            "orders { size count; 51 6000; 27 6000; 26 6000; 23 12000 }"
        )
        self.assertEqual(value_of(self.with_effort(model, 200)), 9000)

    def test_a_year_of_hourly_prices_is_proved_and_ten_years_are_refused(self) -> None:
        def kiln(hours: int) -> Path:
            prices = "".join(f"cost {2 + abs(hour - 5000)} per time from {hour} to {hour + 1}\n"
                             for hour in range(hours))
            return self.write("m.bsm", f"machine kiln {{ duration 3\n{prices}}}\n"
                              "orders { release deadline; 4950 5050 }; minimize cost")

        result = self.with_effort(kiln(8760), 200)
        self.assertEqual((result["status"], value_of(result)), ("optimal", 3 + 2 + 3))
        self.assertIn("too many prices", self.run_program("solve", kiln(87600), code=1).stderr)

    def test_a_family_stays_together(self) -> None:
        rows = "; ".join(f"{30 + i % 7} f{i % 10}" for i in range(100))
        model = self.write(
            "m.bsm", "machine m { capacity kg 100; duration 6; separate f\n"
            f"changeover f {{ * -> * 50 }} }}; orders {{ kg f; {rows} }}\n"
            "split orders; minimize makespan"
        )
        result = self.with_effort(model, 1)
        self.assertEqual((result["status"], value_of(result)), ("optimal", 10 * 4 * 6 + 9 * 50))

    def test_no_batch_fits_an_earlier_gap(self) -> None:
        starts = [batch["start"] for batch in self.solve(QUALITY / "lazy.bsm")["batches"]]
        self.assertEqual(starts, [0, 2, 4, 90])
        orders = book(150)
        releases = [int(row.split()[3]) for row in orders.splitlines()[2:-1]]
        model = self.write(
            "m.bsm", "machine m { units 9; capacity kg 10; duration max(time) }\n"
            f"{orders}minimize late_orders"
        )
        batches = self.with_effort(model, 5)["batches"]
        for batch in batches:
            ready = max(releases[int(order["name"]) - 1] for order in batch["orders"])
            free_at = 0
            for other in batches:
                if other["unit"] == batch["unit"] and other["start"] < batch["start"]:
                    room = other["start"] - max(free_at, ready)
                    self.assertLess(room, batch["end"] - batch["start"], batch)
                    free_at = other["end"]

    def test_a_later_goal_beats_the_same_batches_sorted(self) -> None:
        model = self.write(
            "m.bsm", "machine m { capacity kg 10; duration max(time) }\n"
            f"{book(400).replace('release', 'unread')}minimize makespan then total_completion"
        )
        result = self.with_effort(model, 10)
        loads = [(b["end"] - b["start"], len(b["orders"])) for b in result["batches"]]
        end = total = 0
        for length, orders in sorted(loads, key=lambda load: load[0] / load[1]):
            end += length
            total += end * orders
        self.assertLessEqual(result["objectives"][1]["value"], total)

    def test_the_same_effort_gives_the_same_plan(self) -> None:
        plant = self.write("m.bsm", f"{PLANT}{book(80)}minimize total_tardiness then batches")
        for model in (plant, QUALITY / "hybrid-flow.bsm", ROOT / "examples/kiln/pottery.bsm"):
            first, second = (self.with_effort(model, 8) for _ in "12")
            self.assertEqual((first["status"], first["batches"]), ("feasible", second["batches"]))

    def test_more_units_never_look_worse(self) -> None:
        model = self.write("m.bsm", f"{PLANT}{book(80)}minimize total_completion")
        rows = json.loads(self.run_program(
            "sweep", model, "units=2..12", "--threads", "1", "--effort", "1", "--format", "json"
        ).stdout)["rows"]
        values = [row["value"] for row in rows]
        self.assertEqual(values, sorted(values, reverse=True))
        self.assertIn("may be noise", [row["change"] for row in rows])
