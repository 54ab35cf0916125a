"""The layouts of the public sets' files. Each function turns lines of numbers into a model."""

Lines = list[list[str]]

SINGLY = "capacity orders 1; duration max"


def table(statement: str, header: str, rows: Lines) -> list[str]:
    return [f"{statement} {{", f"  {header}", *(f"  {' '.join(row)}" for row in rows), "}"]


def daste(lines: Lines) -> list[str]:
    """The number of orders, the capacity, and each order's time, size, weight and due date."""
    (count,), (capacity,), *rows = lines
    return [f"machine oven {{ capacity size {capacity}; duration max(time) }}",
            *table("orders", "time size weight due", rows[: int(count)]), "minimize max_lateness"]


def taillard(lines: Lines) -> list[str]:
    """The numbers of orders and of machines, and then a line of times for each machine."""
    stages = range(1, int(lines[0][1]) + 1)
    rows = [list(times) for times in zip(*lines[1:len(stages) + 1])]
    return [*(f"machine m{stage} {{ {SINGLY}(p{stage}) }}" for stage in stages),
            f"flow {' -> '.join(f'm{stage}' for stage in stages)}, permutation",
            *table("orders", " ".join(f"p{stage}" for stage in stages), rows), "minimize makespan"]


def shop(steps: Lines) -> list[str]:
    machines = sorted({machine for _, _, machine, _ in steps})
    names = [[name] for name in dict.fromkeys(name for name, *_ in steps)]
    return [*(f"machine {machine} {{ {SINGLY}(time) }}" for machine in machines),
            *table("steps by name", "name step machine time", steps),
            *table("orders", "name", names), "minimize makespan"]


def job_shop(lines: Lines) -> list[str]:
    """After the sizes, a line for each order, with a machine and a time for each step."""
    return shop([[f"o{order}", str(step), f"m{machine}", time]
                 for order, line in enumerate(lines[1:int(lines[0][0]) + 1], 1)
                 for step, (machine, time) in enumerate(zip(line[::2], line[1::2]), 1)])


def flexible_job_shop(lines: Lines) -> list[str]:
    """The same, with the number of steps first, and each step's number of machines before them."""
    steps = []
    for order, line in enumerate(lines[1:int(lines[0][0]) + 1], 1):
        words = iter(line)
        for step in range(1, int(next(words)) + 1):
            for _ in range(int(next(words))):
                steps.append([f"o{order}", str(step), f"m{next(words)}", next(words)])
    return shop(steps)


def bin_packing(lines: Lines) -> list[str]:
    """The number of items, the capacity, and a size on each line."""
    (count,), (capacity,), *rows = lines
    return [f"machine oven {{ capacity size {capacity}; duration 1 }}",
            *table("orders", "size", rows[: int(count)]), "minimize makespan"]


def vector_packing(lines: Lines) -> list[str]:
    """The number of capacities, their limits, the number of rows, and sizes with a count."""
    _, limits, (count,), *rows = lines
    columns = [f"s{number}" for number in range(1, len(limits) + 1)]
    capacities = ", ".join(f"{column} {limit}" for column, limit in zip(columns, limits))
    items = [row[:-1] for row in rows[: int(count)] for _ in range(int(row[-1]))]
    return [f"machine van {{ capacity {capacities}; duration 1 }}",
            *table("orders", " ".join(columns), items), "minimize makespan"]


def queiroga(lines: Lines) -> list[str]:
    """The number of orders, the capacity, and five numbers for each order."""
    count, capacity, *numbers = (word for line in lines for word in line)
    rows = [numbers[5 * order:5 * order + 5] for order in range(int(count))]
    return [f"machine oven {{ capacity size {capacity}; duration max(time) }}",
            *table("orders", "time due size priority release", rows),
            "minimize total_tardiness weighted by priority"]


def weighted_tardiness(lines: Lines, count: int, instance: int) -> list[str]:
    """Instance after instance with no heading: all times, all weights, all due dates."""
    numbers = [word for line in lines for word in line][3 * count * (instance - 1):]
    rows = [[numbers[order], numbers[count + order], numbers[2 * count + order]]
            for order in range(count)]
    return [f"machine oven {{ {SINGLY}(time) }}", *table("orders", "time priority due", rows),
            "minimize total_tardiness weighted by priority"]


def hybrid_flow_shop(lines: Lines) -> list[str]:
    """The numbers of orders and of stages, each stage's units, and each order's times."""
    (count,), _, units, *rows = lines
    stages = range(1, len(units) + 1)
    return [*(f"machine m{stage} {{ {SINGLY}(p{stage}); units {units[stage - 1]} }}"
              for stage in stages),
            f"flow {' -> '.join(f'm{stage}' for stage in stages)}",
            *table("orders", " ".join(f"p{stage}" for stage in stages), rows[: int(count)]),
            "minimize makespan"]


def unrelated_machines(lines: Lines) -> list[str]:
    """The numbers of orders and of machines, and each order's times."""
    (count,), (machine_count,), *rows = lines
    machines = range(1, int(machine_count) + 1)
    return [*(f"machine m{machine} {{ {SINGLY}(p{machine}) }}" for machine in machines),
            f"flow {' | '.join(f'm{machine}' for machine in machines)}",
            *table("orders", " ".join(f"p{machine}" for machine in machines), rows[: int(count)]),
            "minimize makespan"]


def complex_job_shop(lines: Lines, goal: str) -> list[str]:
    """The three counts, and then the orders, capacities, recipes and changeovers between recipes.

    An order has its release, due date, weight, number of steps, and a recipe for each step.
    A recipe has its number of machines, and a time after each machine.
    """
    order_count, machine_count, recipe_count = map(int, lines[0])
    rest = iter(lines[1:])
    orders = [next(rest) for _ in range(order_count)]
    capacities = [next(rest)[0] for _ in range(machine_count)]
    times = [dict(zip(line[1::2], line[2::2]))
             for line in (next(rest) for _ in range(recipe_count))]
    gaps = list(rest)
    steps = [[f"o{order}", str(step), f"m{machine}", time, f"r{recipe}"]
             for order, line in enumerate(orders, 1) for step, recipe in enumerate(line[4:], 1)
             for machine, time in times[int(recipe)].items()]
    model = []
    for machine, capacity in enumerate(capacities):
        recipes = sorted({int(step[4][1:]) for step in steps if step[2] == f"m{machine}"})
        changes = [f"r{first} -> r{second} {gaps[first][second]}"
                   for first in recipes for second in recipes if gaps[first][second] != "0"]
        if recipes:
            model += [f"machine m{machine} {{",
                      f"  capacity orders {capacity}; duration max(time); separate recipe",
                      *([f"  changeover recipe {{ {'; '.join(changes)} }}"] if changes else []),
                      "}"]
    rows = [[f"o{order}", *line[:3]] for order, line in enumerate(orders, 1)]
    return [*model, *table("steps by name", "name step machine time recipe", steps),
            *table("orders", "name release due priority", rows),
            f"minimize {goal} weighted by priority"]
