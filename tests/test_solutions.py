"""Solvers' outputs with several solutions, and each of HiGHS's styles."""

import shutil
import subprocess
from typing import Callable

from program import ROOT, ProgramTest, value_of

SEVERAL = ROOT / "tests" / "faults" / "solvers" / "several"
TEXTBOOK = ("--formulation", "textbook")

# Orders of sizes 1, 1 and 2 in lots of 2.
LOTS = """machine m { capacity size 2; duration 1 }
orders { name size; A 1; B 1; C 2 }
minimize total_completion"""
WORSE = ["assign_C_1", "assign_A_2", "assign_B_3"]
BETTER = ["assign_A_1", "assign_B_1", "assign_C_2"]


def lines(pattern: str, names: list[str]) -> str:
    return "".join(pattern.format(name) + "\n" for name in names)


# Each leaves the zeros out, so that nothing overwrites an earlier solution's ones.
LAYOUTS: dict[str, Callable[[list[str]], str]] = {
    "lp_solve": lambda names: "\nActual values of the variables:\n"
    + lines("{} 1", names)
    + "\nDual value\nassign_C_3 7\n",
    "cbc": lambda names: "Stopped on time - objective value 6\n" + lines("  0 {} 1 0", names),
    "highs": lambda names: "Objective 6\n# Columns -3\n"
    + lines("{} 1 0", names)
    + "# Dual solution values\nFeasible\n# Columns 1\nassign_C_3 7\n",
    "scip": lambda names: "objective value: 6\n" + lines("{} 1 \t(obj:1)", names),
    "glpk": lambda names: "   No. Column name  Activity\n" + lines("  1 {}\n  *  1 0 1", names),
    "gurobi": lambda names: "# Objective value = 6\n" + lines("{} 1", names),
    "xpress": lambda names: "NAME m\n" + lines(" C {} 1", names) + "ENDATA\n",
}


class Solutions(ProgramTest):
    def value(self, text: str) -> float:
        model = self.write("m.bsm", LOTS)
        return value_of(self.solve(model, *TEXTBOOK, "--solution", self.write("m.sol", text)))

    def test_the_last_of_lp_solve_s_improving_solutions_counts(self) -> None:
        result = self.solve(SEVERAL / "m.bsm", "--solution", SEVERAL / "m.sol")
        self.assertEqual(value_of(result), 4)

    def test_the_last_solution_counts_in_every_layout(self) -> None:
        for solver, layout in LAYOUTS.items():
            with self.subTest(solver):
                self.assertEqual(self.value(layout(WORSE) + layout(BETTER)), 4)
                self.assertEqual(self.value(layout(BETTER) + layout(WORSE)), 6)
                self.assertEqual(self.value(layout(BETTER) + layout([])), 4)

    def test_a_fraction_matters_only_in_the_last_solution(self) -> None:
        relaxed = "objective value: 3\nassign_A_1 0.5\n"
        self.assertEqual(self.value(relaxed + LAYOUTS["scip"](BETTER)), 4)
        self.write("m.sol", LAYOUTS["scip"](BETTER) + relaxed)
        done = self.run_program("solve", "m.bsm", *TEXTBOOK, "--solution", "m.sol", code=1)
        self.assertIn("fractional", done.stderr)

    def test_a_name_that_comes_again_starts_the_next_list(self) -> None:
        earlier = lines("{} 1", ["assign_A_1", "assign_C_2", "assign_B_3"])
        self.assertEqual(self.value(earlier + lines("{} 1", BETTER)), 4)
        self.assertEqual(self.value(earlier + "\n" + lines("{} 1", BETTER[1:] + BETTER[:1])), 4)

    def test_the_best_of_a_cplex_pool_counts(self) -> None:
        worse, better = (
            f'<CPLEXSolution><header objectiveValue="{value}"/><variables>'
            + lines('<variable name="{}" value="1"/>', names)
            + "</variables></CPLEXSolution>"
            for value, names in [(6, WORSE), (4, BETTER)]
        )
        for pool in (worse + better, better + worse):
            self.assertEqual(self.value(f"<CPLEXSolutions>{pool}</CPLEXSolutions>"), 4)

    def test_numbered_columns_in_another_order_are_refused(self) -> None:
        model = self.write("m.bsm", LOTS)
        columns = "".join(f"j {number} {int(number < 4)}\n" for number in range(1, 10))
        self.write("m.sol", f"c Problem: mine\ns mip 6 9 o 3\n{columns}e o f\n")
        done = self.run_program("solve", model, *TEXTBOOK, "--solution", "m.sol", code=1)
        self.assertIn("not numbered as this formulation's", done.stderr)

    def test_every_style_of_highs_is_read(self) -> None:
        if not shutil.which("highs"):
            self.skipTest("highs is not installed")
        model = SEVERAL / "m.bsm"
        improving = "mip_improving_solution_save = true\nmip_improving_solution_file = all.sol\n"
        for file, format_name in [("m.lp", "cplex-lp"), ("m.mps", "mps")]:
            self.run_program("emit", model, "--plain", "--format", format_name, "-o", file)
            for style in range(-1, 5):
                with self.subTest(file=file, style=style):
                    sparse = f"mip_improving_solution_report_sparse = {str(style == 4).lower()}\n"
                    self.write("options", f"write_solution_style = {style}\n{improving}{sparse}")
                    subprocess.run(
                        ["highs", "--options_file", "options", "--solution_file", "m.sol", file],
                        cwd=self.folder,
                        capture_output=True,
                        check=True,
                    )
                    for answer in ("m.sol", "all.sol"):
                        self.assertEqual(value_of(self.solve(model, "--solution", answer)), 4)
