#!/usr/bin/env python3
"""Sets `auto` against plans planted in made-up shops. Each plan is on time, so the optimum is 0.

With `--large`, one shop has 20,000 orders and every rule. Other options go to `batchwright solve`.
"""

import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from measure import PROGRAM, solve

DAY, SHIFT = 1440, 960
CAPACITY, CHANGEOVER, LONGEST_WAIT, BASKETS = 1000, 30, 60, 30
UNITS = {"wash": 1, "furnace": 3, "temper": 4}
ROUTES = {
    "once": ["wash", "furnace", "temper"],
    "twice": ["wash", "furnace", "temper", "temper"],
    "relieve": ["temper"],
}
KINDS = [
    {"routes"},
    {"routes", "changeovers", "deadlines"},
    {"routes", "shifts", "minimum"},
    {"routes", "waits", "baskets"},
    {"routes", "changeovers", "shifts", "waits", "baskets", "minimum"},
]
SIZES = [200, 2000]
LARGE = 20000


@dataclass
class Shop:
    rules: set[str]
    free_at: dict[str, list[int]] = field(
        default_factory=lambda: {machine: [0] * units for machine, units in UNITS.items()}
    )
    baskets_back_at: list[int] = field(default_factory=lambda: [0] * BASKETS)
    orders: list[str] = field(default_factory=list)
    plan: list[str] = field(default_factory=list)

    def start_on(self, machine: str, ready: int) -> int:
        start = max(ready, min(self.free_at[machine]))
        is_off_shift = "shifts" in self.rules and start % DAY > SHIFT
        return start - start % DAY + DAY if is_off_shift else start

    def timetable(self, route: list[str], times: dict[str, int], ready: int) -> list[int]:
        """The first starts of the steps at which the load keeps every rule."""
        starts: list[int] = []
        for machine in route:
            start = self.start_on(machine, ready)
            follows_furnace = bool(starts) and route[len(starts) - 1] == "furnace"
            if "waits" in self.rules and follows_furnace and start > ready + LONGEST_WAIT:
                return self.timetable(route, times, starts[0] + start - ready - LONGEST_WAIT)
            starts.append(start)
            ready = start + times[machine]
        return starts

    def plant_load(self, draw: random.Random) -> None:
        """Orders that fill a load, and go through their route together."""
        route_name = draw.choice(["once", "once", "twice", "relieve"])
        route = ROUTES[route_name]
        times = {"wash": 30, "furnace": draw.choice([180, 240]), "temper": draw.choice([120, 180])}
        cuts = sorted(draw.sample(range(1, 90), draw.randint(2, 4)))
        weights = [10 * (b - a) for a, b in zip([0, *cuts], [*cuts, 90])]
        self.baskets_back_at.sort()
        starts = self.timetable(route, times, self.baskets_back_at[len(weights) - 1])
        end = starts[-1] + times[route[-1]]
        self.baskets_back_at[: len(weights)] = [end * ("baskets" in self.rules)] * len(weights)
        names = [f"o{len(self.orders) + i + 1}" for i in range(len(weights))]
        for step, (machine, start) in enumerate(zip(route, starts), 1):
            unit = self.free_at[machine].index(min(self.free_at[machine]))
            gap = CHANGEOVER * ("changeovers" in self.rules and machine == "furnace")
            self.free_at[machine][unit] = start + times[machine] + gap
            batch = len(self.plan) + 1
            self.plan += [f"{machine},{unit + 1},{batch},{start},{n},{step}" for n in names]
        recipe = draw.choice("abcd")
        for name, kg in zip(names, weights):
            due = end + draw.randint(0, 600)
            has_deadline = "deadlines" in self.rules and draw.random() < 0.2
            self.orders.append(
                f"{name} {route_name} {recipe} {kg} {times['furnace']} {times['temper']}"
                f" {max(0, starts[0] - draw.randint(0, 600))} {due} {due if has_deadline else '-'}"
            )

    def model(self) -> str:
        lines = {
            "shifts": f"loading 0 to {SHIFT} every {DAY}",
            "changeovers": f"changeover recipe {{ * -> * {CHANGEOVER} }}",
            "minimum": "300 to",
            "waits": f"wait furnace -> temper at most {LONGEST_WAIT}",
            "baskets": f"resource baskets {BASKETS}; hold baskets 1",
        }
        rule = {name: line if name in self.rules else "" for name, line in lines.items()}
        routes = "; ".join(f"{name}: {' -> '.join(route)}" for name, route in ROUTES.items())
        return "\n".join([
            f"machine wash {{ capacity kg {CAPACITY}; duration 30; {rule['shifts']} }}",
            f"machine furnace {{ units 3; capacity kg {rule['minimum']} {CAPACITY}",
            f"duration max(soak); separate recipe; {rule['shifts']}; {rule['changeovers']} }}",
            f"machine temper {{ units 4; capacity kg {CAPACITY}",
            f"duration max(draw); {rule['shifts']} }}",
            f"flow by route {{ {routes} }}", rule["waits"], rule["baskets"],
            "orders { name route recipe kg soak draw release due deadline", *self.orders, "}",
            "minimize total_tardiness",
        ])


def main() -> None:
    print("| Rules | Orders | Status | Tardiness an order | Time | Memory |")
    with tempfile.TemporaryDirectory() as folder:
        model, plan = Path(folder) / "shop.bsm", Path(folder) / "plan.csv"
        options = [option for option in sys.argv[1:] if option != "--large"]
        is_large = options != sys.argv[1:]
        for rules in KINDS[-1:] if is_large else KINDS:
            for size in [LARGE] if is_large else SIZES:
                shop = Shop(rules)
                draw = random.Random(size)
                while len(shop.orders) < size:
                    shop.plant_load(draw)
                draw.shuffle(shop.orders)
                model.write_text(shop.model())
                plan.write_text("\n".join(["machine,unit,batch,start,order,step", *shop.plan]))
                subprocess.run([PROGRAM, "check", model, plan], check=True, capture_output=True)
                outcome = solve(model, options)
                mean = "none" if outcome.value is None else f"{outcome.value / size:.1f}"
                print(
                    f"| {', '.join(sorted(rules))} | {size:,} | {outcome.status} | {mean} |"
                    f" {outcome.usage.seconds:.1f} s | {outcome.usage.megabytes:.0f} MB |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
