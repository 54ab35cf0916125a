"""The Oven Scheduling Problem's MiniZinc data files, as models."""

import re

from layouts import table

ORDER_COLUMNS = {"size": "size", "time": "min_time", "longest": "max_time",
                 "release": "earliest_start", "due": "latest_end"}
GOALS = {"late_orders": "finished_toolate", "busy_time": "total_runtime",
         "cost": "total_setupcosts"}

# Each name's rows: those of a matrix, the sets of a list, or the one row of anything else.
Data = dict[str, list[list[int]]]


def read_data(text: str) -> Data:
    data = {}
    for name, value in re.findall(r"(\w+)\s*=([^;]*);", text):
        rows = [[int(number) for number in re.findall(r"\d+", row)]
                for row in re.split(r"[|}]", value)]
        data[name] = [row for row in rows if row]
    return data


def machine(data: Data, index: int) -> list[str]:
    # The files pad each machine's list with empty shifts.
    shifts = [f"{start} to {end}"
              for start, end in zip(data["m_a_s"][index], data["m_a_e"][index]) if start < end]
    families = range(data["a"][0][0])
    changes = [f"    f{first + 1} -> f{second + 1} {data['setup_times'][first][second]}"
               f" cost {data['setup_costs'][first][second]}"
               for first in families for second in families]
    return [f"machine m{index + 1} {{",
            f"  capacity size {data['max_cap'][0][index]}; duration max(time); separate family",
            f"  open {', '.join(shifts)}", "  overlap time to longest",
            "  changeover family, attended {", *changes, "  }",
            f"  initial family f{data['initState'][0][index]}", "}"]


def ovens(text: str) -> list[str]:
    data = read_data(text)
    if any(data["min_cap"][0]) or data["mult_factor_total_setuptimes"][0][0]:
        raise ValueError("minimum loads and a price on setup times are not converted")
    steps = [[f"o{order}", "|".join(f"m{number}" for number in sorted(eligible))]
             for order, eligible in enumerate(data["eligible_machine"], 1)]
    orders = [[f"o{order + 1}", f"f{family}",
               *(str(data[name][0][order]) for name in ORDER_COLUMNS.values())]
              for order, family in enumerate(data["attribute"][0])]
    weights = {goal: data[f"mult_factor_{name}"][0][0] for goal, name in GOALS.items()}
    terms = [f"{weight} * {goal}" for goal, weight in weights.items() if weight]
    return [*(line for index in range(data["m"][0][0]) for line in machine(data, index)),
            *table("steps by name", "name machine", steps),
            *table("orders", " ".join(["name", "family", *ORDER_COLUMNS]), orders),
            f"minimize {' + '.join(terms)}"]
