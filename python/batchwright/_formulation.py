"""A model's mixed-integer program, and its linear relaxation."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from pathlib import Path

from ._output import PathName, format_of, replace_file
from ._session import Session

FORMATS = {".lp": "lp", ".mps": "mps", ".mod": "gmpl", ".gmpl": "gmpl", ".dat": "dat",
           ".tex": "latex", ".md": "markdown"}


@dataclass(frozen=True)
class Relaxation:
    formulation: str
    lp_bound: float
    variables: dict[str, float]  # those that are not 0


class Formulation:
    def __init__(self, session: Session, inputs: list[Path]) -> None:
        self._session = session
        self._inputs = inputs
        self._lock = threading.Lock()

    def text(self, format: str = "lp") -> str:
        """In any format of `batchwright emit`."""
        with self._lock:
            return self._session.report("emit", format=format).decode()

    def write(self, path: PathName, format: str | None = None) -> None:
        replace_file(path, self.text(format or format_of(path, FORMATS)).encode(), self._inputs)

    def __str__(self) -> str:
        return self.text()

    def _repr_markdown_(self) -> str:
        return self.text("markdown")
