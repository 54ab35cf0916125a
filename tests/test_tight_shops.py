"""Shops whose rules tie an order's steps together. The work is limited, not the time."""

import json
import random

from program import ROOT, ProgramTest, value_of

FAULTS = ROOT / "tests" / "faults" / "quality"

RULES = [
    "wait * -> * at most 0",
    "wait * -> * at most 3; wait * -> * at least 1",
    "resource basket 2; hold basket 1",
    "resource jig 1 per family; hold jig 1 from m0 to m2",
]


def tied_shop(seed):
    """Running its orders one after another is valid."""
    draw = random.Random(seed)
    lines = []
    for m in range(4):
        lines.append(
            f"machine m{m} {{ units {draw.randint(1, 2)}; capacity orders {draw.randint(1, 3)}"
            f"; duration max(time); {draw.choice(['', 'uses crew 1', 'separate family'])} }}"
        )
    lines += ["resource crew 1", draw.choice(RULES[:2]), draw.choice(RULES[2:])]
    lines += ["steps by kind {", "kind step machine time"]
    for kind in range(6):
        route = [0] + [draw.randint(0, 3) for _ in range(draw.randint(1, 6))] + [2]
        lines += [f"k{kind} {i} m{m} {draw.randint(1, 30)}" for i, m in enumerate(route, 1)]
    lines += ["}", "orders {", "kind family release due"]
    for _ in range(100):
        release = draw.randint(0, 500)
        lines.append(f"k{draw.randint(0, 5)} f{draw.randint(0, 2)} {release} {release + 300}")
    return "\n".join([*lines, "}", "minimize total_tardiness"])


class TightShops(ProgramTest):
    def with_effort(self, effort, *arguments):
        return self.solve(*arguments, "--threads", "1", "--effort", str(effort))

    def test_there_is_a_first_plan_wherever_one_order_after_another_is_valid(self):
        for seed in range(20):
            with self.subTest(seed):
                result = self.solve(self.write("m.bsm", tied_shop(seed)), "--time-limit", "0")
                self.assertEqual(result["status"], "feasible")

    def test_minimum_loads_leave_no_order_late(self):
        self.assertEqual(value_of(self.with_effort(300, FAULTS / "least" / "minload.bsm")), 0)

    def test_ten_weeks_cost_about_ten_times_one(self):
        kiln = FAULTS / "kiln"
        result = self.with_effort(100, kiln / "pottery.bsm", "--orders", kiln / "x10.csv")
        self.assertLess(value_of(result), 1.2 * 7648)

    def test_effort_limits_every_run_of_a_comparison(self):
        bakery = ROOT / "examples" / "bakery" / "bakery.bsm"
        output = self.run_program("compare", bakery, "--effort", "1", "--format", "json").stdout
        self.assertIn("rebuild", json.dumps(json.loads(output)))
