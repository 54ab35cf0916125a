"""What the benchmark scripts share: running a command, and timing it."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Optional, Sequence

PROGRAM = os.environ.get(
    "BATCHWRIGHT", str(Path(__file__).resolve().parent.parent / "build" / "batchwright")
)


@dataclass
class Usage:
    seconds: float
    megabytes: float
    output: bytes
    code: int
    processor_seconds: float  # with its children's


@dataclass
class Outcome:
    status: str
    value: Optional[float]
    bound: Optional[float]
    usage: Usage


def measure(command: Sequence[str], sink: Optional[IO[bytes]] = None,
            may_fail: bool = False) -> Usage:
    """Runs the command, and returns its wall time, peak memory and output."""
    start = time.monotonic()
    with subprocess.Popen(
        command, stdout=sink or subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as child:
        output = child.stdout.read() if child.stdout else b""
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 3, 4) and not may_fail:
        raise subprocess.CalledProcessError(child.returncode, command)
    seconds = time.monotonic() - start
    processor_seconds = usage.ru_utime + usage.ru_stime
    return Usage(seconds, usage.ru_maxrss / 1024, output, child.returncode, processor_seconds)


def solve(model: Path, options: Sequence[str] = ()) -> Outcome:
    usage = measure([PROGRAM, "solve", str(model), "--format", "json", *options])
    result = json.loads(usage.output)
    first = result["objectives"][0]
    return Outcome(result["status"], first["value"], first["bound"], usage)


def generate(path: Path, design: str, seed: int = 1, **settings: int) -> Path:
    definitions = [f"-D{name}={value}" for name, value in settings.items()]
    measure([PROGRAM, "generate", design, "--seed", str(seed), *definitions, "-o", str(path)])
    return path


def percent_above(value: float, reference: float) -> float:
    return 100 * (value - reference) / max(abs(reference), 1e-9)


def mean(numbers: Sequence[float]) -> float:
    return sum(numbers) / len(numbers) if numbers else float("nan")
