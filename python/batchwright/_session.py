"""One session of the C library."""

from __future__ import annotations

import ctypes
import errno
import functools
import math
import os
import threading
import weakref
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import CallError, Diagnostic, Error, ModelError
from ._library import LIBRARY, Code, Loader, RawDiagnostic, RawObjective, Sink, Speller, Watcher
from ._tables import Table, value_text

MOST_FILE_BYTES = 200_000_000
REPEATED_OPTIONS = {"add", "define", "with"}
SPELLINGS = {
    "-D": "params=",
    "--from": "start=",
    "--book": "load(orders=…)",
    "`solve --from`": "solve(start=…)",
    "`solve --solution`": "solve(solution=…)",
    "`emit --format gmpl`": 'emit().text("gmpl")',
}


@dataclass(frozen=True)
class Progress:
    """How a solve stands. The figures are of the first objective."""

    seconds: float
    value: float | None
    bound: float | None


@functools.lru_cache(maxsize=None)
def lasting_text(text: str) -> ctypes.Array[ctypes.c_char]:
    return ctypes.create_string_buffer(text.encode())


def spell(_context: int, raw: bytes) -> int | None:
    flag = raw.decode()
    own = flag[2:].replace("-", "_") + "=" if flag.startswith("--") else flag
    return ctypes.addressof(lasting_text(SPELLINGS.get(flag, own)))


SPELLER = Speller(spell)


def text_of(raw: bytes | None) -> str | None:
    return None if raw is None else raw.decode(errors="replace")


def argument(text: str) -> bytes:
    if "\0" in text:
        raise CallError([Diagnostic(f"{text!r} holds a null character")])
    return text.encode(errors="surrogateescape")


def figure(value: float) -> float | None:
    if math.isnan(value):
        return None
    return int(value) if value.is_integer() else value


class Files:
    """What a session reads: what it is given, and otherwise the disk."""

    def __init__(self, given: Mapping[str, bytes | Table]) -> None:
        self.known = dict(given)

    def load(self, _context: int, raw: bytes, content: Any, length: Any) -> int | None:
        path = os.fsdecode(raw)
        try:
            if path not in self.known:
                with open(path, "rb") as file:
                    self.known[path] = file.read(MOST_FILE_BYTES + 1)
        except (OSError, MemoryError) as error:
            cause = os.strerror(getattr(error, "errno", errno.ENOMEM))
            return ctypes.addressof(lasting_text(cause))
        found = self.known[path]
        data = found.csv if isinstance(found, Table) else found
        content[0] = data
        length[0] = len(data)
        return None


class Session:
    """It is for one thread at a time."""

    def __init__(self, files: Mapping[str, bytes | Table]) -> None:
        self.handle = LIBRARY.bw_open()
        if not self.handle:
            raise MemoryError
        weakref.finalize(self, LIBRARY.bw_close, self.handle).atexit = False
        self.files = Files(files)
        self.options: dict[str, object] = {}
        self.warnings: list[Diagnostic] = []
        self.loader = Loader(self.files.load)
        LIBRARY.bw_set_loader(self.handle, self.loader, None)
        LIBRARY.bw_set_speller(self.handle, SPELLER, None)

    def diagnostics(self) -> list[Diagnostic]:
        found: list[Diagnostic] = []
        raw = RawDiagnostic()
        while LIBRARY.bw_diagnostic_at(self.handle, len(found), raw):
            own = Diagnostic(
                raw.message.decode(errors="replace"), text_of(raw.hint), text_of(raw.file),
                raw.line, raw.column, raw.code, raw.is_error,
            )
            table = self.files.known.get(own.file or "")
            found.append(table.placed(own) if isinstance(table, Table) else own)
        return found

    def accept(self, code: int, is_answered: bool = False) -> None:
        """Raises what a call's code stands for, unless it has given an answer all the same."""
        if code == Code.NO_MEMORY:
            raise MemoryError
        found = self.diagnostics()
        self.warnings += [own for own in found if not own.is_error]
        if code == Code.OK or is_answered:
            return
        kinds: dict[int, type[Error]] = {Code.BAD_INPUT: ModelError, Code.WRONG_CALL: CallError}
        raise kinds.get(code, Error)([own for own in found if own.is_error])

    def set(self, option: str, value: object) -> None:
        """None and False clear the option, and True is for a switch."""
        if isinstance(value, (list, tuple)) and option in REPEATED_OPTIONS:
            for own in value:
                self.set(option, own)
            return
        if isinstance(value, (list, tuple)):
            value = ",".join(map(value_text, value))
        text = "" if value is True else value_text(value)
        given = None if value is None or value is False else argument(text)
        self.accept(LIBRARY.bw_set(self.handle, argument(option), given))

    def set_all(self, options: Mapping[str, object]) -> None:
        for name, value in options.items():
            if value is not None:
                self.set(name.rstrip("_").replace("_", "-"), value)
                self.options[name] = value

    def compile(self, name: str) -> None:
        self.accept(LIBRARY.bw_compile(self.handle, argument(name), None, 0))

    @property
    def status(self) -> str | None:
        return text_of(LIBRARY.bw_status(self.handle))

    def objectives(self) -> Iterable[tuple[str, float | None, float | None]]:
        raw = RawObjective()
        index = 0
        while LIBRARY.bw_objective_at(self.handle, index, raw):
            yield raw.name.decode(), figure(raw.value), figure(raw.bound)
            index += 1

    def inputs(self) -> list[Path]:
        paths: list[Path] = []
        raw = ctypes.c_char_p()
        while LIBRARY.bw_file_at(self.handle, len(paths), raw):
            paths.append(Path(os.fsdecode(raw.value or b"")))
        return paths

    def interruptibly(self, call: Callable[[], int]) -> int:
        """Python hears Ctrl-C only on its main thread, and only while that is not in C."""
        if threading.current_thread() is not threading.main_thread():
            return call()
        codes: list[int] = []
        has_returned = threading.Event()

        def work() -> None:
            codes.append(call())
            has_returned.set()

        worker = threading.Thread(target=work)
        try:
            worker.start()
            has_returned.wait()
        except BaseException:
            LIBRARY.bw_cancel(self.handle)
            if worker.ident is not None:
                has_returned.wait()
            raise
        return codes[0]

    def solve(self, on_progress: Callable[[Progress], object] | None) -> None:
        failures: list[BaseException] = []

        def watch(_context: int, pointer: Any) -> None:
            raw = pointer.contents
            value, bound = (figure(float(text or "nan")) for text in (raw.value, raw.bound))
            try:
                stops = on_progress and bool(on_progress(Progress(raw.seconds, value, bound)))
            except BaseException as failure:
                failures.append(failure)
                stops = True
            if stops:
                LIBRARY.bw_cancel(self.handle)

        if on_progress:
            self.watcher = Watcher(watch)
            LIBRARY.bw_set_watcher(self.handle, self.watcher, None)
        code = self.interruptibly(lambda: int(LIBRARY.bw_solve(self.handle)))
        LIBRARY.bw_set_watcher(self.handle, Watcher(0), None)
        self.watcher = Watcher(0)
        if failures:
            raise failures[0]
        self.accept(code, is_answered=self.status is not None)

    def check(self) -> None:
        self.accept(LIBRARY.bw_check(self.handle), is_answered=self.status is not None)

    def output_of(self, call: Callable[[Any], int], takes_time: bool) -> bytes:
        chunks: list[bytes] = []

        def take(_context: int, start: int, length: int) -> int:
            try:
                chunks.append(ctypes.string_at(start, length))
            except MemoryError:
                return errno.ENOMEM
            return 0

        sink = Sink(take)
        self.accept(self.interruptibly(lambda: call(sink)) if takes_time else call(sink))
        return b"".join(chunks)

    def write(self, format: str) -> bytes:
        name = argument(format)
        return self.output_of(
            lambda sink: int(LIBRARY.bw_write(self.handle, name, sink, None)), takes_time=False
        )

    def report(self, command: str, operand: str | None = None, format: str | None = None) -> bytes:
        given = [None if text is None else argument(text) for text in (command, operand, format)]
        return self.output_of(
            lambda sink: int(LIBRARY.bw_report(self.handle, *given, sink, None)),
            takes_time=command != "why",
        )
