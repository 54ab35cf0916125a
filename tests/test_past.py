"""Replans whose past comes from the earlier plan, and the reports of any replan."""

import json
import shutil

from program import ROOT, ProgramTest

FAULTS = ROOT / "tests" / "faults" / "past"


def spans_of(plan, name):
    return [
        (batch["machine"], batch["start"], batch["end"], batch.get("state"))
        for batch in plan["batches"]
        if any(item["name"] == name for item in batch["orders"])
    ]


class Faults(ProgramTest):
    def enter(self, case):
        shutil.copytree(FAULTS / case, self.folder, dirs_exist_ok=True)

    def test_a_shipped_order_keeps_its_unit_and_its_changeover(self):
        self.enter("shipped")
        self.run_program("solve", "shipped.bsm", "--orders", "shipped-mon.csv", "-o", "anew.csv")
        for plan in "shipped-plan.csv", "anew.csv":
            for now in "10:05", "07:00":
                replan = self.solve(
                    "shipped.bsm",
                    "--orders",
                    "shipped-later.csv",
                    "--from",
                    plan,
                    "--now",
                    f"2027-03-01 {now}",
                )
                self.assertEqual(replan["batches"][1]["start_date"], "2027-03-01 13:00")
                self.assertEqual(replan["departed"], ["A"])
                self.assertEqual(len(replan["assumptions"]), plan != "anew.csv")

    def test_a_cancelled_order_has_not_run_beyond_the_step_that_was_put_off(self):
        model = self.write("m.bsm", """machine a { duration 1 }; machine b { duration 9 }
            flow a -> b; orders { name; Kept }; minimize makespan""")
        for times in ",", "7,8":
            rows = f"machine,batch,order,start,end\na,1,Gone,{times}\nb,1,Gone,1,10\n"
            plan = self.solve(model, "--from", self.write("plan.csv", rows), "--now", "2")
            self.assertEqual(plan["objectives"][0]["value"], 12)

    def test_a_cancelled_order_runs_for_as_long_as_it_was_planned(self):
        model = self.write("m.bsm", """machine oven { duration max(t) }
            orders { name t; Kept 3 }; minimize makespan""")
        progress = self.write("mes.csv", "order,machine,start\nGone,oven,1\n")
        for length in 2, 8:
            plan = self.write("plan.csv", f"machine,batch,order,start,end\noven,1,Gone,0,{length}")
            replan = self.solve(model, "--from", plan, "--progress", progress, "--now", "2")
            self.assertEqual(replan["batches"][1]["start"], 1 + length)

    def test_a_failure_that_parts_a_kept_batch_is_no_exception(self):
        model = self.write("m.bsm", """machine a { duration 2 }; machine b { duration 3 }
            flow a -> b, consistent; orders { name; A; B }; minimize makespan""")
        rows = "order,machine,start,end,state\nA,a,0,2,\nB,a,0,2,\nA,b,2,5,\n"
        for more, exceptions in (("B,b,2,5,failed", 0), ("B,b,2,5,failed\nB,b,5,8,", 0),
                                 ("B,b,5,8,", 2)):
            plan = self.solve(model, "--progress", self.write("mes.csv", rows + more), "--now", "9")
            self.assertEqual(len(plan["exceptions"]), exceptions)

    def test_a_step_after_a_late_one_has_not_run(self):
        self.enter("late")
        plan = self.solve("late.bsm", "--from", "late-plan.csv", "--now", "2027-03-01 10:15")
        self.assertEqual(plan["orders"][0]["completion_date"], "2027-03-01 17:30")
        self.assertIn("on furnace until", plan["planned_again"][0]["cause"])

    def test_a_load_in_a_broken_furnace_has_failed(self):
        self.enter("breakdown")
        plan = self.solve(
            "breakdown.bsm", "--from", "breakdown-plan.csv", "--now", "2027-03-01 10:00"
        )
        self.assertEqual(
            [(b["machine"], b["end_date"][11:], b.get("state")) for b in plan["batches"]],
            [("f1", "10:00", "failed"), ("f2", "18:00", None)],
        )
        self.assertEqual(
            (plan["planned_again"][0]["orders"], plan["changes"]["late"]), (["A"], ["A"])
        )

    def test_the_rest_of_a_grown_order_is_planned(self):
        self.enter("grown")
        self.run_program("solve", "qty.bsm", "--orders", "qty-600.csv", "-o", "plan.csv")
        replan = ["--orders", "qty-850.csv", "--from", "plan.csv", "--now", "2027-03-01 11:00"]
        plan = self.solve("qty.bsm", *replan)
        self.assertEqual([b["orders"][0]["columns"]["kg"] for b in plan["batches"]], ["600", "250"])
        lines = (self.folder / "qty.bsm").read_text().splitlines()
        self.write("whole.bsm", "\n".join(line for line in lines if "cut orders" not in line))
        self.assertIn(
            "`A` ran with `kg` 600", self.run_program("solve", "whole.bsm", *replan, code=1).stderr
        )

    def test_cleared_times_are_never_past(self):
        self.enter("cleared")
        self.assertEqual(
            spans_of(self.solve("m.bsm", "--from", "moved.csv", "--now", "5"), "C"),
            [("oven", 5, 7, None)],
        )
        self.run_program("check", "m.bsm", "edited.csv", code=3)

    def test_batches_that_keep_their_orders_are_replanned(self):
        self.enter("kept-batches")
        for model, plan, now in [
            ("segv", "segv", 0),
            ("abort", "abort", 16),
            ("nocount", "nocount", 12),
            ("m", "plan", 7),
        ]:
            with self.subTest(model):
                self.run_program(
                    "solve",
                    f"{model}.bsm",
                    "--from",
                    f"{plan}.csv",
                    "--now",
                    now,
                    "--effort",
                    5,
                    "-o",
                    "new.csv",
                )
                self.run_program("check", f"{model}.bsm", "new.csv")

    def test_a_promise_keeps_require(self):
        self.enter("promise")
        done = self.run_program(
            "promise", "makespan.bsm", "plan.csv", "--orders", "new.csv", code=3
        )
        self.assertIn("makespan <= 4 is required", done.stderr)
        done = self.run_program(
            "promise", "m.bsm", "plan.csv", "--orders", "new.csv", "--format", "json"
        )
        self.assertEqual(
            [(o["completion"], o["rushed"]) for o in json.loads(done.stdout)["orders"]], [(6, 6)]
        )

    def test_names_that_a_spreadsheet_has_rewritten_are_matched(self):
        self.enter("names")
        plan = self.solve("m.bsm", "--from", "saved.csv", "--now", "2027-03-01 09:00")
        self.assertEqual(
            [b["orders"][0]["name"] for b in plan["batches"] if "state" in b],
            ["4500012345678", "1001.10", "3-12"],
        )

    def test_a_row_number_is_not_trusted_for_a_name(self):
        self.enter("warned")
        done = self.run_program(
            "solve", "n.bsm", "--orders", "n2.csv", "--from", "np.csv", "--now", 2, code=1
        )
        self.assertIn("only its row's number", done.stderr)

    def test_work_on_a_removed_unit_stays_done_in_every_format(self):
        self.enter("warned")
        self.run_program(
            "solve",
            "c1.bsm",
            "--from",
            "c2.csv",
            "--now",
            3,
            "-o",
            "new.json",
            "-o",
            "new.csv",
            "-o",
            "new.xlsx",
        )
        for saved in "new.json", "new.csv", "new.xlsx":
            plan = self.solve("c1.bsm", "--from", saved, "--now", 4)
            self.assertEqual((spans_of(plan, "C"), plan["unplaced"][0]["unit"]), ([], 2))


OVENS = """machine oven { units 2; capacity kg 10; duration 4; HOURS }
machine booth { capacity kg 10; duration 1 }
flow oven -> booth
wait oven -> booth at most 2
orders { name kg due deadline; A 10 5 -; B 10 6 -; C 10 12 DEADLINE }
minimize total_tardiness
"""
PLAN = """machine,unit,batch,start,end,order
oven,1,1,0,4,A
oven,2,1,0,4,B
oven,1,2,4,8,C
booth,1,1,4,5,A
booth,1,2,5,6,B
booth,1,3,8,9,C
"""


class Replans(ProgramTest):
    def lay_out(self, hours="", deadline="-", booth=""):
        model = OVENS.replace("HOURS", hours).replace("DEADLINE", deadline)
        self.write("m.bsm", model.replace("duration 1", f"duration 1; {booth}"))
        self.write("plan.csv", PLAN)
        return ["m.bsm", "--from", "plan.csv"]

    def test_a_batch_that_has_ended_in_closed_hours_needs_a_state(self):
        replan = [*self.lay_out("closed 3 to 9 on unit 2"), "--now", 5]
        self.assertIn("overtime or a breakdown", self.run_program("solve", *replan, code=1).stderr)
        for state, runs in ("done", 1), ("failed", 2):
            self.write(
                "plan.csv", PLAN.replace("order", "order,state").replace("4,B", f"4,B,{state}")
            )
            plan = self.solve(*replan)
            self.assertEqual(sum(span[0] == "oven" for span in spans_of(plan, "B")), runs)
            self.assertEqual(len(plan["exceptions"]), 1)

    def test_nothing_can_be_moved_into_the_past(self):
        self.run_program("solve", *self.lay_out(), "--now", 2, "-o", "new.csv")
        saved = (self.folder / "new.csv").read_text()
        self.write("moved.csv", saved.replace("booth,1,1,4,5", "booth,1,1,1,2"))
        self.run_program("check", "m.bsm", "moved.csv", code=3)
        plan = self.solve("m.bsm", "--from", "moved.csv")
        self.assertEqual(spans_of(plan, "A")[1], ("booth", 4, 5, None))

    def test_every_report_opens_with_the_exceptions(self):
        replan = [*self.lay_out(booth="closed 4 to 7"), "--now", 3]
        self.run_program("solve", *replan, "-o", "new.json")
        self.write("new.csv", "name,kg,due\nN,10,30\n")
        words = "A waits 3 for batch 1 on booth, which is 1 more than it may"
        for command in (
            ["solve", *replan],
            ["check", "m.bsm", "new.json"],
            ["why", "m.bsm", "new.json", "A"],
            ["show", "m.bsm", "new.json"],
            ["show", "m.bsm", "new.json", "--machine", "oven"],
            ["promise", "m.bsm", "new.json", "--orders", "new.csv"],
        ):
            with self.subTest(command[0]):
                text = self.run_program(*command).stdout
                self.assertEqual(text.splitlines()[1].strip(), words)
                self.assertNotIn("keeps every rule", text)
                self.assertIn(
                    words,
                    json.loads(self.run_program(*command, "--format", "json").stdout)["exceptions"],
                )
        for kind in "html", "svg", "csv":
            done = self.run_program("show", "m.bsm", "new.json", "--format", kind)
            self.assertIn(words, done.stderr if kind == "csv" else done.stdout)

    def test_a_deadline_stays_hard_and_has_its_conflict(self):
        replan = self.lay_out("closed 3 to 9", deadline="12")
        plan = json.loads(
            self.run_program("solve", *replan, "--now", 3, "--format", "json", code=3).stdout
        )
        self.assertTrue(any("must end by 12" in culprit["text"] for culprit in plan["conflict"]))

    def test_a_promise_follows_a_plan_that_the_past_has_overtaken(self):
        self.lay_out()
        self.write("late.csv", PLAN.replace("0,4,A", "0,7,A"))
        done = self.run_program(
            "promise",
            "m.bsm",
            "late.csv",
            "--now",
            5,
            "--orders",
            self.write("new.csv", "name,kg\nN,10\n"),
        )
        self.assertIn("than a replan has it", done.stdout)

    def test_a_load_sheet_has_one_machine_and_one_day(self):
        self.write(
            "m.bsm",
            """clock "2027-03-01 06:00" in hours; machine a { capacity orders 1; duration 10 }
            machine b { capacity orders 1; duration 1 }; flow a -> b
            orders { name due; P 11; Q 21; R 31; S 41; T 51; U 61 }; minimize total_tardiness""",
        )
        self.run_program("solve", "m.bsm", "-o", "plan.csv")
        for day in "Tue", "2027-03-02", "tomorrow":
            rows = self.run_program(
                "show", "m.bsm", "plan.csv", "--machine", "A", "--day", day
            ).stdout.splitlines()
            self.assertEqual(
                [rows[0], *(row[-1] for row in rows[3:])], ["Load sheet: a, Tue 2 Mar", *"QRST"]
            )
        self.run_program("show", "m.bsm", "plan.csv", "--machine", "c", code=2)
        self.run_program("show", "m.bsm", "plan.csv", "--day", "soon", code=2)
