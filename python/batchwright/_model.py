"""A model with its tables, and the commands that take one."""

from __future__ import annotations

import json
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ._errors import Diagnostic, ModelError, ModelWarning
from ._formulation import Formulation, Relaxation
from ._output import PathName
from ._plan import Plan
from ._session import Progress, Session
from ._tables import Table, value_text

FAULT_IN_THE_PAST = 403
TABLE_OPTIONS = ("orders", "new_orders", "steps", "progress", "plan", "earlier")


def pass_on(found: Iterable[Diagnostic]) -> None:
    """Warns at the line that has called into the package."""
    level = 1
    while sys._getframe(level - 1).f_globals.get("__package__") == __package__:
        level += 1
    for own in found:
        warnings.warn(str(own), ModelWarning, stacklevel=level)


def content_of(option: str, table: Any) -> bytes | Table:
    if isinstance(table, Plan):
        return table.render("json")
    if isinstance(table, Mapping) and "batches" in table:
        return json.dumps(table).encode()
    if callable(table):
        raise TypeError(f"{option}= takes a table; a callback goes in on_progress=")
    return Table(table, has_days=option.endswith("orders"))


def params_in(options: Mapping[str, Any]) -> dict[str, Any]:
    given = options.get("params")
    return {} if given is None else dict(given)


def session_with(files: Mapping[str, bytes | Table], options: Mapping[str, Any]) -> Session:
    files, options = dict(files), dict(options)
    for option in TABLE_OPTIONS:
        table = options.get(option)
        if table is not None and not isinstance(table, (str, os.PathLike)):
            options[option] = f"<{option}>"
            files[f"<{option}>"] = content_of(option, table)
    params = params_in(options)
    options.pop("params", None)
    session = Session(files)
    session.set("define", [f"{name}={value_text(value)}" for name, value in params.items()])
    session.set_all(options)
    return session


class Model:
    """It keeps its text and tables as they were when it was loaded.

    Its methods take the command line's options as keywords, such as `time_limit=10`, and
    `orders`, `steps`, `progress` and `params` for that call alone.
    """

    def __init__(self, name: str, files: Mapping[str, bytes], options: Mapping[str, Any]) -> None:
        self.name = name
        self._params = params_in(options)
        session = session_with(files, options)
        try:
            session.compile(name)
        except ModelError as error:
            # A progress table can be judged only at a moment, and beside its plan.
            if any(found.code != FAULT_IN_THE_PAST for found in error.diagnostics):
                raise
        self._files = session.files.known
        self._inputs = [path.absolute() for path in session.inputs()]
        self._options = {
            option: f"<{option}>" if f"<{option}>" in self._files else value
            for option, value in options.items()
        }
        self.warnings = session.warnings
        pass_on(self.warnings)

    def __repr__(self) -> str:
        return f"<Model {self.name}>"

    def _session(self, **options: Any) -> Session:
        given = {option: value for option, value in options.items() if value is not None}
        params = {**self._params, **params_in(given)}
        # A file that is named again is read again.
        named = [os.fspath(own) for own in given.values() if isinstance(own, (str, os.PathLike))]
        files = {path: content for path, content in self._files.items() if path not in named}
        session = session_with(files, {**self._options, **given, "params": params})
        session.set("model", self.name)
        return session

    def _compiled(self, **options: Any) -> Session:
        session = self._session(**options)
        session.compile(self.name)
        return session

    def _inputs_of(self, session: Session) -> list[Path]:
        return self._inputs + [path.absolute() for path in session.inputs()]

    def _warn(self, found: Iterable[Diagnostic]) -> None:
        pass_on(own for own in found if own not in self.warnings)

    def _answer(self, session: Session, command: str, operand: str | None = None) -> Any:
        answer = json.loads(session.report(command, operand, "json"))
        self._warn(session.warnings)
        return answer

    def solve(
        self,
        *,
        start: Any = None,
        on_progress: Callable[[Progress], object] | None = None,
        **options: Any,
    ) -> Plan:
        """`start` is an earlier plan. The search ends once `on_progress` returns true."""
        session = self._compiled(plan=start, **options)
        session.solve(on_progress)
        self._warn(own for own in session.warnings if start is not None or own.file)
        return Plan(session, self._inputs_of(session))

    def check(self, plan: Any, *, start: Any = None, **options: Any) -> Plan:
        """Verifies and scores a plan: a Plan, its data or rows, or a file's path."""
        session = self._compiled(plan=plan, earlier=start, **options)
        session.check()
        self._warn(session.warnings)
        return Plan(session, self._inputs_of(session))

    def why(self, plan: Any, order: object, **options: Any) -> dict[str, Any]:
        return self.check(plan, **options).why(order)

    def promise(self, plan: Any, orders: Any, **options: Any) -> list[dict[str, Any]]:
        """When each of these new orders can be complete, with no planned one ending later."""
        session = self._compiled(plan=plan, new_orders=orders, **options)
        return list(self._answer(session, "promise")["orders"])

    def emit(
        self, path: PathName | None = None, format: str | None = None, **options: Any
    ) -> Formulation:
        """The formulation, which is also written if there is a path."""
        session = self._compiled(**options)
        formulation = Formulation(session, self._inputs_of(session))
        if path is not None:
            formulation.write(path, format)
        return formulation

    def relax(self, **options: Any) -> Relaxation:
        answer = self._answer(self._compiled(**options), "relax")
        return Relaxation(answer["formulation"], answer["lp_bound"], answer["variables"])

    def explain(self, **options: Any) -> dict[str, Any]:
        return dict(self._answer(self._compiled(**options), "explain"))

    def compare(self, **options: Any) -> list[dict[str, Any]]:
        """A row for each method and formulation, or for those listed in these two options."""
        return list(self._answer(self._session(**options), "compare")["rows"])

    def sweep(
        self, param: str, first: float, last: float, step: float = 1, **options: Any
    ) -> list[dict[str, Any]]:
        values = f"{param}={value_text(first)}..{value_text(last)}:{value_text(step)}"
        return list(self._answer(self._session(**options), "sweep", values)["rows"])

    @property
    def text(self) -> str:
        """In the canonical layout."""
        return self._session().report("fmt").decode()


def load(path: PathName, **options: Any) -> Model:
    """Takes `orders`, `steps` and `progress` as tables or paths, `params`, and `show`."""
    return Model(os.fspath(path), {}, options)


def parse(text: str, *, name: str = "<model>", **options: Any) -> Model:
    """The same for a model's text. The files that it names are looked for beside `name`."""
    return Model(name, {name: text.encode(errors="replace")}, options)


def generate(design: str, *, seed: int = 1, **sizes: int) -> Model:
    """A seeded random model, as from `batchwright generate`."""
    text = session_with({}, {"seed": seed, "params": sizes}).report("generate", design)
    return parse(text.decode(), name=f"<{design} {seed}>")


def compare(models: Iterable[Model], **options: Any) -> list[dict[str, Any]]:
    """The rows of each model's comparison, with its name under `model`."""
    return [{"model": model.name, **row} for model in models for row in model.compare(**options)]
