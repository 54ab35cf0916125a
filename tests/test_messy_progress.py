"""Progress tables with gaps, repeats and headers of their own."""

from datetime import datetime, time

import openpyxl
from program import value_of
from test_changed_books import CUT, CUT_PLAN, ReplanTest
from test_past import spans_of

FLOW = """
machine a { capacity kg 10; duration 2 }
machine b { capacity kg 10; duration 3 }
flow a -> b
orders { name kg count; A 6 1; B 4 1 }
minimize total_completion
"""
DATED = """
clock "2027-03-01 06:00" in minutes
machine oven { capacity kg 10; duration 120 }
orders { name kg; A 6 }
minimize makespan
"""


class Rows(ReplanTest):
    def test_reports_with_no_time_stay_apart(self):
        model = FLOW.replace("flow a -> b", "flow by count { 1: b -> a -> b }")
        plan = self.replan(model, 9, *self.table("order,step,state", "A,1,done", "A,3,done"))
        self.assertEqual(value_of(plan), 17)
        table = self.table("order,step,end,state", "A,2,,done", "B,2,9,done")
        self.assertEqual(value_of(self.replan(FLOW, 9, *table)), 9)

    def test_rows_with_neither_step_nor_machine_share_a_load(self):
        for flow in FLOW, FLOW.replace("-> b", "-> b, consistent"):
            for end in "", "2":
                table = self.table("order,start,end", "A,0," + end, "B,0," + end)
                plan = self.replan(flow, 2, *table)
                self.assertEqual((value_of(plan), plan["exceptions"]), (10, []))

    def test_a_repeated_copy_counts_once(self):
        table = self.table("order,step,copy,start,end", "A,1,1,0,2", "A,1,1,0,2")
        plan = self.replan(FLOW.replace("A 6 1", "A 6 2"), 2, *table)
        self.assertEqual(len(plan["batches"][0]["orders"]), 1)

    def test_an_end_may_have_a_row_of_its_own(self):
        for rows in ["A,1,0,", "A,1,,2"], ["A,1,,2", "A,1,0,"], ["A,,0,", "A,,,2"]:
            plan = self.replan(FLOW, 4, *self.table("order,step,start,end", *rows))
            self.assertEqual(spans_of(plan, "A"), [("a", 0, 2, "done"), ("b", 4, 7, None)])

    def test_a_step_on_another_machine_is_an_exception(self):
        for start in "0", "":
            table = self.table("order,step,machine,start,end", f"A,1,b,{start},3")
            self.assertIn("belongs on a", str(self.replan(FLOW, 4, *table)["exceptions"]))

    def test_work_that_has_not_started_is_not_reported(self):
        table = self.table("order,step,start,state", "A,1,7,Not started", "B,1,,open")
        self.assertEqual(value_of(self.replan(FLOW, 1, *table)), 12)

    def test_a_running_order_that_the_book_lacks_needs_no_start(self):
        self.assertEqual(value_of(self.replan(CUT, 2, *self.table("order,state", "X,running"))), 16)

    def test_a_load_that_will_fail_is_handed_back_as_running(self):
        model = FLOW.replace("duration 2", "duration 4; closed 6 to 8")
        plan = self.replan(model, 4, *self.table("order,start", "A,3"))
        self.assertEqual(spans_of(plan, "A")[0], ("a", 3, 6, "failed"))

    def test_a_faulty_cell_is_refused_in_its_own_terms(self):
        for model, header, row, words in [
            (CUT, "amount", "5", "a column `order_kg`"),
            (FLOW, "amount", "5", "a column `order_kg`"),
            (CUT, "part", "4", "has no part 4"),
            (FLOW, "copy", "900000000000", "is too large"),
            (FLOW, "unit", "2", "`a` has 1 unit"),
        ]:
            error = self.refusal(model, 1, *self.table(f"order,{header},start", f"A,{row},0"))
            self.assertIn("p.csv:2:3: error", error)
            self.assertIn(words, error)


class Parts(ReplanTest):
    def test_a_load_as_planned_has_the_planned_part(self):
        past = ["--from", self.write("plan.csv", CUT_PLAN)]
        plan = self.replan(CUT, 2, *past, *self.table("order,start,end", "A,0,2", "B,0,2"))
        self.assertEqual((plan["batches"][0]["orders"][0]["part"], plan["exceptions"]), (3, []))

    def test_an_unfinished_order_still_counts(self):
        self.replan(CUT, 2, *self.table("order,part,state", "A,1,done"))
        self.assertNotIn("no goal", self.report)

    def test_a_fraction_may_have_run_of_whole_quantities(self):
        model = CUT.replace("cut orders at kg 10", "split orders")
        table = self.table("order,amount,start,end", "A,7.5,0,2")
        self.assertEqual(value_of(self.replan(model, 2, *table)), 12)


class Columns(ReplanTest):
    def test_an_unread_header_is_refused_with_the_edit(self):
        for header, cell, edit in [
            ("Status", "failed", "{ state = Status }"),
            ("Zustand", "failed", "{ state = Zustand }"),
            ("Finished", "2", "{ end = Finished }"),
            ("Op no", "2", '{ step = "Op no" }'),
            ("Work center", "b", '{ machine = "Work center" }'),
        ]:
            table = self.table(f"order,start,{header}", f"A,0,{cell}")
            self.assertIn(edit, self.refusal(FLOW, 3, *table))
            self.replan(FLOW + f'assume unused "{header}"', 3, *table)

    def test_an_empty_file_or_a_misspelt_machine_is_refused(self):
        self.assertIn("is empty", self.refusal(DATED, 0, *self.table("")))
        table = self.table("order,machine,state", "A,oven.,done")
        self.assertIn("but it has `oven`", self.refusal(DATED, 0, *table))

    def test_an_accent_may_be_typed_apart(self):
        table = self.table("order,step,state", "A\u0308,2,done")
        self.assertEqual(value_of(self.replan(FLOW.replace("A 6", "\u00c4 6"), 0, *table)), 5)

    def test_a_date_may_be_a_midnight(self):
        book = openpyxl.Workbook()
        book.active.append(["order", "Date", "Time"])
        book.active.append(["A", datetime(2027, 3, 1), time(6, 30)])
        book.save(self.folder / "p.xlsx")
        model = self.write("m.bsm", DATED + 'progress from "p.xlsx" { start = Date, Time }')
        for table in [], self.table("order,Date,Time", "A,2027-03-01 00:00:00,06:30:00"):
            self.assertEqual(value_of(self.solve(model, "--now", "Mon 07:00", *table)), 150)

    def test_an_end_with_only_today_s_date_is_quoted(self):
        error = self.refusal(DATED, "Mon 09:00", *self.table("order,end", "A,2027-03-01"))
        self.assertIn("`2027-03-01` means the end of that day", error)


class Searches(ReplanTest):
    def test_copies_fill_their_batches_behind_one_that_is_under_way(self):
        model = FLOW.replace("kg 10", "orders 1000").replace("duration 3", "duration 2")
        model = model.replace("-> b", "-> b, consistent").replace("A 6 1; B 4 1", "A 1 3000")
        model = self.write("m.bsm", model.replace("total_completion", "makespan"))
        table = self.table("order,step,count,start,end", "A,1,700,0,2", "A,1,900,2,")
        self.assertEqual(value_of(self.solve(model, *table, "--now", 3, "--effort", 1)), 11)

    def test_only_a_fixed_batch_that_moves_is_warned_of(self):
        self.write("plan.csv", "machine,batch,start,end,order,fixed\n"
                   "a,1,0,2,A,\na,2,2,4,B,\nb,1,2,5,A,\nb,2,9,12,B,x")
        past = ["--from", "plan.csv", *self.table("order,step,start", "A,1,0")]
        model = self.write("m.bsm", FLOW.replace("minimize", "minimize changes then"))
        done = self.run_program("solve", model, *past, "--now", 3, "--format", "csv")
        self.assertEqual("b,1,2,9,12,B" in done.stdout, "cannot stay" not in done.stderr)
