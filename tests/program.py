"""Runs the built program in a folder of its own."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, Union

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = os.environ.get("BATCHWRIGHT", str(ROOT / "build" / "batchwright"))
CASES = ROOT / "tests" / "cases"
SHOP_CASES = ROOT / "tests" / "shop-cases"

Argument = Union[str, Path]


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name: str, content: Union[str, bytes]) -> Path:
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def attempt(self, *arguments: Argument, **options: Any) -> "subprocess.CompletedProcess[str]":
        options.setdefault("stdout", subprocess.PIPE)
        return subprocess.run(
            [PROGRAM, *map(str, arguments)], cwd=self.folder, stderr=subprocess.PIPE,
            encoding="utf-8", check=False, **options
        )

    def run_program(
        self, *arguments: Argument, code: int = 0, **options: Any
    ) -> "subprocess.CompletedProcess[str]":
        done = self.attempt(*arguments, **options)
        self.assertEqual(done.returncode, code, done.stderr)
        return done

    def solve(self, *arguments: Argument, **options: Any) -> dict[str, Any]:
        done = self.run_program("solve", "--format", "json", *arguments, **options)
        result: dict[str, Any] = json.loads(done.stdout)
        return result


def value_of(result: dict[str, Any]) -> float:
    return float(result["objectives"][0]["value"])
