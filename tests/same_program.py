"""Compares the program that we make of a MathProg model with the one that glpsol makes."""

import math
import re
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional, Union

File = Union[str, Path]
MOST_SHOWN = 10


@dataclass
class Column:
    lower: float = 0
    upper: float = math.inf
    is_integer: bool = False
    cost: float = 0
    factors: dict[int, float] = field(default_factory=dict)  # by row

    def numbers(self) -> list[float]:
        entries = [number for entry in sorted(self.factors.items()) for number in entry]
        return [*entries, self.cost, self.lower, self.upper, self.is_integer]


@dataclass
class Row:
    name: str
    sense: str
    right_side: float = 0


@dataclass
class Program:
    """Minimised, with no ranges and no free rows."""

    rows: list[Row] = field(default_factory=list)
    columns: dict[str, Column] = field(default_factory=dict)
    constant: float = 0


def read_mps(text: str) -> Program:
    program = Program()
    numbers: dict[str, int] = {}
    section, is_integer = "", False
    for line in text.splitlines():
        words = line.split()
        if not line.startswith(" "):
            section = section if line.startswith("*") else words[0]
        elif section == "ROWS" and words[0] != "N":
            assert words[1] not in numbers, f"two rows are named {words[1]}"
            numbers[words[1]] = len(program.rows)
            program.rows.append(Row(words[1], words[0]))
        elif section == "COLUMNS" and words[1] == "'MARKER'":
            is_integer = words[2] == "'INTORG'"
        elif section == "COLUMNS" and words[1] == "objective":
            assert words[0] not in program.columns, f"two columns are named {words[0]}"
            program.columns[words[0]] = Column(is_integer=is_integer, cost=float(words[2]))
        elif section == "COLUMNS":
            program.columns[words[0]].factors[numbers[words[1]]] = float(words[2])
        elif section == "RHS":
            program.rows[numbers[words[1]]].right_side = float(words[2])
        elif section == "BOUNDS" and words[0] == "UP":
            program.columns[words[2]].upper = float(words[3])
        elif section == "BOUNDS" and words[0] != "PL":
            program.columns[words[2]].lower = float(words[3]) if words[3:] else -math.inf
    if ": carries the objective's constant" in text:
        program.constant = program.columns.popitem()[1].cost
    return program


def bounds_of(kind: str, *words: str) -> tuple[float, float]:
    numbers = [
        float(word) if abs(float(word)) < 1e308 else float(word) * math.inf for word in words
    ]
    lower = numbers[0] if kind in "lds" else -math.inf
    return lower, numbers[-1] if kind in "uds" else math.inf


def rows_of(name: str, lower: float, upper: float) -> list[Row]:
    if lower == upper:
        return [Row(name, "E", lower)]
    sides = [Row(name, "G", lower), Row(name, "L", upper)]
    return [row for row in sides if math.isfinite(row.right_side)]


def column_of(words: list[str], is_mip: bool) -> Column:
    if not words or (is_mip and words[0] == "b"):
        return Column(0, 1, True) if is_mip else Column()
    lower, upper = bounds_of(*words[is_mip:])
    if is_mip and words[0] == "i":
        lower = math.ceil(lower - 1e-9) if math.isfinite(lower) else lower
        upper = math.floor(upper + 1e-9) if math.isfinite(upper) else upper
    return Column(lower, upper, is_mip and words[0] == "i")


def read_glpk(text: str) -> Program:
    """Reads GLPK's own format, which keeps every name and digit."""
    lines = [line.split(" ") for line in text.splitlines()]
    _, kind, direction, row_count, column_count, _ = lines[0]
    details = {(words[0], int(words[1])): words[2:] for words in lines if words[0] in "ij"}
    names = {(w[1], int(w[2])): " ".join(w[3:]) for w in lines if w[0] == "n" and w[1] in "ij"}
    program = Program()
    starts = [0]
    for i in range(1, int(row_count) + 1):
        program.rows += rows_of(names["i", i], *bounds_of(*details.get(("i", i), ["s", "0"])))
        starts.append(len(program.rows))
    for j in range(1, int(column_count) + 1):
        program.columns[names["j", j]] = column_of(details.get(("j", j), []), kind == "mip")
    sign = -1 if direction == "max" else 1
    for i, j, value in ((int(w[1]), int(w[2]), float(w[3])) for w in lines if w[0] == "a"):
        if j == 0:
            program.constant = sign * value
        elif i == 0:
            program.columns[names["j", j]].cost = sign * value
        elif abs(value) > 1e-15:
            rows = range(starts[i - 1], starts[i])
            program.columns[names["j", j]].factors.update(dict.fromkeys(rows, value))
    return program


def our_name(name: str, changes: dict[str, str]) -> str:
    family, _, rest = name.partition("[")
    parts = [quoted or bare for quoted, bare in re.findall(r"'((?:[^']|'')*)'|([^,\]]+)", rest)]
    return "_".join(changes.get(part, part) for part in [family, *parts])


def are_close(ours: list[float], theirs: list[float]) -> bool:
    return len(ours) == len(theirs) and all(
        math.isclose(a, b, rel_tol=1e-12, abs_tol=1e-12) for a, b in zip(ours, theirs)
    )


def compare(ours: Program, theirs: Program, changes: dict[str, str]) -> list[str]:
    """Rows are paired in order, and columns by name. Where names fail, they pair by content."""
    found = [
        f"{what}: {len(mine)}, but glpsol has {len(other)}"
        for what, mine, other in (
            ("rows", ours.rows, theirs.rows),
            ("columns", ours.columns, theirs.columns),
        )
        if len(mine) != len(other)
    ]
    if not are_close([ours.constant], [theirs.constant]):
        found.append(f"constant: {ours.constant}, but glpsol has {theirs.constant}")
    for row, other in zip(ours.rows, theirs.rows):
        if row.sense != other.sense or not are_close([row.right_side], [other.right_side]):
            found.append(f"{row}, but glpsol has {other}")
    unpaired = dict(ours.columns)
    pairs, strays = [], []
    for name, column in theirs.columns.items():
        mine = unpaired.get(our_name(name, changes))
        if mine and are_close(mine.numbers(), column.numbers()):
            del unpaired[our_name(name, changes)]
        elif mine and not changes:
            pairs.append((name, unpaired.pop(our_name(name, changes)), column))
        else:
            strays.append((name, column))
    strays.sort(key=lambda stray: stray[1].numbers())
    for mine, (name, column) in zip(sorted(unpaired.values(), key=Column.numbers), strays):
        if not changes or not are_close(mine.numbers(), column.numbers()):
            pairs.append((name, mine, column))
    return found + [f"{name}: {mine}, but glpsol has {other}" for name, mine, other in pairs]


def differences(program: File, model_path: File, data_path: Optional[File] = None) -> list[str]:
    """The first few ways in which rows, columns or coefficients differ; none if they agree."""
    files = [str(Path(path).resolve()) for path in (model_path, data_path) if path]
    ours = subprocess.run(
        [str(program), "emit", *files, "--format", "mps"], capture_output=True, encoding="utf-8"
    )
    if ours.returncode != 0:
        return [f"we refuse it: {ours.stderr}"]
    with tempfile.TemporaryDirectory() as folder:
        inputs = [word for pair in zip(("-m", "-d"), files) for word in pair]
        command = ["glpsol", "--check", *inputs, "--wglp", "program.glp"]
        peer = subprocess.run(command, cwd=folder, capture_output=True, errors="replace")
        if peer.returncode != 0:
            return [f"glpsol refuses it: {peer.stdout[-500:]}"]
        theirs = read_glpk((Path(folder) / "program.glp").read_text(errors="replace"))
    legend = re.findall(r"^\*   (\S+) stands for (.*)$", ours.stdout, re.MULTILINE)
    changes = {original: safe for safe, original in legend}
    return compare(read_mps(ours.stdout), theirs, changes)[:MOST_SHOWN]
