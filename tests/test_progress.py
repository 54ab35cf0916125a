"""Progress tables, as shop-floor systems export them and as the floor fills ours in."""

import json

import openpyxl
from program import ProgramTest, value_of
from test_past import spans_of

SHOP = """
machine oven { units 2; capacity kg 10; duration 4; separate k; changeover k { x -> y 3 } }
machine booth { capacity kg 10; duration 1 }
steps by route { route step machine; r 10 oven; r 20 booth }
orders { name kg k route; A-1 10 x r; B-2 10 y r }
minimize total_completion
"""
HEADER = "order,step,machine,unit,start,end,state\n"


class Tables(ProgramTest):
    def replan(self, table, now=5, model=SHOP):
        return self.solve(
            self.write("m.bsm", model), "--progress", self.write("p.csv", table), "--now", now
        )

    def test_a_faulty_row_is_refused_with_its_cell(self):
        self.write("m.bsm", SHOP)
        for rows, place, words in [
            ("A-1,3,oven,1,0,4,", "2:5", "has no step 3"),
            ("a-1,1,oven,1,0,4,", "2:1", "A-1"),
            ("A-1,1,oven,1,4,2,", "2:16", "before it starts"),
            ("A-1,1,oven,1,0,,\nB-2,1,oven,1,2,,", "3:14", "and so is the one"),
            ("A-1,1,oven,1,0,6,", "2:16", "--now"),
            ("A-1,1,oven,,0,,", "2:12", "no known unit"),
            ("A-1,1,oven,1,0,4,paused", "2:18", "is not a state"),
        ]:
            with self.subTest(words):
                done = self.run_program(
                    "check",
                    "m.bsm",
                    "--now",
                    5,
                    "--progress",
                    self.write("p.csv", HEADER + rows),
                    code=1,
                )
                self.assertIn(f"p.csv:{place}: error", done.stderr)
                self.assertIn(words, done.stderr)

    def test_a_step_is_a_position_a_routing_number_or_implied(self):
        for table in (
            "order,step,machine,unit,start,end\nA-1,1,oven,2,0,4",
            "Order;Operation;Machine;Start;End\nA-1;10;oven 2;0;4",
            "order,machine,unit,start,end\nA-1,oven,2,0,4\nB-2,,,,",
        ):
            self.assertEqual(
                spans_of(self.replan(table), "A-1"), [("oven", 0, 4, "done"), ("booth", 5, 6, None)]
            )

    def test_a_running_load_ends_as_usual_now_or_as_expected(self):
        for row, end in ("3,,", 7), ("0,,", 5), ("0,9,running", 9):
            self.assertEqual(
                spans_of(self.replan(f"{HEADER}A-1,1,oven,1,{row}"), "A-1")[0][2:], (end, "running")
            )

    def test_a_later_step_implies_the_earlier_and_no_end_counts_in_no_goal(self):
        plan = self.replan("order,step,state\nA-1,2,done")
        self.assertEqual((spans_of(plan, "A-1"), value_of(plan)), ([], 10))

    def test_a_failed_step_is_done_again_from_redo(self):
        plan = self.replan(
            "order,machine,unit,start,end,state,redo\nA-1,oven,1,0,4\nA-1,booth,1,4,,failed,1"
        )
        self.assertEqual(
            [span[::3] for span in spans_of(plan, "A-1")],
            [("oven", "done"), ("oven", None), ("booth", "failed"), ("booth", None)],
        )

    def test_finished_work_leaves_nothing_to_plan(self):
        self.write("p.csv", f"{HEADER}A-1,2,booth,1,1,2,\nB-2,2,booth,1,2,3,")
        past = [self.write("m.bsm", SHOP), "--progress", "p.csv", "--now", 5]
        self.assertEqual((self.solve(*past)["status"], value_of(self.solve(*past))), ("optimal", 5))
        self.assertIn("nothing left to plan", self.run_program("explain", *past).stdout)
        self.assertIn("nothing to formulate", self.run_program("emit", *past, code=2).stderr)

    def test_every_command_takes_the_table(self):
        model = self.write(
            "m.bsm",
            SHOP.replace("duration 1", "duration D") + "param D = 1\n"
            "wait oven -> booth at most 1\n"
            "progress { order machine unit start end; A-1 oven 1 0 3 }",
        )
        self.assertEqual(value_of(self.solve(model, "--now", 5)), 16)
        for command in ["compare", model, "--method", "auto", "--formulation", "disjunctive"], [
            "sweep",
            model,
            "D=1..1",
        ]:
            rows = json.loads(self.run_program(*command, "--now", 5, "--format", "json").stdout)[
                "rows"
            ]
            self.assertEqual({row["value"] for row in rows}, {16})
        self.assertIn(
            "3 of the 4 steps are left", self.run_program("explain", model, "--now", 5).stdout
        )
        self.assertIn("min:", self.run_program("emit", model, "--now", 5).stdout)
        self.assertIn("progress {", self.run_program("fmt", model).stdout)

    def test_the_floor_hands_the_workbook_back(self):
        self.run_program("solve", self.write("m.bsm", SHOP), "-o", "plan.xlsx")
        for now, fill in (3, {"start": 1}), (6, {"end": 6}):
            book = openpyxl.load_workbook(self.folder / "plan.xlsx")
            header, *rows = book["Progress"].rows
            for cells in (dict(zip((cell.value for cell in header), row)) for row in rows):
                if (cells["order"].value, cells["step"].value) == ("A-1", 1):
                    for column, time in fill.items():
                        cells[column].value = time
            book.save(self.folder / "floor.xlsx")
            self.run_program(
                "solve",
                "m.bsm",
                "--progress",
                "floor.xlsx",
                "--now",
                now,
                "-o",
                "plan.xlsx",
                "-o",
                "plan.json",
            )
        plan = json.loads((self.folder / "plan.json").read_text())
        self.assertEqual(spans_of(plan, "A-1"), [("oven", 1, 6, "done"), ("booth", 6, 7, None)])
        self.assertEqual(spans_of(plan, "B-2")[0], ("oven", 6, 10, None))


class UnitHours(ProgramTest):
    def test_only_that_unit_is_closed(self):
        text = (
            "machine m { units 2; capacity orders 1; duration 2; closed 0 to 9 on unit N }\n"
            "orders { name; A; B }; minimize makespan"
        )
        plan = self.solve(self.write("m.bsm", text.replace("N", "1")))
        self.assertEqual([(b["unit"], b["start"]) for b in plan["batches"]], [(2, 0), (2, 2)])
        self.run_program(
            "check",
            "m.bsm",
            self.write("p.csv", "machine,unit,batch,start,order\nm,1,1,0,A\nm,2,1,0,B"),
            code=3,
        )
        self.run_program("check", self.write("m.bsm", text.replace("N", "3")), code=1)
