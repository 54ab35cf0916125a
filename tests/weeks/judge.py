"""Runs a plan against what really happened, and searches all plans for a better one."""

from collections import Counter
from itertools import combinations

# How long a batch is ever held back, so as not to wait too long for its next step.
LONGEST_HOLD = 8


def insist(condition, fault, detail):
    if not condition:
        raise AssertionError(f"{fault}: {detail}")


def batches_of(plan):
    """In the order of their starts, with a count in place of a split order's amount."""
    batches = [
        dict(
            batch,
            orders=[
                dict(item, count=item.get("amount", item.get("count"))) for item in batch["orders"]
            ],
        )
        for batch in plan["batches"]
    ]
    # A batch may free a unit of an earlier machine for one that starts at the same moment.
    return sorted(batches, key=lambda batch: (batch["start"], -ord(batch["machine"])))


def check_past(state, batches):
    told = Counter()
    for batch in batches:
        for item in batch["orders"]:
            place = batch["machine"], batch["unit"], batch["start"], batch["end"]
            told[(*place, batch["state"], item["name"])] += item["count"]
    true = Counter(
        (load.machine, load.unit, load.start, load.end, load.state, lot.name)
        for load in state.loads
        for lot in load.lots
    )
    insist(told == true, "the past is not what happened", (told - true, true - told))


def run_batch(state, batch, now):
    machine, unit, start = batch["machine"], batch["unit"], batch["start"]
    places = state.pick(machine, batch["orders"])
    insist(places, "its orders are not there", batch)
    insist(state.fits(machine, places), "it does not fit", batch)
    insist(start >= max(now, state.earliest(machine, unit, places)), "it starts too soon", batch)
    load = state.load_of(machine, unit, start, places)
    insist(load.end == batch["end"], "its hours or its length are wrong", batch)
    insist(not state.lacks_resources(load), "it lacks a resource", batch)
    begun, others = state.overwaits(load)
    insist(others == 0, "its orders wait too long", batch)
    state.run(load, places)
    return begun


def check_sequence(state):
    """What is still to be planned keeps one sequence on all machines."""
    loads = {lot.loads for lot in state.lots}
    for first, second in combinations(loads, 2):
        turns = {
            a.start < b.start for a, b in zip(first, second) if a.state == b.state == "planned"
        }
        insist(len(turns) < 2, "batches overtake each other", (first, second))


def judge_plan(reality, plan, now):
    """Returns the time over the waits that have begun, and then the values of the goals."""
    state = reality.copy()
    batches = batches_of(plan)
    check_past(state, [batch for batch in batches if "state" in batch])
    overwait = sum(run_batch(state, batch, now) for batch in batches if "state" not in batch)
    insist(state.steps_left() == 0, "steps are left out", state.steps_left())
    if state.shop.kind == "permutation":
        check_sequence(state)
    values = [objective["value"] for objective in plan["objectives"]]
    insist(values == state.values(), "the values are wrong", (values, state.values()))
    insist(overwait == 0 or plan["exceptions"], "a wait is passed in silence", overwait)
    return [overwait, *values]


def possible_contents(state, machine):
    if state.shop.keeps_batches() and machine != "a":
        choices = state.groups(machine)
    else:
        waiting = state.waiting_for(machine)
        choices = [
            places for size in range(len(waiting)) for places in combinations(waiting, size + 1)
        ]
    distinct = {
        frozenset(Counter(state.lots[i] for i in places).items()): places for places in choices
    }
    return [places for places in distinct.values() if state.fits(machine, places)]


def possible_loads(state, machine, unit, places, not_before):
    start = max(not_before, state.earliest(machine, unit, places))
    if start == float("inf"):
        return
    may_hold = any(wait.is_longest and wait.after == machine for wait in state.shop.waits)
    tries = LONGEST_HOLD if may_hold else 1
    ends = [load.end for load in state.loads]
    ends += [closes for _, closes in state.shop.machines[machine].closures(unit)]
    for time in range(start, max([start, *ends]) + tries):
        load = state.load_of(machine, unit, time, places)
        if load.end is None or state.lacks_resources(load):
            continue
        if tries == 0 or state.overwaits(load)[1] > 0:
            return
        tries -= 1
        yield load


def better_plan(state, best, not_before, overwait=0):
    """The loads of a plan that beats these values, or None. No goal falls as loads are added."""
    if [overwait, *state.values()] >= best:
        return None
    if state.steps_left() == 0:
        return [load for load in state.loads if load.state == "planned"]
    for machine in state.shop.machines.values():
        for places in possible_contents(state, machine.name):
            for unit in range(1, machine.units + 1):
                for load in possible_loads(state, machine.name, unit, places, not_before):
                    after = state.copy()
                    after.run(load, places)
                    found = better_plan(
                        after, best, load.start, overwait + state.overwaits(load)[0]
                    )
                    if found is not None:
                        return found
    return None
