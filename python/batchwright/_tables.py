"""Hands DataFrames and lists of dicts to the library as CSV, and finds their cells again."""

from __future__ import annotations

import bisect
import dataclasses
import datetime
import itertools
import numbers
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ._errors import Diagnostic

MIDNIGHT = datetime.time()


def is_blank(value: Any) -> bool:
    # pandas.NA is neither equal nor unequal to itself; NaN and NaT are unequal.
    if value is None or type(value).__name__ == "NAType":
        return True
    return isinstance(value, Hashable) and bool(value != value)


def plain(value: Any) -> Any:
    """NumPy's times as Python's. Its lengths of time would pass for whole numbers."""
    kind = type(value).__name__
    if kind not in ("datetime64", "timedelta64"):
        return value
    is_day = str(value.dtype) == "datetime64[D]"
    return (value if is_day else value.astype(f"{kind}[us]")).item()


def number_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    # In a file, 1.234 could mean a thousand and more.
    return text + "0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text


def value_text(given: object) -> str:
    value = plain(given)
    if is_blank(value):
        return ""
    if isinstance(value, numbers.Integral) or type(value).__name__ in ("bool", "bool_"):
        return str(int(value))
    if isinstance(value, numbers.Rational):
        return number_text(float(value))
    if isinstance(value, numbers.Number):
        return number_text(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds")
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():.15g} s"
    return str(value)


def quoted(text: str) -> str:
    return '"' + re.sub(r"\r\n?", "\n", text).replace('"', '""') + '"'


def is_midnight(value: Any) -> bool:
    """With a zone, it is a moment."""
    return isinstance(value, datetime.datetime) and (value.time(), value.tzinfo) == (MIDNIGHT, None)


def as_days(column: list[Any]) -> list[Any]:
    """pandas has no type for a day. Like its own files, we take a column of midnights for days."""
    values = [None if is_blank(value) else plain(value) for value in column]
    if all(value is None or is_midnight(value) for value in values):
        return [value and value.date() for value in values]
    return values


def columns_of(table: Any) -> tuple[list[Hashable], list[tuple[str, list[Any]]]]:
    """The rows' labels, and each column's header and values."""
    if hasattr(table, "iloc"):
        labels = list(table.index)
        named = [name for name in table.index.names if name and name not in table.columns]
        frame = table.reset_index(named) if named else table
        return labels, [
            (str(header), list(frame.iloc[:, at].array)) for at, header in enumerate(frame.columns)
        ]
    rows = list(table) if isinstance(table, Iterable) else [table]
    if not all(isinstance(row, Mapping) for row in rows):
        raise TypeError("a table is a DataFrame, a list of dicts, or the path of a file")
    headers = dict.fromkeys(header for row in rows for header in row)
    return list(range(len(rows))), [
        (str(header), [row.get(header) for row in rows]) for header in headers
    ]


class Table:
    def __init__(self, table: Any, has_days: bool = False) -> None:
        self.labels, columns = columns_of(table)
        self.headers = [header for header, _ in columns]
        cells = [
            [quoted(header), *(quoted(value_text(v)) for v in (as_days(own) if has_days else own))]
            for header, own in columns
        ]
        self.rows: list[Sequence[str]] = list(zip(*cells))
        self.csv = "".join(",".join(row) + "\n" for row in self.rows).encode(errors="replace")

    def cell_at(self, line: int, column: int) -> tuple[int, int]:
        """The indices of the row, where the header is 0, and of the column."""
        heights = (1 + sum(cell.count("\n") for cell in row) for row in self.rows)
        first_lines = [1, *(1 + lines for lines in itertools.accumulate(heights))]
        row = min(bisect.bisect(first_lines, line), len(self.rows)) - 1
        lines_before = ",".join(self.rows[row]).split("\n")[: line - first_lines[row]]
        offset = sum(len(text) + 1 for text in lines_before) + column - 1
        ends = list(itertools.accumulate(len(cell) + 1 for cell in self.rows[row]))
        return row, min(bisect.bisect(ends, offset), len(ends) - 1)

    def placed(self, found: Diagnostic) -> Diagnostic:
        if not self.rows:
            return found
        row, column = self.cell_at(found.line, found.column)
        found = dataclasses.replace(found, line=row + 1, column=column + 1)
        if row == 0:
            return found
        label, header = self.labels[row - 1], self.headers[column]
        message = f"row {label}, column `{header}`: {found.message}"
        return dataclasses.replace(found, message=message, row=label, header=header)
