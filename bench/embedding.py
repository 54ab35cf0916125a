#!/usr/bin/env python3
"""Measures the library as its users meet it: from Python, from an editor, and at start-up.

    embedding.py [ANOTHER PROGRAM]

The other program, such as an earlier release, is started on the same models.
"""

import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

from measure import PROGRAM, generate, measure

ROOT = Path(__file__).resolve().parent.parent
FIRST = ROOT / "examples" / "first.bsm"
SOLVES = 10_000
BOOK_ROWS = 10_000
SHOP = """clock "2027-03-01 06:00" in minutes
machine oven { units 4; capacity kg 900; duration max(soak); separate recipe }
orders from "book.csv"
minimize total_tardiness
"""


def milliseconds(action: Callable[[], object], runs: int) -> float:
    def once() -> float:
        start = time.perf_counter()
        action()
        return 1000 * (time.perf_counter() - start)

    return statistics.median(once() for _ in range(runs))


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def measure_python() -> None:
    os.environ["BATCHWRIGHT_NATIVE"] = str(Path(PROGRAM).parent)
    sys.path.insert(0, str(ROOT / "python"))
    import batchwright

    model = batchwright.load(FIRST)
    call = milliseconds(model.solve, 1000)
    process = milliseconds(lambda: json.loads(
        measure([PROGRAM, "solve", str(FIRST), "--format", "json"]).output), 200)
    print(f"A whole solve from Python takes {call:.2f} ms, and as a process {process:.2f} ms.")
    before = peak_megabytes()
    for _ in range(SOLVES):
        batchwright.load(FIRST).solve().rows()
    print(f"{SOLVES:,} more take the process from {before:.1f} to {peak_megabytes():.1f} MB.")


def exchange(requests: IO[bytes], replies: IO[bytes], message: dict[str, Any]) -> Any:
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    requests.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    requests.flush()
    length = int(replies.readline().split(b":")[1])
    replies.readline()
    return json.loads(replies.read(length))


def measure_server(folder: Path) -> None:
    rows = [f"o{i},{50 + i % 400},{60 + i % 7 * 30},r{i % 9},2027-03-{2 + i % 27:02}\n"
            for i in range(BOOK_ROWS)]
    (folder / "book.csv").write_text("name,kg,soak,recipe,due\n" + "".join(rows))
    document = {"uri": (folder / "shop.bsm").as_uri(), "version": 1}
    place = {"textDocument": document, "position": {"line": 1, "character": 54}}
    messages: dict[str, dict[str, Any]] = {
        "didChange": {"params": {"textDocument": document, "contentChanges": [{"text": SHOP}]}},
        "completion": {"id": 1, "params": place},
        "hover": {"id": 1, "params": place},
    }
    pipe = subprocess.PIPE
    with subprocess.Popen([PROGRAM, "lsp"], stdin=pipe, stdout=pipe) as server:
        assert server.stdin and server.stdout
        pipes = server.stdin, server.stdout
        exchange(*pipes, {"id": 1, "method": "initialize", "params": {}})
        opened = exchange(*pipes, {"method": "textDocument/didOpen",
                                   "params": {"textDocument": {**document, "text": SHOP}}})
        assert opened["params"]["diagnostics"] == []
        for name, message in messages.items():
            whole = {"method": f"textDocument/{name}", **message}
            took = milliseconds(lambda: exchange(*pipes, whole), 20)
            print(f"With a book of {BOOK_ROWS:,} rows, {name} is answered in {took:.0f} ms.")


def measure_start(folder: Path, programs: list[str]) -> None:
    model = str(generate(folder / "lots.bsm", "lots", orders=20))
    for program in programs:
        took = milliseconds(lambda: measure([program, "solve", model]), 300)
        print(f"{program} solves a small model of lots in {took:.2f} ms.")


def main() -> None:
    measure_python()
    with tempfile.TemporaryDirectory() as folder:
        measure_server(Path(folder))
        measure_start(Path(folder), [PROGRAM, *sys.argv[1:]])


if __name__ == "__main__":
    main()
