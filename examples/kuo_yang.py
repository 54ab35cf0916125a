"""One class of Kuo and Yang's experiment: how far the optimum lies above their LP bound.

    python kuo_yang.py [PICTURE]

It needs pandas and Matplotlib.
"""

import sys

import pandas  # type: ignore[import]

import batchwright


def trial(orders: int, seed: int) -> dict[str, float]:
    model = batchwright.generate("lots", orders=orders, capacity=15, largest=10, seed=seed)
    plan = model.solve()
    optimum = plan.values[0]
    assert plan.status == "optimal" and optimum is not None
    bound = model.relax(formulation="textbook").lp_bound
    return {"orders": orders, "per cent": 100 * (optimum - bound) / bound}


trials = pandas.DataFrame(trial(orders, seed) for orders in (20, 40, 60) for seed in range(1, 31))
print(trials.groupby("orders")["per cent"].agg(["mean", "max"]).round(1))
axes = trials.boxplot("per cent", by="orders", ylabel="optimum over the LP bound, in per cent")
axes.set_title("Lots of 15, sizes from 1 to 10, 30 models each")
axes.figure.suptitle("")
axes.figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "kuo-yang.png")
