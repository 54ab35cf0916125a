"""What the library finds wrong, as data and as exceptions."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Diagnostic:
    """Lines and columns count from 1, and are 0 where there is no place.

    In a table that was given as data, the header is line 1, and `column` counts cells. `row` is
    then the cell's label in the DataFrame or its index in the list, and `header` its column.
    """

    message: str
    hint: str | None = None
    file: str | None = None
    line: int = 0
    column: int = 0
    code: int = 0
    is_error: bool = True
    row: Hashable = None
    header: str | None = None

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}: " if self.file else ""
        if self.header is not None:
            place = f"{self.file}: "
        return place + self.message + (f"\n  hint: {self.hint}" if self.hint else "")


class Error(Exception):
    """A call has failed. `diagnostics` are its errors."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = list(diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class ModelError(Error, ValueError):
    """A fault in the model, its tables or a plan."""


class CallError(Error, ValueError):
    """A wrong argument, or a method that does not apply."""


class ModelWarning(UserWarning):
    """Something that leaves the result right, but may not be what was meant."""
