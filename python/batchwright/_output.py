"""Writes results to files as the program does: whole or not at all, and never over an input."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Union

from ._errors import CallError, Diagnostic

PathName = Union[str, "os.PathLike[str]"]


def format_of(path: PathName, formats: Mapping[str, str]) -> str:
    extension = Path(path).suffix.lower()
    if extension not in formats:
        known = ", ".join(formats)
        raise CallError([Diagnostic(f"`{path}` ends in none of {known}", "give format=")])
    return formats[extension]


def replace_file(path: PathName, content: bytes, inputs: Iterable[Path]) -> None:
    target = Path(os.path.realpath(path))
    if target.exists() and any(own.exists() and target.samefile(own) for own in inputs):
        raise CallError([Diagnostic(f"`{path}` is an input", "choose another name")])
    if target.exists() and not target.is_file():
        target.write_bytes(content)
        return
    fresh = target.with_name(f".batchwright-{secrets.token_hex(8)}")
    try:
        with open(fresh, "xb") as file:
            if target.exists():
                shutil.copymode(target, fresh)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        fresh.replace(target)
    finally:
        fresh.unlink(missing_ok=True)
