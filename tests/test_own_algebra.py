"""A user's own formulations and added rows: what they may read, and what is claimed of them."""

import re
import shutil
import subprocess
import unittest
from pathlib import Path
from typing import Any

from program import ROOT, ProgramTest, value_of

FAULTS = ROOT / "tests" / "faults" / "algebra"
OWN = ROOT / "examples" / "own"
LAST_RELEASED = FAULTS / "last-released.mod"
RELEASES = FAULTS / "releases.bsm"


def ends_of(result: dict[str, Any]) -> dict[str, float]:
    return {order["name"]: batch["end"] for batch in result["batches"] for order in batch["orders"]}


class OwnFiles(ProgramTest):
    def changed(self, old: str, new: str) -> Path:
        text = LAST_RELEASED.read_text()
        self.assertIn(old, text)
        return self.write("mine.mod", text.replace(old, new))

    def test_the_claims_are_the_files(self) -> None:
        result = self.solve(RELEASES, "--formulation", LAST_RELEASED)
        self.assertEqual(value_of(result), 19)
        self.assertEqual([result[f"formulation_{key}"] for key in ("status", "value", "bound")],
                         ["optimal", 19, 19])
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_a_row_that_is_not_valid_proves_nothing(self) -> None:
        mine = self.changed("solve;", "s.t. alone{j in ORDERS}: assign[j, j] = 1;\nsolve;")
        result = self.solve(RELEASES, "--formulation", mine)
        self.assertEqual((result["status"], result["objectives"][0]["bound"]), ("feasible", 19))
        self.assertIn("above a verified schedule", result["warnings"][0])

    def test_a_file_without_a_solution_is_no_proof_of_none(self) -> None:
        mine = self.changed("solve;", "s.t. soon: finish <= 3;\nsolve;")
        result = self.solve(RELEASES, "--formulation", mine, code=4)
        self.assertEqual(result["status"], "unknown")
        self.assertEqual(result["formulation_status"], "infeasible")

    def test_a_solution_that_breaks_a_rule_is_not_shown(self) -> None:
        mine = self.changed("<= capacity * assign", "<= 3 * capacity * assign")
        mine.write_text(mine.read_text().replace("capacity * length[b] >=", "99 * length[b] >="))
        result = self.solve(RELEASES, "--formulation", mine, code=4)
        self.assertIn("is no schedule", result["warnings"][0])

    def test_a_wrong_objective_and_unread_data_are_pointed_out(self) -> None:
        said = self.run_program("solve", FAULTS / "dues.bsm", "--formulation", LAST_RELEASED).stderr
        for words in ("does not read `due`", "does not read `weight`", "but its schedule has"):
            self.assertIn(words, said)

    def test_an_unknown_name_is_an_error_at_its_line(self) -> None:
        mine = self.changed("set ORDERS;", "set ORDERS;\nparam hevy{ORDERS};")
        said = self.run_program("emit", RELEASES, "--formulation", mine, code=1).stderr
        self.assertRegex(said, r"(?s)mine.mod:6:7.*did you mean `heavy`.*capacity")

    def test_columns_and_params_are_supplied_as_they_are_written(self) -> None:
        self.write("book.csv", "name;Part no;weight;price;t\nit's;A 1;2,5;7;1\nB;;4;;2\n")
        model = self.write("m.bsm", """param Crew = 6 / 4; machine m { duration max(t) }
            orders from "book.csv"; minimize makespan""")
        mine = self.write("mine.mod", """set ORDERS; param Crew; param weight{ORDERS};
            param part_no{ORDERS} symbolic default 'none'; param column_weight{ORDERS};
            param price{ORDERS} default 0; var x >= 0; minimize z: x;""")
        data = self.run_program("emit", model, "--formulation", mine, "--format", "dat").stdout
        words = " ".join(data.split())
        self.assertIn("param Crew := 1.5;", words)
        self.assertIn("'it''s' 1 'A 1' 2.5 7 B 1 . 4 .;", words)
        mine.write_text(mine.read_text().replace(" default 0", ""))
        said = self.run_program("emit", model, "--formulation", mine, code=1).stderr
        self.assertIn("book.csv:3:", said)

    def test_a_file_for_one_machine_says_what_a_flow_has(self) -> None:
        said = self.run_program("solve", ROOT / "models" / "four-by-four.bsm", "--formulation",
                                LAST_RELEASED, code=1).stderr
        self.assertIn("param time{ORDERS, MACHINES}", said)

    def test_a_schedule_needs_a_table(self) -> None:
        mine = self.changed("table plan", "table other")
        self.assertIn("no `table plan`",
                      self.run_program("solve", RELEASES, "--formulation", mine, code=1).stderr)
        self.run_program("emit", RELEASES, "--formulation", mine)

    def test_a_plain_file_leaves_out_what_rests_on_dominance(self) -> None:
        mine = self.changed("# Only a batch that runs", "# [dominance] Only a batch that runs")
        chosen = ["emit", RELEASES, "--formulation", mine]
        self.assertIn("opens_", self.run_program(*chosen).stdout)
        self.assertNotIn("opens_", self.run_program(*chosen, "--plain").stdout)

    def test_a_built_in_file_runs_as_ones_own(self) -> None:
        result = self.solve(RELEASES, "--formulation", ROOT / "models/formulations/slots.mod")
        self.assertEqual(result["formulation_value"], 19)

    def test_the_file_is_not_written_over(self) -> None:
        mine = self.write("mine.mod", LAST_RELEASED.read_text())
        self.run_program("emit", RELEASES, "--formulation", mine, "-o", mine, code=1)
        self.assertEqual(mine.read_text(), LAST_RELEASED.read_text())


class AddedRows(ProgramTest):
    def test_a_row_on_done_holds_in_every_formulation_that_has_times(self) -> None:
        near = self.write("near.mod", "s.t. near{s in {-1, 1}}: s * (done['A'] - done['D']) <= 10;")
        for formulation in ("slots", "timed", "disjunctive"):
            result = self.solve(FAULTS / "done.bsm", "--formulation", formulation, "--add", near)
            ends = ends_of(result)
            self.assertEqual((value_of(result), abs(ends["A"] - ends["D"])), (20, 10), formulation)

    def test_a_row_with_fractions_holds_on_the_plans_whole_times(self) -> None:
        model = self.write("m.bsm", """machine oven { capacity orders 1; duration max(time) }
            orders { name time; A 2; B 1 }; minimize total_completion""")
        rows = self.write("rows.mod", """s.t. late: done['A'] >= 2.5;
            s.t. later: done['B'] >= done['A'] + 1.5;""")
        for formulation in ("slots", "timed", "disjunctive"):
            result = self.solve(model, "--formulation", formulation, "--add", rows)
            self.assertEqual(ends_of(result), {"A": 3, "B": 5}, formulation)

    def test_steps_of_a_third_are_kept_to(self) -> None:
        model = self.write("m.bsm", """clock "2027-01-04 06:00" in hours
            machine oven { capacity orders 1; duration max(time) }
            orders { name time; A 0:40; B 1:20; C 0:20 }; minimize total_completion""")
        row = self.write("row.mod", "s.t. later: done['C'] >= done['B'] + 1.1;")
        self.assertEqual(value_of(self.solve(model, "--add", row, "--time-limit", "600")), 6)

    def test_a_row_on_a_split_order_may_leave_the_machine_idle(self) -> None:
        for split, row in ("", "done['A'] = 5"), (" by share", "mean_done['A'] = 5"):
            model = self.write("m.bsm", f"""machine oven {{ capacity size 4; duration 2 }}
                orders {{ name size; A 3; B 3 }}; split orders{split}; minimize total_completion""")
            result = self.solve(model, "--add", self.write("row.mod", f"s.t. late: {row};"))
            self.assertEqual([order["completion"] for order in result["orders"]], [5, 2])

    def test_a_later_goal_has_no_bound_unless_the_first_is_at_its_best(self) -> None:
        model = self.write("m.bsm", """machine oven { capacity orders 2; duration 3 }
            orders { name release due; A 0 3; B 1 9 }; minimize late_orders then makespan""")
        result = self.solve(model, "--add", self.write("row.mod", "s.t. held: done['A'] >= 4;"))
        self.assertEqual([(goal["value"], goal["bound"]) for goal in result["objectives"]],
                         [(1, 0), (4, None)])

    def test_the_horizon_grows_unless_it_is_set(self) -> None:
        apart = self.write("apart.mod", "s.t. apart: start['B'] - start['A'] >= 20;")
        chosen = [FAULTS / "horizon.bsm", "--add", apart]
        self.assertEqual(value_of(self.solve(*chosen)), 30)
        result = self.solve(*chosen, "--horizon", "25", code=4)
        self.assertEqual((result["status"], result["horizon"]), ("unknown", 25))

    def test_a_column_that_the_model_ignores_can_be_read(self) -> None:
        result = self.solve(FAULTS / "van.bsm", "--add", OWN / "crane.mod")
        self.assertEqual((value_of(result), result["formulation"]), (27, "leader"))

    def test_the_default_has_the_names_that_are_used(self) -> None:
        late = self.write("late.mod", "param time{ORDERS}; s.t. late: done['G'] >= 20 * time['G'];")
        result = self.solve(FAULTS / "van.bsm", "--add", late, "--time-limit", "2")
        self.assertGreaterEqual(ends_of(result)["G"], 40)

    def test_later_objectives_follow(self) -> None:
        model = self.write("m.bsm", """machine m { capacity orders 1; duration max(t) }
            orders { name t; A 1; B 2; C 3 }; minimize makespan then total_completion""")
        first = self.write("first.mod", "s.t. opening: done['C'] <= 3;")
        self.assertEqual(ends_of(self.solve(model, "--add", first)), {"C": 3, "A": 4, "B": 6})

    def test_dominance_is_refused(self) -> None:
        for formulation in ("last-released", LAST_RELEASED):
            said = self.run_program("solve", RELEASES, "--formulation", formulation, "--add",
                                    OWN / "crane.mod", code=2).stderr
            self.assertIn("[dominance]", said)
        self.assertNotIn("last-released", self.run_program("emit", RELEASES, "--plain").stdout)


class EditedData(ProgramTest):
    def optimum(self, text: str) -> float:
        self.write("edited.mod", text)
        table = self.run_program("compare", RELEASES, "--method", "auto", "--with", "edited.mod",
                                 "--time-limit", "60", "--format", "csv").stdout
        return float(table.splitlines()[-1].split(",")[3])

    def test_due_dates_are_read(self) -> None:
        text = self.run_program("emit", FAULTS / "dues.bsm", "--formulation", "slots", "--format",
                                "gmpl").stdout
        self.assertEqual(self.optimum(text), 12)
        all_due_late = re.sub(r"(?m)^(  [A-E](?: +\d+){3}) +\d+", r"\1 99", text)
        self.assertEqual(self.optimum(all_due_late), 0)

    def test_sizes_are_read(self) -> None:
        text = self.run_program("emit", FAULTS / "van.bsm", "--formulation", "leader", "--format",
                                "gmpl").stdout
        self.assertEqual(self.optimum(re.sub(r"(?m)^  A +4", "  A 10", text)), 26)

    def test_fractions_in_a_row_are_kept(self) -> None:
        said = self.run_program("solve", FAULTS / "area.bsm", "--formulation", "slots", "--relax")
        self.assertIn("LP bound    6.9\n", said.stdout)


class Starts(ProgramTest):
    def test_a_start_is_our_schedule_in_the_files_variables(self) -> None:
        for solver in ("highs", "cbc", "scip"):
            self.run_program(
                "emit", RELEASES, "-o", "m.mps", "--solver", solver, "--start", "m.sol"
            )
            self.assertEqual((self.folder / "m.mps").read_text(),
                             self.run_program("emit", RELEASES, "--format", "mps").stdout)
            self.assertEqual(value_of(self.solve(RELEASES, "--solution", "m.sol")), 19, solver)

    def test_it_needs_a_solver_and_leaves_no_file_without_one(self) -> None:
        self.run_program("emit", RELEASES, "-o", "m.mps", "--start", "m.sol", code=2)
        self.assertEqual(list(self.folder.iterdir()), [])

    @unittest.skipUnless(shutil.which("cbc"), "cbc is not installed")
    def test_cbc_takes_it(self) -> None:
        self.run_program("emit", RELEASES, "-o", "m.mps", "--solver", "cbc", "--start", "m.sol")
        log = subprocess.run(["cbc", "m.mps", "-mips", "m.sol", "-solve"], cwd=self.folder,
                             capture_output=True, text=True, check=False).stdout
        self.assertIn("provided solution with cost 19", log)
