"""What really happens: plans are run, loads are late or fail, units break, and the book changes."""

from dataclasses import replace
from itertools import count

from .judge import batches_of
from .shop import LARGEST_PART
from .state import Lot, State


class Floor:
    """With a table, a batch that cannot start on time starts when it can. Without, it is left."""

    def __init__(self, shop, has_table):
        self.shop = shop
        self.random = shop.random
        self.has_table = has_table
        self.now = 0
        self.state = State(shop)
        self.events = []
        for order in shop.orders.values():
            self.lay_out(order)

    def lay_out(self, order):
        """Gives the order the lots that the book asks for, around those that have begun."""
        state = self.state
        state.lots = [lot for lot in state.lots if lot.name != order.name or lot.has_begun]
        largest = 1 if self.shop.kind == "split" else LARGEST_PART
        for copy in range(1, order.count + 1):
            begun = [lot for lot in state.lots if (lot.name, lot.copy) == (order.name, copy)]
            left = order.kg - sum(lot.kg for lot in begun)
            taken = {lot.part for lot in begun}
            parts = (part for part in count(1) if part not in taken)
            while left > 0:
                part = 1 if self.shop.kind == "split" else next(parts)
                state.lots.append(Lot(order.name, copy, part, min(left, largest)))
                left -= largest

    def set_end(self, load, end):
        load.end = end
        self.state.lots = [
            replace(lot, ready=end) if lot.loads and lot.loads[-1] is load else lot
            for lot in self.state.lots
        ]

    def fail(self, load, time, may_redo):
        self.events.append("fail")
        self.set_end(load, time)
        load.state, load.true_end = "failed", time
        steps = {lot.step for lot in load.lots}
        if may_redo and min(steps) > 0 and self.random.random() < 0.4:
            self.events.append("redo")
            load.redo = self.random.randrange(min(steps))
        back = -1 if load.redo is None else load.redo
        self.state.lots = [
            replace(lot, loads=lot.loads[:back]) if load in lot.loads else lot
            for lot in self.state.lots
        ]

    def break_unit(self, until):
        """Returns the unit and the moment. It stays broken past `until`."""
        machine = self.random.choice(list(self.shop.machines.values()))
        unit = self.random.randint(1, machine.units)
        opens = self.random.randint(self.now + 1, until)
        closes = until + self.random.randint(1, 9)
        if machine.is_pausable or any(
            a <= closes and opens <= b for a, b in machine.closures(unit)
        ):
            return None
        self.events.append("break")
        machine.closed.append((opens, closes, unit))
        return machine.name, unit, opens

    def meet_fate(self, load, until, breakdown):
        """For a load that has just started, or was running at the last replan."""
        self.set_end(load, load.true_end)
        if breakdown and breakdown[:2] == (load.machine, load.unit) and load.end > breakdown[2]:
            self.fail(load, breakdown[2], False)
        elif load.end <= until and self.random.random() < 0.12:
            self.fail(load, self.random.randint(max(self.now, load.start + 1), load.end), True)
        else:
            load.state = "done" if load.end <= until else "running"

    def start_load(self, batch, places, start, breakdown):
        """Returns None if the unit is closed."""
        state = self.state
        machine = self.shop.machines[batch["machine"]]
        load = state.load_of(machine.name, batch["unit"], start, places)
        is_doomed = (
            breakdown and breakdown[:2] == (machine.name, load.unit) and start < breakdown[2]
        )
        sound = replace(machine, closed=machine.closed[:-1]) if is_doomed else machine
        load.end = sound.end_of(load.unit, start, state.length_of(load))
        if load.end is None or (self.has_table and state.lacks_resources(load)):
            return None
        delay = self.random.choice([0, 0, 0, 1, 2, 5])
        load.true_end = sound.end_of(load.unit, start, state.length_of(load) + delay) or load.end
        self.events += ["late"] * (load.true_end > load.end)
        load.items = batch["orders"]
        state.run(load, places)
        return load

    def may_start(self, batch, places, time):
        state = self.state
        if self.has_table:
            return time >= state.earliest(batch["machine"], batch["unit"], places)
        last = state.last_on(batch["machine"], batch["unit"])
        is_free = not last or state.freed_at(last) <= time
        return time == batch["start"] and is_free and state.arrival(places) <= time

    def advance(self, plan, until):
        breakdown = self.break_unit(until) if self.random.random() < 0.25 else None
        for load in [load for load in self.state.loads if load.state == "running"]:
            self.meet_fate(load, until, breakdown)
        waiting = [batch for batch in batches_of(plan) if "state" not in batch]
        for time in range(self.now, until):
            for batch in [batch for batch in waiting if batch["start"] <= time]:
                places = self.state.pick(batch["machine"], batch["orders"])
                if not places or not self.may_start(batch, places, time):
                    continue
                load = self.start_load(batch, places, time, breakdown)
                if load:
                    waiting.remove(batch)
                    self.meet_fate(load, until, breakdown)
        self.now = until
        self.guess_ends()

    def guess_ends(self):
        """The office knows when a running load will end only if the floor tells it."""
        for load in self.state.loads:
            if load.state != "running":
                continue
            load.is_end_told = (
                not self.has_table
                or self.random.random() < 0.4
                or any(lot.name not in self.shop.orders for lot in load.lots)
            )
            if not load.is_end_told:
                machine = self.shop.machines[load.machine]
                usual = machine.end_of(load.unit, load.start, self.state.length_of(load))
                self.set_end(load, max(self.now, usual))

    def lots_of(self, order):
        return [lot for lot in self.state.lots if lot.name == order.name]

    def drop(self, order):
        self.shop.remove_order(order.name)
        self.state.lots = [lot for lot in self.state.lots if lot.name != order.name]

    def may_ship(self, order):
        lots = self.lots_of(order)
        is_known = all(
            load.state != "running" or load.is_end_told for lot in lots for load in lot.loads
        )
        is_gone = all(lot.ready <= self.now for lot in lots) or not self.shop.baskets
        return is_known and is_gone and all(map(self.state.is_finished, lots))

    def grow(self, order):
        has_begun = any(lot.has_begun for lot in self.lots_of(order))
        if self.shop.kind == "split" or self.shop.is_cut:
            order.kg += self.random.randint(1, 3)
        elif not has_begun and order.kg < LARGEST_PART:
            order.kg += 1
        else:
            order.count += 1
        self.events.append("grow")
        self.lay_out(order)

    def change_book(self):
        random = self.random
        for order in list(self.shop.orders.values()):
            # Without a table, only its `precede` tells that an order was held up by another.
            may_leave = self.has_table or not any(
                order.name in pair for pair in self.shop.precedences
            )
            has_begun = any(lot.has_begun for lot in self.lots_of(order))
            if may_leave and self.may_ship(order) and random.random() < 0.6:
                self.events.append("ship")
                self.drop(order)
            elif random.random() < 0.06:
                self.grow(order)
            elif may_leave and not has_begun and random.random() < 0.1:
                self.events.append("rename")
                self.drop(order)
                order.name = self.shop.new_name()
                self.shop.orders[order.name] = order
                self.lay_out(order)
        room = 3 if self.shop.is_tiny else 10
        if not self.shop.orders or (self.state.steps_left() <= room and random.random() < 0.8):
            self.events.append("add")
            self.lay_out(self.shop.add_order(self.now))
