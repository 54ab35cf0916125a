"""Blocking, drops, optional orders and the other rules of the floor, as a planner meets them."""

from itertools import product
from pathlib import Path
from typing import Any

from program import ROOT, ProgramTest, value_of

TANK = """machine tank { capacity hl 10; duration 4; separate beer; blocking%s; cleanup 1 }
machine fill { capacity orders 1; duration 2; closed 4 to 10 }
flow tank -> fill
orders { name hl beer; A 5 pils; B 5 pils; C 8 ale }
minimize total_completion
"""
FILLED = "order,step,machine,unit,start,end,state\nA,1,tank,1,0,4,\nB,1,tank,1,0,4,\n"
VAN = """machine van { capacity orders 1; duration 10; complete after drive; cost 9 per batch }
orders { name drive due fee; A 4 4 -; B 4 30 5; C 4 30 50 }
optional by fee
minimize cost + total_tardiness
"""
LINE = """machine a { duration 1 }; machine b { duration 3 }; machine c { duration 2 }
flow a -> b -> c; wait from a to c %s
orders { name; A }; minimize makespan
"""
ONE = "machine m { %s }\norders { name kg t; A 7 1; B 12.5 2 }\n%s\nminimize makespan\n"


def planned(result: dict[str, Any], machine: str) -> list[float]:
    return [b["start"] for b in result["batches"] if b["machine"] == machine and "state" not in b]


class FloorTest(ProgramTest):
    def replan(self, model: str, progress: str, now: int) -> dict[str, Any]:
        table = self.write("progress.csv", progress)
        return self.solve(self.write("m.bsm", model), "--progress", table, "--now", str(now))

    def saved(self, model: str, plan: str = "plan.json") -> Path:
        path = self.write("m.bsm", model)
        self.run_program("solve", path, "-o", plan)
        return path


class Tanks(FloorTest):
    def test_a_batch_says_when_its_unit_is_free(self) -> None:
        result = self.solve(self.write("m.bsm", TANK % " until emptied"))
        self.assertEqual([b["free"] for b in result["batches"] if "free" in b], [14, 21])

    def test_a_failed_fill_leaves_the_tank_full(self) -> None:
        progress = FILLED + "A,2,fill,1,10,12,\nB,2,fill,1,12,13,failed\n"
        self.assertEqual(planned(self.replan(TANK % " until emptied", progress, 14), "tank"), [17])
        self.assertEqual(planned(self.replan(TANK % "", progress, 14), "tank"), [14])

    def test_a_step_that_is_done_again_empties_the_tank_only_once(self) -> None:
        filled = FILLED + "A,2,fill,1,10,12,\n"
        failed = "B,2,fill,1,12,13,failed\n"
        sent_back = "B,2,fill,1,12,14,\nB,3,cap,1,14,15,failed,2\n"
        line = TANK.replace("-> fill", "-> fill -> cap; machine cap { duration 1 }")
        for blocking, attempt, free in ("", failed, 12), (" until emptied", sent_back, 14):
            model = line % blocking
            progress = filled.replace("state", "state,redo") + attempt
            again = "C,1,tank,1,15,19,\nB,2,fill,1,18,,running\n"
            result = self.replan(model, progress + again, 19)
            self.assertEqual(result["exceptions"], [])
            self.assertEqual(result["batches"][0]["free"], free)

    def test_an_order_that_has_left_the_book_still_empties_its_tank(self) -> None:
        progress = "order,step,machine,unit,start,end,state\nZ,1,tank,1,0,4,\n"
        result = self.replan(TANK % " until emptied", progress + "Z,2,fill,1,10,15,running\n", 11)
        self.assertEqual(planned(result, "tank")[0], 16)

    def test_a_running_fill_implies_a_full_tank(self) -> None:
        progress = "order,step,machine,unit,start,state\nC,2,fill,1,10,running\n"
        self.assertEqual(planned(self.replan(TANK % " until emptied", progress, 10), "tank"), [13])

    def test_a_full_tank_that_was_filled_again_is_an_exception(self) -> None:
        result = self.replan(TANK % "", FILLED + "C,1,tank,1,6,10,\n", 11)
        self.assertIn("A had not been taken out", result["exceptions"][0])

    def test_a_fill_that_overruns_holds_up_the_next_brew(self) -> None:
        model = self.saved(TANK % " until emptied", "plan.csv")
        plan = self.folder / "plan.csv"
        self.assertIn(",12,14,", plan.read_text())
        plan.write_text(plan.read_text().replace(",12,14,", ",12,18,"))
        self.assertEqual(planned(self.solve(model, "--from", plan, "--now", "16"), "tank"), [19])

    def test_a_unit_is_not_freed_by_a_step_that_could_not_start(self) -> None:
        model = self.write("m.bsm", """machine a { capacity orders 1; duration 1; blocking }
            machine b { capacity orders 1; duration 3 }; flow a -> b
            orders { name; A; B; C }; minimize makespan""")
        self.write("plan.csv", "machine,batch,order,start,end,state\na,1,A,0,1,\na,2,B,1,2,\n"
                   "a,3,C,4,5,\nb,1,A,1,6,done\nb,2,B,4,7,\nb,3,C,7,10,\n")
        result = self.solve(model, "--from", "plan.csv", "--now", "6")
        self.assertEqual(planned(result, "a"), [6])

    def test_waiting_for_a_due_date_keeps_the_tank_full(self) -> None:
        model = """machine a { capacity kg 10; duration 2; blocking until emptied; cleanup 1 }
            machine b { capacity kg 10; duration 2 + max(t); cleanup 2 }; flow a -> b
            orders { kg t due release; 4 3 13 0; 7 2 18 0; 7 1 7 3 }
            minimize total_tardiness + total_earliness"""
        path = self.write("m.bsm", model)
        self.assertEqual(value_of(self.solve(path, "--method", "enumerate")),
                         value_of(self.solve(path, "--method", "mip")))

    def test_the_chart_tells_a_blocked_unit_from_a_working_one(self) -> None:
        model = self.write("m.bsm", TANK % "")
        self.assertIn("url(#blocked)", self.run_program("solve", model, "--format", "svg").stdout)
        self.assertIn("~~", self.run_program("solve", model).stdout)


class Vans(FloorTest):
    def test_every_command_names_what_is_left_out(self) -> None:
        model = self.saved(VAN)
        self.assertEqual(self.solve(model)["left_out"], ["B"])
        self.assertTrue(self.run_program("solve", model).stdout.startswith("Left out: 1 order"))
        self.assertIn("B, for 5", self.run_program("check", model, "plan.json").stdout)
        self.assertIn("B is left out", self.run_program("why", model, "plan.json", "B").stdout)

    def test_an_order_that_has_started_stays(self) -> None:
        result = self.replan(VAN, "order,start,end,state\nB,0,1,failed\n", 1)
        self.assertEqual(result["left_out"], [])

    def test_an_order_is_late_by_its_drop(self) -> None:
        model = self.saved(VAN)
        said = self.run_program("solve", model, "--from", "plan.json", "--now", "3",
                                "--progress", self.write("none.csv", "order,start,end\n")).stdout
        self.assertIn("1 became late", said)

    def test_an_order_that_was_late_by_its_cooling_or_drop_has_not_become_late(self) -> None:
        machines = ("duration 3 }; wait oven -> done at least 2", "duration 6; complete after t }",
                    "duration 6; complete after t }; wait oven -> done at least 1")
        for machine, now in product(machines, ("0", "1", "4", "9")):
            model = self.saved("machine oven { " + machine + """
                orders { name due t; A 4 5 }; minimize total_tardiness""")
            said = self.run_program("solve", model, "--from", "plan.json", "--now", now).stdout
            self.assertIn("Orders      1, of which 1 is late", said)
            self.assertNotIn("became late", said)

    def test_an_order_that_is_now_left_out_is_counted_as_dropped(self) -> None:
        self.saved(VAN)
        cheaper = self.write("m.bsm", VAN.replace("30 50", "30 1"))
        said = self.run_program("solve", cheaper, "--from", "plan.json").stdout
        self.assertIn("0 steps moved, 1 dropped, 0 orders new, 0 gone", said)
        self.assertRegex(said, r"dropped +C +van")

    def test_a_van_may_leave_once_the_order_before_is_dropped_off(self) -> None:
        model = self.saved("""machine van { units 2; capacity orders 1; duration 10
            complete after drive }; orders { name drive; A 4; B 4 }
            precede A -> B; minimize makespan""")
        self.assertEqual(planned(self.solve(model, "--from", "plan.json", "--now", "6"), "van"), [])


class SpanningWaits(FloorTest):
    SECOND_STEP = "order,step,machine,start,end\nA,2,b,1,4\n"

    def test_one_that_began_at_an_implied_step_is_kept(self) -> None:
        self.assertEqual(planned(self.replan(LINE % "at least 9", self.SECOND_STEP, 4), "c"), [10])

    def test_one_that_is_past_keeping_is_an_exception(self) -> None:
        result = self.replan(LINE % "at most 4", self.SECOND_STEP, 20)
        self.assertIn("15 more than it may", result["exceptions"][0])


class Language(FloorTest):
    def test_even_cuts_put_the_larger_parts_first(self) -> None:
        model = ONE % ("capacity kg 5; duration 1", "cut orders at kg 5, evenly")
        batches = self.solve(self.write("m.bsm", model))["batches"]
        parts = sorted((o["name"], o["part"], o["columns"]["kg"])
                       for batch in batches for o in batch["orders"])
        self.assertEqual([kg for _, _, kg in parts], ["3.5", "3.5", "4.2", "4.2", "4.1"])

    def test_column_functions(self) -> None:
        for formula, total in [("ceil(kg / 5)", 5), ("floor(kg / 5)", 3), ("round(kg)", 20),
                               ("min(kg, 10)", 17), ("max(kg, 10)", 22.5), ("1 + (kg > 7)", 3)]:
            model = self.write("m.bsm", ONE % ("duration sum(n)", f"column n = {formula}"))
            self.assertEqual(value_of(self.solve(model)), total, formula)

    def test_misuse_is_refused_by_name(self) -> None:
        for machine, statement, words in [
            ("duration max(t) + max(kg)", "", "max"),
            ("duration 1; pausable; closed 1 to 2; complete after t", "", "pausable"),
            ("duration 1", "optional by t", "nothing counts the cost"),
            ("duration 1", "wait from m to done at least 1", "ends on a machine"),
            ("duration 1", "column n = sqrt(kg)", "sqrt"),
            ("capacity kg 5; duration 1; blocking", "split orders", "split"),
        ]:
            model = self.write("m.bsm", ONE % (machine, statement))
            said = self.run_program("check", model, code=1).stderr
            self.assertRegex(said, f"error: .*{words}")

    def test_the_formatter_keeps_the_meaning_and_its_own_layout(self) -> None:
        for model in sorted((ROOT / "tests" / "floor-cases").glob("*/01.bsm")):
            tidy = self.write("tidy.bsm", self.run_program("fmt", model).stdout)
            self.run_program("fmt", "--check", tidy)
            told = [self.run_program("explain", path).stdout for path in (tidy, model)]
            self.assertEqual(*[text.partition("Notation")[2] for text in told])

    def test_each_plant_has_a_valid_plan_at_once(self) -> None:
        for name in ("brewery", "dyeing", "printing", "vans"):
            model = ROOT / "examples" / name / f"{name}.bsm"
            self.run_program("solve", model, "--effort", "1", "-o", "plan.csv")
            self.run_program("check", model, "plan.csv")


class Returns(ProgramTest):
    def test_no_order_can_stay_in_a_tank_while_it_is_cleaned_even_for_no_time(self):
        model = """machine m { duration max(time); capacity orders 2 to 3; blocking; cleanup 2 }
            flow by k { x: m -> m }; orders { k time; x 0; x 2 }; minimize makespan"""
        self.assertEqual(self.solve(self.write("m.bsm", model), code=3)["status"], "infeasible")
