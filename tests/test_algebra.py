"""Formulations leave as MathProg, can be edited, and their answers come back."""

import csv
import io
import json
import os
import re
import shutil
import subprocess
import unittest
from collections import Counter
from pathlib import Path
from typing import Optional

from program import CASES, ROOT, SHOP_CASES, ProgramTest, value_of

FAULTS = ROOT / "tests" / "faults" / "solvers"
FIRST = ROOT / "examples" / "first.bsm"
MODELS_OF_EACH_KIND = 1 if os.environ.get("QUICK") else 2
MOST_TRIES = 4
MOST_COLUMNS = 110


def models_with_values() -> list[tuple[Path, float]]:
    found = []
    for folder in (CASES, SHOP_CASES):
        with (folder / "expected.csv").open(encoding="utf-8") as file:
            rows = list(csv.reader(file))[1:]
        found += [(folder / name, float(values.split()[0])) for name, status, values, *_ in rows
                  if status == "optimal" and not name.startswith("papers/")]
    return found


@unittest.skipUnless(shutil.which("glpsol"), "glpsol is not installed")
class MathProg(ProgramTest):
    def glpsol(self, *arguments: str, seconds: int = 100) -> Optional[float]:
        """The optimum, or None if it is not proved in time."""
        done = subprocess.run(["glpsol", "--tmlim", str(seconds), *arguments, "-o", "answer.txt"],
                              cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout[-500:])
        answer = (self.folder / "answer.txt").read_text()
        is_proved = re.search(r"Status: +(INTEGER )?OPTIMAL", answer)
        return float(re.findall(r"Objective:.* = (\S+)", answer)[0]) if is_proved else None

    def emit_both(self, model: Path, formulation: str) -> bool:
        """False if the formulation does not apply, or is too large to be solved at once."""
        chosen = ["emit", model, "--formulation", formulation]
        done = self.attempt(*chosen, "--plain", "--format", "cplex-lp")
        if done.returncode or int(re.findall(r"(\d+) columns", done.stdout)[0]) > MOST_COLUMNS:
            return False
        self.write("plain.lp", done.stdout)
        self.run_program(*chosen, "-o", "model.mod")
        return True

    def check_lp_bound(self) -> None:
        self.assertAlmostEqual(self.glpsol("-m", "model.mod", "--nomip"),
                               self.glpsol("--lp", "plain.lp", "--nomip") or 0.0, 4)

    def check_file(self, model: Path, optimum: float) -> bool:
        """False if only the LP bounds could be compared in a moment."""
        self.check_lp_bound()
        found = self.glpsol("-m", "model.mod", seconds=1)
        if found is None:
            return False
        self.assertAlmostEqual(found, optimum, 4)
        self.assertAlmostEqual(value_of(self.solve(model, "--solution", "answer.txt")), optimum, 4)
        self.assertAlmostEqual(self.glpsol("--lp", "plain.lp"), optimum, 4)
        return True

    def test_every_formulation_translates_to_its_plain_file(self) -> None:
        listed = self.run_program("list").stdout.split("Formulations")[1].split("\n\n")[0]
        identical = self.write("identical.bsm", """flow a -> b, consistent; orders { count t; 5 1 }
            machine a { setup 2; duration sum(t) }; machine b { setup 3; duration sum(t) }
            minimize makespan""")
        units = self.write("units.bsm", """machine m { units 2; capacity kg 9; duration max(t) }
            orders { kg t; 5 4; 5 3; 5 2; 4 3 }; minimize makespan""")
        free = self.write("free.bsm", """flow a -> b; orders { p q; 1 3; 3 1 }; minimize makespan
            machine a { capacity orders 2; duration max(p) }
            machine b { capacity orders 2; duration max(q) }""")
        waiting = set(re.findall(r"^  (\S+)", listed, re.MULTILINE))
        names = sorted(waiting)
        uses: Counter[tuple[str, Path]] = Counter()
        tries: Counter[tuple[str, Path]] = Counter()
        for model, optimum in [(identical, 15.0), (units, 5.0), (free, 5.0), *models_with_values()]:
            for formulation in names:
                kind = (formulation, model.parent)
                tries[kind] += 1
                is_wanted = formulation in waiting or (
                    uses[kind] < MODELS_OF_EACH_KIND and tries[kind] <= MOST_TRIES)
                if is_wanted and self.emit_both(model, formulation):
                    uses[kind] += 1
                    with self.subTest(model.name, formulation=formulation):
                        if self.check_file(model, optimum):
                            waiting.discard(formulation)
        self.assertEqual(waiting, set())

    def test_every_shop_case_has_its_plain_files_lp_bound(self) -> None:
        shops = [model for model, _ in models_with_values() if SHOP_CASES in model.parents]
        for model in shops[::8 if os.environ.get("QUICK") else 1]:
            self.run_program("emit", model, "-o", "model.mod")
            self.run_program("emit", model, "--plain", "--format", "cplex-lp", "-o", "plain.lp")
            with self.subTest(model.parent.name + "/" + model.name):
                self.check_lp_bound()

    def test_names_and_indices_are_those_of_the_printed_algebra(self) -> None:
        model = ROOT / "models" / "four-by-four.bsm"
        printed = self.run_program("emit", model, "--format", "markdown").stdout
        program = self.run_program("emit", model, "--format", "gmpl").stdout
        pairs = [("K_{c}", "capacity[c] * used[b]"), ("S_{m,b - 1}", "start[m, b - 1]")]
        for tex, mathprog in pairs:
            self.assertIn(tex, printed)
            self.assertIn(mathprog, program)

    def test_a_plain_file_takes_added_rows(self) -> None:
        model = ROOT / "models" / "four-by-four.bsm"
        self.assertIn("Not plain", self.run_program("emit", model).stdout)
        text = self.run_program("emit", model, "--format", "gmpl").stdout
        self.assertNotIn("Not plain", text)
        self.write("mine.mod", text.replace("# Add your own constraints here.", """
            s.t. apart{b in BATCHES}: assign['o1', b] + assign['o4', b] <= 1;"""))
        self.assertEqual(self.glpsol("-m", "mine.mod"), 39)
        self.assertEqual(value_of(self.solve(model, "--solution", "answer.txt")), 39)
        rows = self.run_program("compare", model, "--method", "auto", "--with", "mine.mod",
                                "--time-limit", "60", "--format", "csv").stdout
        self.assertEqual(list(csv.DictReader(io.StringIO(rows)))[-1]["value"], "39")

    def test_a_start_between_two_steps_is_put_off(self) -> None:
        model = self.write("m.bsm", """machine m { duration max(t) }
            orders { t; 2; 1 }; minimize makespan""")
        text = self.run_program("emit", model, "--formulation", "disjunctive", "--format", "gmpl")
        later = text.stdout.replace("# Add your own", "s.t. late: start['1'] >= 0.5;\n#")
        self.write("mine.mod", later)
        self.assertEqual(self.glpsol("-m", "mine.mod"), 2.5)
        result = self.solve(model, "--solution", "answer.txt")
        self.assertEqual(value_of(result), 3)
        self.assertIn("put off", result["warnings"][0])

    def test_an_own_file_keeps_its_constant_and_direction(self) -> None:
        program = "var x integer >= 1 <= 5; minimize z: x + 10; s.t. c: x >= 2; end;\n"
        arguments = ["compare", FIRST, "--method", "auto", "--format", "csv", "--with"]
        table = self.run_program(*arguments, self.write("least.mod", program)).stdout
        self.assertIn("solved,12,", table)
        most = self.write("most.mod", program.replace("minimize", "maximize"))
        self.assertIn("minimises nothing", self.run_program(*arguments, most, code=1).stderr)

    def test_the_sequencing_program_of_spt_batching_is_a_file(self) -> None:
        chosen = [ROOT / "models" / "four-by-four.bsm", "--method", "spt-batching"]
        self.run_program("emit", *chosen, "-o", "turns.mod")
        self.assertEqual(self.glpsol("-m", "turns.mod"), value_of(self.solve(*chosen)))

    def test_a_formulation_has_one_bound(self) -> None:
        model = FAULTS / "van.bsm"
        table = self.run_program("compare", model, "--method", "mip", "--time-limit", "0.3",
                                 "--format", "csv").stdout
        for row in csv.DictReader(io.StringIO(table)):
            chosen = ["--formulation", row["formulation"]]
            self.run_program("emit", model, *chosen, "--format", "cplex-lp", "-o", "m.lp")
            bound = self.glpsol("--lp", "m.lp", "--nomip")
            self.assertAlmostEqual(bound, float(row["lp_bound"]), 2)
            for solver in ("lp_solve", "glpk"):
                relaxed = self.run_program("solve", model, *chosen, "--relax", "--solver", solver)
                self.assertIn(row["lp_bound"], relaxed.stdout)


class Answers(ProgramTest):
    def test_other_solvers_layouts_are_read(self) -> None:
        for layout in ("cplex.sol", "xpress.slx", "gurobi.json", "highs1"):
            result = self.solve(FAULTS / "first.bsm", "--solution", FAULTS / f"first.{layout}")
            self.assertEqual(value_of(result), 26, layout)

    def test_pieces_printed_to_six_digits_are_mended(self) -> None:
        result = self.solve(FAULTS / "grams.bsm", "--solution", FAULTS / "grams.out")
        self.assertEqual(value_of(result), 10)

    def test_waiting_is_kept_and_the_formulation_found(self) -> None:
        result = self.solve(FAULTS / "waiting.bsm", "--solution", FAULTS / "waiting.sol")
        self.assertEqual((value_of(result), result["formulation"]), (32, "periods"))

    def test_many_models_get_a_summary(self) -> None:
        arguments = ["compare", FIRST, ROOT / "models" / "lots-whole.bsm", "--method", "auto,fes"]
        table = json.loads(self.run_program(*arguments, "--format", "json").stdout)
        rows = table if isinstance(table, list) else table["rows"]
        self.assertEqual([row["method"] for row in rows], ["auto", "fes"] * 3)
        self.assertEqual(rows[4]["status"], "2 of 2 proved")
        self.assertIn("\\begin{tabular}", self.run_program(*arguments, "--format", "latex").stdout)

    def test_classic_problems_get_their_verdicts(self) -> None:
        for name, verdict in [("one-by-one", "olynomial"), ("johnson", "olynomial"),
                              ("serial-pair", "strongly NP-hard")]:
            self.assertIn(verdict, self.run_program("explain", FAULTS / f"{name}.bsm").stdout, name)

    def test_the_manual_has_the_formulations_that_the_program_lists(self) -> None:
        listed = self.run_program("list").stdout.split("Formulations")[1].split("\n\n")[0]
        table = (ROOT / "docs" / "solvers.md").read_text().split("```")[0]
        self.assertEqual(set(re.findall(r"^  (\S+)", listed, re.MULTILINE)),
                         set(re.findall(r"^\| `(\S+)` (?:† )?\|", table, re.MULTILINE)))
