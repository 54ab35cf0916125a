"""No edit to a formulation is dropped in silence, and a schedule keeps the rows that were added."""

from pathlib import Path
from typing import Any

from program import ROOT, ProgramTest, value_of

OWN = ROOT / "examples" / "own"
OVEN = OWN / "oven.bsm"
LATE_A = 's.t. late_a: done["A"] >= 30;\n'


def completions(result: dict[str, Any]) -> dict[str, float]:
    return {order["name"]: batch["end"] for batch in result["batches"] for order in batch["orders"]}


class AddedRows(ProgramTest):
    def added(self, model: Path, *texts: str) -> dict[str, float]:
        files = [self.write(f"rows{i}.mod", text) for i, text in enumerate(texts)]
        return completions(self.solve(model, *[word for f in files for word in ("--add", f)]))

    def refusal(self, text: str) -> str:
        return self.run_program("solve", OVEN, "--add", self.write("rows.mod", text), code=1).stderr

    def test_every_file_is_added(self) -> None:
        done = self.added(OVEN, LATE_A, 's.t. late_b: done["B"] >= 40;')
        self.assertGreaterEqual(done["A"], 30)
        self.assertGreaterEqual(done["B"], 40)

    def test_a_row_stays_whatever_its_comment_says(self) -> None:
        self.assertGreaterEqual(self.added(OVEN, "# Not a [dominance] rule.\n" + LATE_A)["A"], 30)

    def test_a_time_need_not_be_a_sum_of_the_models_own(self) -> None:
        model = self.write("m.bsm", """machine m { capacity orders 1; duration max(time) }
            orders { name time; A 60; B 120 }; minimize makespan""")
        self.assertEqual(self.added(model, 's.t. slot: done["A"] = 70;'), {"A": 70, "B": 190})

    def test_a_row_may_need_idle_time(self) -> None:
        done = self.added(ROOT / "examples" / "first.bsm", 's.t. odd: done["A"] = 7;')
        self.assertEqual(done["A"], 7)

    def test_a_value_for_a_name_of_the_formulation_is_refused(self) -> None:
        for value in (":= 40", "default 40"):
            self.assertIn("`setup` is declared twice", self.refusal(f"param setup {value};"))

    def test_a_data_section_is_refused(self) -> None:
        self.assertIn("no data section", self.refusal("param gap default 0; data; param gap := 3;"))

    def test_building_ends_with_the_time_limit(self) -> None:
        rows = self.write("rows.mod", 's.t. c: done["A"] >= sum{i in 1..2e4, k in 1..2e4} i / k;')
        said = self.attempt("solve", OVEN, "--add", rows, "--time-limit", "0").stderr
        self.assertIn("time limit", said)

    def test_a_horizon_gets_a_formulation_that_has_one(self) -> None:
        result = self.solve(ROOT / "examples" / "first.bsm", "--horizon", "4", code=4)
        self.assertEqual(result["formulation_status"], "infeasible")


class UnreadText(ProgramTest):
    def test_text_after_the_end_is_pointed_out(self) -> None:
        for text in ("var x >= 0; minimize z: x; end; s.t. c: x >= 1;",
                     "param p; var x >= p; minimize z: x; data; param p := 1; end; param p := 2;"):
            said = self.run_program("emit", self.write("m.mod", text)).stderr
            self.assertIn("nothing after `end;` is read", said)

    def test_an_empty_formulation_is_refused(self) -> None:
        mine = self.write("mine.mod", "# To come.\n")
        for command in ("solve", "emit"):
            said = self.run_program(command, OVEN, "--formulation", mine, code=1).stderr
            self.assertIn("has no statements", said)

    def test_a_comment_may_follow_the_end(self) -> None:
        mine = self.write("m.mod", "var x >= 0; minimize z: x; end; # That is all.\n")
        self.assertEqual(self.run_program("emit", mine).stderr, "")

    def test_data_that_is_replaced_is_pointed_out(self) -> None:
        self.run_program("emit", OVEN, "-o", "mine.mod")
        done = self.run_program("solve", OVEN, "--formulation", "mine.mod")
        self.assertIn("the model's data is used in place of this", done.stderr)
        self.assertEqual(value_of(self.solve(OVEN, "--formulation", "mine.mod")), 21)
