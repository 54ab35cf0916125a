#!/usr/bin/env python3
"""Solves made-up shops of other shapes than the benchmark sets have, under three seeds.

    shapes.py [OPTIONS]       options go to `batchwright solve`
    shapes.py --write FOLDER  only writes the models
"""

import random
import sys
import tempfile
from pathlib import Path

from measure import solve

SEEDS = 3


def steel(draw: random.Random) -> str:
    """A heat must not cool between furnace, ladle and caster."""
    heats = [f"h{i} g{draw.randint(1, 4)} {draw.randint(45, 70)} {draw.randint(20, 50)}"
             f" {draw.randint(35, 55)} {150 + 24 * i + draw.randint(0, 300)}" for i in range(120)]
    return """
machine furnace { units 3; capacity orders 1; duration max(melt); uses power 40 }
machine ladle { units 2; capacity orders 1; duration max(refine); uses power 10 }
machine caster { units 2; capacity orders 1; duration max(cast); separate grade
                 changeover grade { * -> * 40 } }
flow furnace -> ladle -> caster
wait furnace -> ladle at least 5; wait furnace -> ladle at most 15; wait ladle -> caster at most 10
resource power 130; resource ladles 7; hold ladles 1
minimize total_tardiness
orders { name grade melt refine cast due
""" + "\n".join(heats) + "}"


def bakery(draw: random.Random) -> str:
    """Dough must proof long enough, and not too long."""
    doughs = [draw.randrange(5) for _ in range(200)]
    loaves = [f"b{i} d{dough} {draw.randint(5, 30)} {draw.randint(2, 9)} {40 + 10 * dough}"
              f" {20 + 5 * dough} {130 + 3 * i + draw.randint(0, 120)}"
              for i, dough in enumerate(doughs)]
    return """
machine mixer { units 2; capacity kg 20 to 90; duration 15; separate dough
                changeover dough { * -> * 5 } }
machine bench { units 2; capacity orders 1; duration max(shape) }
machine proofer { units 6; capacity kg 90; duration max(proof); separate dough }
machine oven { units 3; capacity kg 90; duration max(bake); separate dough }
flow mixer -> bench -> proofer -> oven
wait mixer -> bench at most 30; wait bench -> proofer at most 20; wait proofer -> oven at most 10
minimize total_tardiness
orders { name dough kg shape proof bake due
""" + "\n".join(loaves) + "}"


def wafers(draw: random.Random) -> str:
    """Each lot passes four machines eight times, and must reach the furnace while clean."""
    lots = [f"w{i} r{draw.randint(1, 2)} {draw.randint(15, 35)} {draw.randint(10, 30)} {80 * i}"
            f" {80 * i + draw.randint(2100, 2800)}" for i in range(60)]
    return """
machine clean { units 2; capacity orders 2; duration 20 }
machine furnace { units 4; capacity orders 5; duration 160; separate recipe }
machine litho { units 3; capacity orders 1; duration max(expose) }
machine etch { units 3; capacity orders 1; duration max(etching) }
flow by recipe { r1: ROUTE; r2: ROUTE }
wait clean -> furnace at most 45
minimize total_tardiness
orders { name recipe expose etching release due
""".replace("ROUTE", " -> ".join(["clean -> furnace -> litho -> etch"] * 8)) + "\n".join(lots) + "}"


def write_models(folder: Path) -> list[Path]:
    models = []
    for shape in (steel, bakery, wafers):
        models.append(folder / f"{shape.__name__}.bsm")
        models[-1].write_text(shape(random.Random(1)))
    return models


def main() -> None:
    if sys.argv[1:2] == ["--write"]:
        write_models(Path(sys.argv[2]))
        return
    with tempfile.TemporaryDirectory() as folder:
        for model in write_models(Path(folder)):
            values = [solve(model, ["--seed", str(seed + 1), *sys.argv[1:]]).value
                      for seed in range(SEEDS)]
            print(f"{model.stem}: {', '.join(map(str, values))}", flush=True)


if __name__ == "__main__":
    main()
