"""The days after the first plan: edits, replans and questions."""

import json
import shutil
from typing import Any

from program import ROOT, ProgramTest, value_of

FAULTS = ROOT / "tests" / "faults" / "plans"
QUICKLY = ("--threads", "1", "--effort", "3")
NOW = "2027-03-03 10:00"


def started(plan: dict[str, Any]) -> list[dict[str, Any]]:
    keys = ("machine", "unit", "start", "end", "orders")
    return [{key: b[key] for key in keys} for b in plan["batches"] if b["start_date"] < NOW]


class Week(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(ROOT / "examples" / "heat-treatment", self.folder, dirs_exist_ok=True)
        self.run_program("solve", "shop.bsm", *QUICKLY, "-o", "monday.xlsx", "-o", "monday.json")
        self.monday = json.loads((self.folder / "monday.json").read_text())

    def test_a_breakdown_and_rush_orders_leave_the_past_alone(self) -> None:
        service = "  # pump service"
        broken = (self.folder / "shop.bsm").read_text().replace(
            service, f'\n  closed "{NOW}" to "2027-03-04 10:00"')
        self.write("shop.bsm", broken)
        plan = self.solve("shop.bsm", "--orders", "wednesday.xlsx", "--from", "monday.xlsx",
                          "--now", NOW, *QUICKLY)
        self.assertEqual(started(plan), started(self.monday))
        self.assertEqual(len(plan["orders"]), len(self.monday["orders"]) + 3)
        for batch in plan["batches"]:
            if batch["machine"] == "vacuum":
                self.assertFalse(NOW <= batch["start_date"] < "2027-03-04 10:00")
        self.write("plan.json", json.dumps(plan))
        why = self.run_program("why", "shop.bsm", "plan.json", "RUSH-1", "--orders",
                               "wednesday.xlsx").stdout
        self.assertIn("waited", why)

    def test_time_alone_moves_nothing_unless_that_pays(self) -> None:
        plan = self.solve("shop.bsm", "--from", "monday.xlsx", "--now", NOW, *QUICKLY)
        self.assertLessEqual(value_of(plan), value_of(self.monday))
        if value_of(plan) == value_of(self.monday):
            self.assertEqual(plan["objectives"][1]["value"], 0)

    def test_every_format_holds_the_same_plan(self) -> None:
        self.run_program("show", "shop.bsm", "monday.xlsx", "--decimal-comma", "-o", "plan.csv")
        shown = self.run_program("show", "shop.bsm", "plan.csv", "--format", "json").stdout
        self.assertEqual(json.loads(shown)["batches"], self.monday["batches"])


class Edits(ProgramTest):
    def test_an_edited_date_moves_its_batch(self) -> None:
        done = self.run_program("check", FAULTS / "dateedit.bsm", FAULTS / "dateedit.csv")
        self.assertIn("total_tardiness 240", done.stdout)

    def test_a_fault_in_json_is_blamed_on_its_line(self) -> None:
        done = self.run_program("check", FAULTS / "first.bsm", FAULTS / "drift.json", code=1)
        self.assertIn("drift.json:4:", done.stderr)

    def test_a_plan_that_lacks_any_row_is_shown_and_explained(self) -> None:
        model = self.write("m.bsm", """machine a { duration 2 }; machine b { duration 1 }
            flow a -> b; wait a -> b at most 1; resource r 2; hold r 1
            orders { name due; A 3; B 3 }; minimize total_tardiness""")
        header, *rows = self.run_program("solve", model, "--format", "csv").stdout.splitlines()
        for gone in rows:
            plan = self.write("p.csv", "\n".join([header, *(row for row in rows if row != gone)]))
            for extension in ("txt", "json", "csv", "svg", "html", "xlsx"):
                self.run_program("show", model, plan, "-o", f"shown.{extension}", code=3)
            self.assertIn(self.attempt("why", model, plan, "A").returncode, (0, 1, 3))

    def test_check_writes_no_text_into_a_page(self) -> None:
        self.run_program("check", FAULTS / "first.bsm", "-o", "plan.html", code=2)
        self.assertFalse((self.folder / "plan.html").exists())

    def test_a_promise_delays_nobody_and_a_rush_names_who_pays(self) -> None:
        model = self.write("m.bsm", """machine m { capacity orders 1; duration max(time) }
            orders { name time due; A 4 4; B 4 8 }; minimize total_tardiness""")
        self.write("new.csv", "name,time,due\nN,1,2\n")
        self.run_program("solve", model, "-o", "plan.json")
        answer = self.run_program("promise", model, "plan.json", "--orders", "new.csv").stdout
        self.assertRegex(answer, r"(?s)N can be complete at 9\b.*at 1\b.*\bA\b.*\bB\b")


class Replans(ProgramTest):
    OVEN = """clock "2027-05-03 06:00" in hours; machine oven { capacity orders 1; duration 8 }
        orders { name; A; B }; minimize makespan"""
    LINE = """machine blast { capacity orders 1; duration 1 }
        machine booth { capacity orders 1; duration 1; HOURS }; flow blast -> booth
        wait blast -> booth at most 4; orders { name; A; B; C }; minimize makespan"""

    def test_work_starts_at_a_now_between_two_steps_of_time(self) -> None:
        model = self.write("oven.bsm", self.OVEN)
        for now, makespan in [("07:00", 17), ("07:20", 17 + 1 / 3)]:
            self.run_program("solve", model, "--now", f"2027-05-03 {now}", "-o", "plan.json")
            plan = json.loads((self.folder / "plan.json").read_text())
            self.assertEqual(plan["status"], "optimal")
            self.assertAlmostEqual(value_of(plan), makespan, 5)
            self.run_program("check", model, "plan.json")
            self.assertAlmostEqual(value_of(self.solve(model, "--from", "plan.json")), makespan, 5)

    def test_the_past_keeps_its_dates_when_the_clock_is_moved(self) -> None:
        model = self.write("oven.bsm", self.OVEN)
        self.run_program("solve", model, "-o", "plan.csv")
        later = self.write("later.bsm", self.OVEN.replace("05-03", "05-04"))
        first = self.solve(model)["batches"][0]
        kept = self.solve(later, "--from", "plan.csv", "--now", "2027-05-04 07:00")["batches"][0]
        self.assertEqual((kept["start_date"], kept["state"]), (first["start_date"], "done"))
        self.assertLess(kept["start"], 0)

    def test_an_end_may_put_a_start_before_time_0(self) -> None:
        self.write("plan.csv", "machine,batch,end,order\noven,1,5,A\n")
        plan = self.solve(self.write("oven.bsm", self.OVEN), "--from", "plan.csv", "--now", "6")
        self.assertEqual((plan["batches"][0]["end"], plan["batches"][0]["state"]), (5, "done"))
        self.assertLess(plan["batches"][0]["start"], 0)

    def test_an_order_trapped_in_its_wait_is_an_exception(self) -> None:
        model = self.write("line.bsm", self.LINE.replace("HOURS", ""))
        self.run_program("solve", model, "-o", "plan.csv")
        replan = ["down.bsm", "--from", "plan.csv", "--now", "1"]
        self.write("down.bsm", self.LINE.replace("HOURS", "closed 1 to 6"))
        self.assertIn("which is 1 more than it may", self.solve(*replan)["exceptions"][0])
        self.write("down.bsm", self.LINE.replace("HOURS", "closed 1 to 5"))
        self.assertEqual(self.solve(*replan)["exceptions"], [])

    def test_a_half_planned_order_does_not_stop_a_promise(self) -> None:
        model = self.write("line.bsm", self.LINE.replace("HOURS", ""))
        rows = self.run_program("solve", model, "--format", "csv").stdout.splitlines()
        self.write("plan.csv", "\n".join(rows[:-1]))
        done = self.run_program("promise", model, "plan.csv", "--orders",
                                self.write("new.csv", "name\nA\nD\n"))
        self.assertIn("D can be complete at 4", done.stdout)
        self.assertIn("such as `A`", done.stderr)

    def test_why_counts_pauses_and_the_last_wait(self) -> None:
        model = self.write("m.bsm", """machine m { duration 4; closed 2 to 5; pausable }
            wait m -> done at least 2; orders { name; A }; minimize makespan""")
        self.run_program("solve", model, "-o", "plan.csv")
        told = self.run_program("why", model, "plan.csv", "A").stdout
        self.assertIn("paused for 3", told)
        self.assertIn("on machines for 7, and waits for 2", told)
