"""Emitted files and the solver driver, against the real solvers; stand-ins act out the faults."""

import csv
import os
import re
import shutil
import subprocess
from pathlib import Path

from program import CASES, SHOP_CASES, ProgramTest, value_of

PROGRAMS = {"cbc": "cbc", "glpk": "glpsol", "highs": "highs", "scip": "scip"}

# Each leaves its solution in `out`, or prints it.
READERS = [
    ("lp", "m.lp", "lp_solve -S3 -n 2 -e 1e-11 -depth 0 m.lp"),
    ("mps", "m.mps", "lp_solve -S3 -n 2 -e 1e-11 -depth 0 -fmps m.mps"),
    ("cplex-lp", "m.lp", "cbc m.lp -solve -solution out"),
    ("mps", "m.mps", "cbc m.mps -solve -solution out"),
    ("cplex-lp", "m.lp", "glpsol --lp m.lp -w out"),
    ("mps", "m.mps", "glpsol --freemps m.mps -o out"),
    ("cplex-lp", "m.lp", "highs --solution_file out m.lp"),
    ("mps", "m.mps", "highs --solution_file out m.mps"),
    ("cplex-lp", "m.lp", "scip -c read_m.lp_optimize_write_solution_out_quit"),
    ("mps", "m.mps", "scip -c read_m.mps_optimize_write_solution_out_quit"),
]
OBJECTIVE = re.compile(
    r"(?:objective function:|objective value:?|\nObjective(?::\s+objective =)?|s mip \d+ \d+ o)"
    r"\s+(-?[\d.e+-]+)"
)

SAMPLE = [
    ("papers/lots-extra-lot.bsm", "lot-flow"),
    ("papers/lots-whole.bsm", "textbook"),
    ("papers/lots-share.bsm", "periods"),
    ("splitmip/02.bsm", "periods"),
    ("papers/van-five-parcels.bsm", "leader"),
    ("papers/van-five-parcels.bsm", "textbook"),
    ("papers/ten-jobs-3-makespan.bsm", "leader"),
    ("papers/rebatching-pays-free.bsm", "textbook"),
    ("papers/overtaking-pays-consistent.bsm", "textbook"),
    ("papers/overtaking-pays-permutation.bsm", "slots"),
    ("papers/two-machine-4-0-0.4.bsm", "slots"),
    ("plant/17.bsm", "slots"),
]

AWKWARD = f"""machine "e1 */" {{ capacity size 5; duration max(size) }}
orders {{ name size; int 2; e1 3; "a b" 1; a_b 2; ab 4; */ 1; 炉 3; {'x' * 500} 2 }}
minimize makespan"""

# lp_solve drops the node with the optimum here, and calls 221712.67 optimal.
DROPPED_NODE = """
machine m {
  duration 4; capacity size 1; separate alloy
  changeover alloy { steel -> brass 4; brass -> steel 6 }
}
orders { size alloy release; 3 steel 0; 1 brass 95010; 3 steel 95002 }
split orders by share
minimize total_completion
"""

TIMESTAMPS = """machine m { capacity s 9; duration max(t) }
orders { s t release; 5 4 1800000000; 5 3 1800000001; 4 7 1800000002; 6 2 1800000000 }
minimize makespan"""

FAULTY = "machine m { capacity s 3; duration 1 }; orders { s; 2; 2; 2 }; minimize total_completion"


def expected(case: str) -> float:
    with open(CASES / "expected.csv", encoding="utf-8") as table:
        row = next(row for row in csv.DictReader(table) if row["model"] == case)
    return float(row["values"].split()[0])


class RealSolvers(ProgramTest):
    def require(self, program: str) -> None:
        if not shutil.which(program):
            self.skipTest(f"{program} is not installed")

    def check_round_trip(
        self, model: Path, formulation: str, optimum: float, reader: tuple[str, str, str]
    ) -> None:
        format_name, file_name, command = reader
        choice = ("--formulation", formulation)
        self.run_program("emit", model, *choice, "--format", format_name, "-o", file_name)
        out = self.folder / "out"
        out.unlink(missing_ok=True)
        words = command.split()
        words[-1] = words[-1].replace("_", " ")
        done = subprocess.run(words, cwd=self.folder, capture_output=True, check=True)
        if not out.exists():
            out.write_bytes(done.stdout)
        reported = OBJECTIVE.search(out.read_text())
        assert reported, out.read_text()
        self.assertAlmostEqual(float(reported.group(1)), optimum, places=4)
        self.assertEqual(value_of(self.solve(model, *choice, "--solution", "out")), optimum)

    def test_every_reader_reaches_the_optimum_and_its_solution_comes_back(self) -> None:
        models = [(CASES / case, formulation, expected(case)) for case, formulation in SAMPLE]
        awkward = self.write("awkward.bsm", AWKWARD)
        optimum = value_of(self.solve(awkward))
        models += [(awkward, name, optimum) for name in ("leader", "arc-flow")]
        for reader in READERS:
            with self.subTest(reader=reader[2]):
                self.require(reader[2].split()[0])
                for model in models[:: 4 if os.environ.get("QUICK") else 1]:
                    with self.subTest(model=model):
                        self.check_round_trip(*model, reader)

    def test_every_driven_solver_proves_the_optimum(self) -> None:
        for solver, program in PROGRAMS.items():
            with self.subTest(solver=solver):
                self.require(program)
                for case, formulation in SAMPLE:
                    result = self.solve(
                        CASES / case, "--solver", solver, "--formulation", formulation,
                        "--time-limit", "600"
                    )
                    self.assertEqual(
                        (result["status"], value_of(result), result.get("warnings")),
                        ("optimal", expected(case), None), case
                    )

    def test_highs_reaches_the_optimum_of_emitted_shops(self) -> None:
        self.require("highs")
        reader = next(r for r in READERS if r[0] == "mps" and r[2].startswith("highs"))
        with open(SHOP_CASES / "expected.csv", encoding="utf-8") as table:
            rows = [row for row in csv.DictReader(table) if row["status"] == "optimal"]
        for row in rows[:: 12 if os.environ.get("QUICK") else 3]:
            with self.subTest(model=row["model"]):
                optimum = float(row["values"].split()[0])
                self.check_round_trip(SHOP_CASES / row["model"], "disjunctive", optimum, reader)

    def test_no_solver_is_believed_about_numbers_beyond_its_tolerances(self) -> None:
        model = self.write("m.bsm", TIMESTAMPS)
        optimum = value_of(self.solve(model))
        self.assertEqual(optimum, 1800000012)
        self.assertIn("can mislead", self.run_program("emit", model).stderr)
        for solver in ("lp_solve", "cbc", "glpk"):
            with self.subTest(solver=solver):
                result = self.solve(model, "--solver", solver, "--time-limit", "1")
                self.assertIn("too many digits", result["warnings"][0])
                self.assertLessEqual(result["objectives"][0]["bound"], optimum)

    def test_a_search_that_lost_accuracy_proves_nothing(self) -> None:
        result = self.solve(self.write("m.bsm", DROPPED_NODE), "--method", "mip")
        self.assertEqual(value_of(result), 190040)
        self.assertLessEqual(result["objectives"][0]["bound"], 190040)
        self.assertNotIn("not believed", " ".join(result.get("warnings", [])))

    def test_the_same_model_gives_the_same_bytes(self) -> None:
        first, second = (self.run_program("emit", CASES / "plant/40.bsm").stdout for _ in "12")
        self.assertEqual(first, second)


class FaultySolvers(ProgramTest):
    def stand_in(self, script: str, code: int, seconds: str = "600") -> str:
        """Solves with a `cbc` that runs the script, and returns the messages."""
        self.write("cbc", f"#!/bin/sh\n{script}\n").chmod(0o755)
        temporary = self.folder / "tmp"
        temporary.mkdir(exist_ok=True)
        path = f"{self.folder}{os.pathsep}{os.environ['PATH']}"
        done = self.run_program(
            "solve", self.write("m.bsm", FAULTY), "--solver", "cbc", "--formulation", "textbook",
            "--time-limit", seconds, code=code,
            env={**os.environ, "PATH": path, "TMPDIR": str(temporary)}
        )
        self.assertEqual(list(temporary.iterdir()), [])
        return done.stderr

    def test_a_crash_as_time_runs_out_leaves_our_schedule(self) -> None:
        warning = self.stand_in("sleep 1.7; kill -SEGV $$", 0, "3")
        self.assertIn("the schedule is our own", warning)

    def test_faults_are_named(self) -> None:
        optimal = "printf 'Optimal - objective value 6\\n%s' >solution.txt"
        for script, message in [
            ("kill -SEGV $$", "crashed with signal"),
            ("echo no licence; exit 3", "exited with status 3; its last words were: no licence"),
            ("echo cannot parse", "left no result"),
            ("echo garbage >solution.txt", "left no result"),
            (optimal % "0 assign_1_1 1\\n1 assi", "cut short"),
            (optimal % "0 assign_1_1 0.5\\n", "fractional"),
            (optimal % "0 assign_1_1 1\\n", "no schedule"),
        ]:
            with self.subTest(script=script):
                self.assertIn(message, self.stand_in(script, code=5))

    def test_a_false_verdict_is_not_believed(self) -> None:
        self.assertIn("not believed", self.stand_in("echo Infeasible >solution.txt", code=0))
        stopped = "echo 'Stopped (no integer solution)' >solution.txt; echo Lower bound: 99"
        self.assertIn("not believed", self.stand_in(stopped, code=0))

    def test_a_solver_that_hangs_is_stopped_with_its_children(self) -> None:
        # The pipe reaches its end only once no process holds it open.
        os.mkfifo(self.folder / "alive")
        alive = os.open(self.folder / "alive", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, alive)
        self.stand_in(f"trap '' INT; exec 3>{self.folder}/alive; sleep 999 & wait", 0, "0.5")
        os.set_blocking(alive, True)
        self.assertEqual(os.read(alive, 1), b"")

    def test_a_missing_solver_is_named(self) -> None:
        done = self.run_program(
            "solve", self.write("m.bsm", FAULTY), "--solver", "scip", code=5, env={"PATH": "/none"}
        )
        self.assertIn("no `scip` on PATH", done.stderr)
