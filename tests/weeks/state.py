"""Where a shop's orders and units stand, and what may run next."""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Optional


@dataclass(frozen=True)
class Lot:
    """What travels by itself: a copy, a part or, of a split order, a kilogram."""

    name: str
    copy: int
    part: int
    kg: int
    loads: tuple = ()  # that have done its steps so far
    ready: int = 0  # a failed load may have held it for longer
    has_begun: bool = False

    @property
    def step(self):
        return len(self.loads)


@dataclass(eq=False)
class Load:
    machine: str
    unit: int
    start: int
    end: int  # as far as anyone can know
    lots: list  # as they were before it
    family: str
    state: str = "planned"
    true_end: int = 0
    is_end_told: bool = False
    redo: Optional[int] = None
    items: list = field(default_factory=list)  # as the plan has them

    def leaves_at_step(self, lot):
        """Whether it has failed, and the lot is to have this very step again."""
        return self.state == "failed" and self.redo in (None, lot.step)


class State:
    def __init__(self, shop, lots=(), loads=()):
        self.shop = shop
        self.lots = list(lots)
        self.loads = list(loads)

    def copy(self):
        return State(self.shop, self.lots, self.loads)

    def route(self, lot):
        return self.shop.routes[self.shop.orders[lot.name].route]

    def is_finished(self, lot):
        return lot.step == len(self.route(lot))

    def steps_left(self):
        return sum(len(self.route(lot)) - lot.step for lot in self.lots)

    def waiting_for(self, machine):
        """The places of those lots in the list."""
        return [
            i
            for i, lot in enumerate(self.lots)
            if not self.is_finished(lot) and machine in self.route(lot)[lot.step]
        ]

    def pick(self, machine, items):
        """The lots that a batch's items mean, the readiest first; None if there are none."""
        choices = [self.pick_among(self.waiting_for(machine), items)]
        if self.shop.keeps_batches() and machine != "a":
            choices = [
                self.pick_among(group, items)
                for group in self.groups(machine)
                if len(group) == sum(item["count"] for item in items)
            ]
        choices = [places for places in choices if places]
        return min(choices, key=self.arrival, default=None)

    def pick_among(self, places, items):
        picked = []
        for item in items:
            fitting = [i for i in places if i not in picked and is_meant(self.lots[i], item)]
            if len(fitting) < item["count"]:
                return None
            picked += sorted(fitting, key=lambda i: self.lots[i].ready)[: item["count"]]
        return picked

    def groups(self, machine):
        groups = {}
        for i in self.waiting_for(machine):
            groups.setdefault(self.lots[i].loads[-1], []).append(i)
        return list(groups.values())

    def fits(self, machine, places):
        own = self.shop.machines[machine]
        families = {self.shop.orders[self.lots[i].name].family for i in places}
        is_pure = len(families) == 1 or not own.changeovers
        return is_pure and sum(self.lots[i].kg for i in places) <= own.capacity

    def arrival(self, places):
        """When the lots are all there, and those that must precede them are complete."""
        time = 0
        for lot in (self.lots[i] for i in places):
            time = max(time, lot.ready)
            for before, after in self.shop.precedences:
                if after == lot.name and lot.step == 0:
                    time = max(
                        time,
                        *(
                            other.ready if self.is_finished(other) else float("inf")
                            for other in self.lots
                            if other.name == before
                        )
                    )
        return time

    def last_on(self, machine, unit):
        own = [load for load in self.loads if (load.machine, load.unit) == (machine, unit)]
        return max(own, key=lambda load: (load.start, load.end), default=None)

    def waits_of(self, lot, machine):
        """Those that end on this machine, each with the load after which it began."""
        return [
            (wait, lot.loads[-wait.steps])
            for wait in self.shop.waits
            if lot.step >= wait.steps
            and (wait.after, wait.before) == (lot.loads[-wait.steps].machine, machine)
        ]

    def freed_at(self, load):
        """Infinite while one of its lots still stands in a unit that blocks."""
        blocking = self.shop.machines[load.machine].blocking
        if not blocking or load.state == "failed" or load.machine == max(self.shop.machines):
            return load.end
        until_emptied = "emptied" in blocking
        drawn = {}
        for after in reversed(self.loads):
            for lot in (lot for lot in after.lots if lot.loads and lot.loads[-1] is load):
                key = lot.name, lot.copy, lot.part
                is_given_up = lot.name not in self.shop.orders and key not in drawn
                if is_given_up or not (until_emptied and after.leaves_at_step(lot)):
                    drawn[key] = after.end if until_emptied else after.start
        return max(drawn.values()) if len(drawn) == len(load.lots) else float("inf")

    def earliest(self, machine, unit, places):
        time = self.arrival(places)
        for lot in (self.lots[i] for i in places):
            if lot.step == 0:
                time = max(time, self.shop.orders[lot.name].release)
            for wait, since in self.waits_of(lot, machine):
                time = max(time, 0 if wait.is_longest else since.end + wait.length)
        last = self.last_on(machine, unit)
        if last:
            family = self.shop.orders[self.lots[places[0]].name].family
            own = self.shop.machines[machine]
            gap = max(own.cleanup, own.changeovers.get((last.family, family), 0))
            time = max(time, self.freed_at(last) + gap)
        return time

    def load_of(self, machine, unit, start, places):
        """Its end is None if the hours forbid it."""
        lots = [self.lots[i] for i in places]
        load = Load(machine, unit, start, 0, lots, self.shop.orders[lots[0].name].family)
        load.end = self.shop.machines[machine].end_of(unit, start, self.length_of(load))
        return load

    def length_of(self, load):
        times = [self.shop.orders[lot.name].time for lot in load.lots]
        return self.shop.machines[load.machine].length(times)

    def overwaits(self, load):
        """The time over the longest waits that began in the past, and over the others."""
        over = Counter()
        for lot in load.lots:
            for wait, since in self.waits_of(lot, load.machine):
                if wait.is_longest:
                    excess = load.start - since.end - wait.length
                    over[since.state == "planned"] += max(0, excess)
        return over[False], over[True]

    def lacks_resources(self, load):
        """Loads are added in the order of their starts, so only this one's can pass a limit."""
        shop = self.shop
        at_work = [other for other in self.loads if other.start <= load.start < other.end]
        if shop.machines[load.machine].uses_crew:
            if sum(shop.machines[other.machine].uses_crew for other in at_work) >= shop.crew:
                return True
        if not shop.baskets or load.machine != "a":
            return False
        held = sum(
            lot.step > 0 and (not self.is_finished(lot) or lot.ready > load.start)
            for lot in self.lots
        )
        return held + len(load.lots) > shop.baskets

    def run(self, load, places):
        self.loads.append(load)
        for i in places:
            lot = self.lots[i]
            self.lots[i] = replace(lot, loads=lot.loads + (load,), ready=load.end, has_begun=True)

    def values(self):
        """Of the goals, with each lot complete when it is ready."""
        ends = {}
        for lot in self.lots:
            ends[lot.name, lot.copy] = max(ends.get((lot.name, lot.copy), 0), lot.ready)
        late = [max(0, end - self.shop.orders[name].due) for (name, _), end in ends.items()]
        values = {
            "makespan": max(ends.values()),
            "total_completion": sum(ends.values()),
            "total_tardiness": sum(late),
            "max_tardiness": max(late),
            "late_orders": sum(time > 0 for time in late),
        }
        return [values[goal] for goal in self.shop.goals]


def is_meant(lot, item):
    return (
        lot.name == item["name"]
        and item.get("step", lot.step + 1) == lot.step + 1
        and item.get("copy", lot.copy) == lot.copy
        and item.get("part", lot.part) == lot.part
    )
