"""The result of a solve, or of checking a plan."""

from __future__ import annotations

import html
import json
import threading
from collections.abc import Iterable
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any, Optional, SupportsIndex, overload

from ._output import PathName, format_of, replace_file
from ._session import Session

FORMATS = {".txt": "text", ".json": "json", ".csv": "csv", ".svg": "svg", ".html": "html",
           ".htm": "html", ".xlsx": "xlsx"}
DATE_COLUMNS = ("start_date", "end_date", "now")


class Figures(list[Optional[float]]):
    """A number or None for each objective, by its position or by its name."""

    def __init__(self, names: Iterable[str], figures: Iterable[float | None]) -> None:
        super().__init__(figures)
        self.names = list(names)

    @overload
    def __getitem__(self, key: SupportsIndex | str) -> float | None: ...

    @overload
    def __getitem__(self, key: slice) -> list[float | None]: ...

    def __getitem__(self, key: SupportsIndex | slice | str) -> Any:
        if isinstance(key, str):
            return dict(zip(self.names, self))[key]
        return super().__getitem__(key)


class Plan:
    """`status` is "optimal", "feasible", "infeasible", "unknown" or, after a check, "broken"."""

    def __init__(self, session: Session, inputs: list[Path]) -> None:
        self._session = session
        self._inputs = inputs
        self._lock = threading.Lock()
        self.status: str = session.status or "unknown"
        self.warnings = list(session.warnings)
        names, values, bounds = zip(*session.objectives())
        self.values = Figures(names, values)
        self.bounds = Figures(names, bounds)

    def __repr__(self) -> str:
        goals = [f"{name}={value}" for name, value in zip(self.values.names, self.values)]
        return f"<Plan {' '.join([self.status, *goals])}>"

    def __reduce__(self) -> Any:
        raise TypeError("a Plan holds a session; pass on its `data`, which start= also takes")

    @property
    def exists(self) -> bool:
        return self.status not in ("infeasible", "unknown")

    def render(self, format: str = "text", **options: object) -> bytes:
        """Takes `machine`, `day`, `by` and `decimal_comma`, as `batchwright show` does."""
        with self._lock:
            earlier = dict(self._session.options)
            try:
                self._session.set_all(options)
                return self._session.write(format)
            finally:
                self._session.set_all({name: earlier.get(name, False) for name in options})

    def __str__(self) -> str:
        return self.render().decode()

    def write(self, path: PathName, format: str | None = None, **options: object) -> None:
        content = self.render(format or format_of(path, FORMATS), to_file=True, **options)
        replace_file(path, content, self._inputs)

    @cached_property
    def data(self) -> dict[str, Any]:
        """All that the JSON format has."""
        data: dict[str, Any] = json.loads(self.render("json"))
        return data

    @property
    def conflict(self) -> list[dict[str, Any]]:
        """If no plan exists: lines that cannot all hold, each with `file`, `line` and `text`."""
        return list(self.data.get("conflict", []))

    @property
    def broken(self) -> list[str]:
        """The rules that a checked plan breaks."""
        return list(self.data.get("broken", []))

    def rows(self) -> list[dict[str, Any]]:
        """A CSV plan's rows: one for each order in each batch."""
        rows: list[dict[str, Any]] = json.loads(self.render("rows"))["rows"]
        for row in rows:
            for key in DATE_COLUMNS:
                if isinstance(row.get(key), str):
                    row[key] = datetime.fromisoformat(row[key])
        return rows

    def to_frame(self) -> Any:
        """The same as a pandas DataFrame."""
        import pandas  # type: ignore[import]

        return pandas.DataFrame(self.rows())

    def why(self, order: object) -> dict[str, Any]:
        """The order's `steps`, and what each has waited for."""
        with self._lock:
            answer: dict[str, Any] = json.loads(self._session.report("why", str(order), "json"))
        return answer

    def _repr_html_(self) -> str:
        if not self.exists:
            return f"<pre>{html.escape(str(self))}</pre>"
        chart = self.render("svg").decode()
        return f"<p>{html.escape(repr(self)[1:-1])}</p>\n{chart[chart.index('<svg'):]}"
