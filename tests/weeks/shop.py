"""A small random shop: its machines, its rules and its order book, and the model that says so."""

from dataclasses import dataclass, field

FAMILIES = "xyz"
LARGEST_PART = 4
KINDS = ["single", "free", "consistent", "permutation", "routes", "routes", "split"]
GOALS = ["total_tardiness", "total_completion", "makespan", "late_orders", "max_tardiness"]


@dataclass
class Machine:
    name: str
    units: int
    capacity: int
    duration: str  # a number, "max", "sum" or "both"
    setup: int
    changeovers: dict  # by two families; empty if families may mix
    is_pausable: bool
    uses_crew: bool
    cleanup: int = 0
    blocking: str = ""  # the line, if it has one
    closed: list = field(default_factory=list)  # (from, to, unit or None)

    def closures(self, unit):
        return sorted((a, b) for a, b, own in self.closed if own in (None, unit))

    def length(self, times):
        runs = {"max": max(times), "sum": sum(times), "both": max(times) + sum(times)}
        return self.setup + (runs.get(self.duration) or int(self.duration))

    def end_of(self, unit, start, length):
        """None if the hours forbid that start."""
        end = start + length
        counted = start
        for opens, closes in self.closures(unit):
            if opens <= start < closes or (start <= opens < end and not self.is_pausable):
                return None
            if start <= opens < end:
                end += max(0, closes - max(opens, counted))
                counted = max(counted, closes)
        return end

    def text(self):
        runs = {"max": "max(time)", "sum": "sum(time)", "both": "max(time) + sum(time)"}
        lines = [
            f"capacity kg {self.capacity}",
            f"duration {runs.get(self.duration, self.duration)}",
            f"units {self.units}",
            f"setup {self.setup}",
        ]
        if self.changeovers:
            pairs = "; ".join(f"{a} -> {b} {gap}" for (a, b), gap in self.changeovers.items())
            lines += ["separate family", f"changeover family {{ {pairs} }}"]
        lines += ["pausable"] * self.is_pausable + ["uses crew 1"] * self.uses_crew
        lines += [f"cleanup {self.cleanup}"] * bool(self.cleanup)
        lines += [self.blocking] * bool(self.blocking)
        for opens, closes, unit in self.closed:
            lines.append(f"closed {opens} to {closes}" + (f" on unit {unit}" if unit else ""))
        return f"machine {self.name} {{ {'; '.join(lines)} }}"


@dataclass
class Order:
    name: str
    kg: int
    time: int
    family: str
    route: str
    count: int
    release: int
    due: int


@dataclass
class Wait:
    after: str
    before: str
    is_longest: bool
    length: int
    steps: int = 1  # that it spans

    def text(self):
        ends = (self.after, self.before)
        span = " -> ".join(ends) if self.steps == 1 else "from " + " to ".join(ends)
        return f"wait {span} at {'most' if self.is_longest else 'least'} {self.length}"


class Shop:
    def __init__(self, random, is_tiny):
        self.random = random
        self.is_tiny = is_tiny
        self.kind = random.choice(KINDS)
        is_plain = self.kind in ("split", "permutation")
        self.has_clock = random.random() < 0.3
        self.is_cut = self.kind in ("single", "free", "routes") and random.random() < 0.25
        self.crew = 1 if not is_plain and random.random() < 0.2 else 0
        count = 1 if self.kind in ("single", "split") else random.choice([2, 2, 3])
        self.machines = {name: self.new_machine(name) for name in "abc"[:count]}
        self.routes = self.new_routes()
        self.waits = [] if count == 1 else self.new_waits()
        self.baskets = 2 if self.kind in ("free", "single") and random.random() < 0.2 else 0
        self.goals = random.sample(GOALS, random.choice([1, 1, 2]))
        self.names_given = 0
        self.orders = {}
        for _ in range(random.randint(2, 3) if is_tiny else random.randint(4, 7)):
            self.add_order(0)
        self.precedences = []
        if not is_plain and random.random() < 0.2:
            self.precedences.append(tuple(random.sample(sorted(self.orders), 2)))

    def new_machine(self, name):
        random = self.random
        changeovers = {}
        if self.kind != "split" and random.random() < 0.45:
            changeovers = {
                (a, b): random.randint(0, 3) for a in FAMILIES for b in FAMILIES if a != b
            }
        durations = ["2", "3"] if self.kind == "split" else ["1", "2", "3", "max", "sum", "both"]
        machine = Machine(
            name,
            1 if self.kind == "permutation" else random.choice([1, 1, 2]),
            random.randint(LARGEST_PART, 6),
            random.choice(durations),
            random.choice([0, 0, 1]),
            changeovers,
            self.kind != "split" and random.random() < 0.15,
            bool(self.crew) and random.random() < 0.7,
        )
        if self.kind != "split" and random.random() < 0.15:
            machine.cleanup = random.randint(1, 2)
        if self.kind == "free" and random.random() < 0.5:
            machine.blocking = random.choice(["blocking", "blocking until emptied"])
        if machine.is_pausable or random.random() < 0.25:
            opens = random.randint(3, 14)
            machine.closed.append((opens, opens + random.randint(1, 3), None))
        return machine

    def new_routes(self):
        names = list(self.machines)
        if self.kind != "routes":
            return {"p": [[name] for name in names]}
        steps = [[name] for name in names] + [names[:2]]
        return {
            "p": [[name] for name in names],
            "q": [self.random.choice(steps) for _ in range(self.random.randint(1, 3))],
        }

    def new_waits(self):
        random = self.random
        names = list(self.machines)
        waits = []
        for after, before in zip(names, names[1:]):
            if random.random() < 0.35:
                is_longest = random.random() < 0.6
                waits.append(Wait(after, before, is_longest, random.randint(1, 3)))
        if self.kind == "free" and len(names) == 3 and random.random() < 0.5:
            is_longest = random.random() < 0.5
            waits = [Wait("a", "c", is_longest, 8 if is_longest else 5, steps=2)]
        return waits

    def new_name(self):
        self.names_given += 1
        return f"J{self.names_given}"

    def add_order(self, now):
        random = self.random
        most = 7 if self.is_cut or self.kind == "split" else LARGEST_PART
        has_copies = self.kind != "split" and random.random() < 0.2
        order = Order(
            self.new_name(),
            random.randint(1, most),
            random.randint(1, 3),
            random.choice(FAMILIES),
            random.choice(sorted(self.routes)),
            1 + has_copies,
            now + random.choice([0, 0, 0, 2, 5]),
            now + random.randint(2, 12),
        )
        self.orders[order.name] = order
        return order

    def remove_order(self, name):
        del self.orders[name]
        self.precedences = [pair for pair in self.precedences if name not in pair]

    def keeps_batches(self):
        return self.kind in ("consistent", "permutation")

    def flow_text(self):
        routes = {
            name: " -> ".join(" | ".join(step) for step in steps)
            for name, steps in self.routes.items()
        }
        if self.kind == "routes":
            return "flow by route { " + "; ".join(f"{k}: {v}" for k, v in routes.items()) + " }"
        if len(self.machines) == 1:
            return "split orders" if self.kind == "split" else ""
        return f"flow {routes['p']}" + (f", {self.kind}" if self.keeps_batches() else "")

    def text(self):
        names = list(self.machines)
        lines = [machine.text() for machine in self.machines.values()] + [self.flow_text()]
        lines += ['clock "2027-03-01 06:00" in hours'] * self.has_clock
        lines += [f"cut orders at kg {LARGEST_PART}"] * self.is_cut
        lines += [f"resource crew {self.crew}"] * bool(self.crew)
        if self.baskets:
            lines.append(f"resource baskets {self.baskets}")
            lines.append(f"hold baskets 1 from {names[0]} to {names[-1]}")
        lines += [wait.text() for wait in self.waits]
        lines += [f"precede {a} -> {b}" for a, b in self.precedences]
        lines.append("minimize " + " then ".join(self.goals))
        columns = ["name", "kg", "time", "family", "route", "release", "due"]
        columns += ["count"] * (self.kind != "split")
        rows = [
            " ".join(str(getattr(order, column)) for column in columns)
            for order in self.orders.values()
        ]
        return "\n".join([*lines, "orders {", " ".join(columns), *rows, "}\n"])
