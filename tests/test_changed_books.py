"""Replans after edits of the book and the model, and what reading their plans back gives."""

import json

from program import ProgramTest, value_of
from test_past import spans_of

MACHINES = """
machine wash { capacity kg 10; duration 1 }
machine harden { capacity kg 10; duration 3 }
machine temper { capacity kg 10; duration 2 }
minimize total_completion
"""
LINE = MACHINES + "flow wash -> harden -> temper\norders { name kg; A 6; B 7 }"
SHORT_LINE = LINE.replace("wash -> ", "").replace("machine wash", "# ")
ROUTES = MACHINES + """
flow by r { x: harden -> temper; y: wash -> harden -> temper; z: temper; s: temper -> harden }
orders { name kg r; A 6 x; B 7 y }
"""
CUT = """
machine a { capacity kg 10; duration 2 }
cut orders at kg 10
orders { name kg; A 25; B 4 }
minimize total_completion
"""
CUT_PLAN = """machine,batch,start,end,order,part,order_kg
a,1,0,2,A,3,5
a,1,0,2,B,,4
a,2,2,4,A,1,10
a,3,4,6,A,2,10
"""


class ReplanTest(ProgramTest):
    def plan(self, model):
        self.run_program("solve", self.write("old.bsm", model), "-o", "plan.json")
        return ["--from", "plan.json"]

    def table(self, *rows):
        return ["--progress", self.write("p.csv", "\n".join(rows))]

    def replan(self, model, now, *arguments):
        """Each saved form of the plan must pass `check`, and give the same plan again."""
        self.write("m.bsm", model)
        outputs = ["-o", "r.json", "-o", "r.csv", "-o", "r.xlsx", "-o", "r.txt"]
        done = self.run_program("solve", "m.bsm", "--now", now, *arguments, *outputs)
        self.warnings = done.stderr
        self.report = (self.folder / "r.txt").read_text()
        plan = json.loads((self.folder / "r.json").read_text())
        table = ["--progress", "p.csv"] if "--progress" in arguments else []
        for saved, *past in (
            ["r.json"], ["r.csv"], ["r.json", *table], ["r.xlsx", "--progress", "r.xlsx"]
        ):
            self.run_program("check", "m.bsm", saved, *past)
            again = self.solve("m.bsm", "--from", saved, *past)
            self.assertEqual(value_of(again), value_of(plan), (saved, past))
            self.assertEqual(again["exceptions"], plan["exceptions"], (saved, past))
        return plan

    def refusal(self, model, now, *arguments):
        model = self.write("m.bsm", model)
        return self.run_program("solve", model, "--now", now, *arguments, code=1).stderr


class Routes(ReplanTest):
    def test_a_step_that_the_line_has_lost_stands_for_no_other(self):
        earlier = self.plan(LINE)
        for rows in (
            [],
            ["order,machine,start,end", "A,wash,0,1", "B,wash,1,2", "A,harden,1,"],
            ["order,step,machine,start,end", "A,1,wash,0,1", "B,1,wash,1,2", "A,2,harden,1,"],
        ):
            plan = self.replan(SHORT_LINE, 3, *earlier, *(self.table(*rows) if rows else []))
            self.assertEqual(spans_of(plan, "B"), [("harden", 4, 7, None), ("temper", 7, 9, None)])
            self.assertEqual(plan["exceptions"], [])

    def test_without_the_plan_a_lost_step_needs_the_number_0(self):
        rows = ["order,step,machine,start,end", "A,,wash,0,1", "B,,wash,1,2", "A,,harden,1,"]
        self.assertIn("p.csv:4:4: error", self.refusal(SHORT_LINE, 3, *self.table(*rows)))
        rows = [row.replace(",,wash", ",0,wash") for row in rows]
        self.assertEqual(value_of(self.replan(SHORT_LINE, 3, *self.table(*rows))), 15)

    def test_loads_stay_when_a_step_is_put_before_them(self):
        plan = self.replan(ROUTES.replace("A 6 x", "A 6 y"), 5, *self.plan(ROUTES))
        self.assertEqual(spans_of(plan, "A"), [("harden", 0, 3, "done"), ("temper", 3, 5, "done")])
        self.assertIn("without it: A (wash)", self.report)
        plan = self.replan(LINE, 2, *self.plan(SHORT_LINE))
        self.assertEqual([batch.get("state") for batch in plan["batches"]].count("running"), 1)
        self.assertIn("(wash)", self.report)

    def test_a_route_that_is_cut_short_keeps_its_last_step(self):
        earlier = self.plan(ROUTES)
        for table in [], self.table("order,step,machine,start,end", "A,1,harden,0,3"):
            plan = self.replan(ROUTES.replace("A 6 x", "A 6 z"), 3, *earlier, *table)
            self.assertEqual(spans_of(plan, "A")[1:], [("temper", 3, 5, None)])

    def test_another_sequence_of_begun_steps_is_refused(self):
        error = self.refusal(ROUTES.replace("A 6 x", "A 6 s"), 2, *self.plan(ROUTES))
        self.assertIn("order `A` ran step 1 on `harden`", error)


class Sizes(ReplanTest):
    def test_a_lower_count_keeps_the_copy_that_has_begun(self):
        model = """
        machine a { capacity orders 1; duration 2 }
        machine b { capacity orders 1; duration 2 }
        flow a -> b
        wait a -> b at most 5
        orders { name count; A 2 }
        minimize makespan
        """
        self.write("plan.csv", "machine,batch,start,end,order,copy\na,1,0,2,A,3\na,2,2,4,A,2")
        for past in ["--from", "plan.csv"], self.table("order,copy,start", "A,3,0"):
            self.assertEqual(value_of(self.replan(model, 1, *past)), 6)

    def test_the_part_that_an_order_has_lost_is_named(self):
        earlier = ["--from", self.write("plan.csv", CUT_PLAN)]
        plan = self.replan(CUT.replace("A 25", "A 15"), 1, *earlier)
        self.assertEqual(plan["changes"]["gone"], ["A part 2"])

    def test_a_cut_order_that_has_grown_keeps_what_ran(self):
        small = CUT.replace("A 25; B 4", "A 8; B 2")
        past = self.plan(small) + self.table("order,start,end", "A,0,2", "B,0,2")
        self.assertEqual(self.replan(small.replace("A 8", "A 11"), 2, *past)["exceptions"], [])

    def test_copies_that_ran_as_one_row_grow_each_by_itself(self):
        small = """machine a { capacity kg 4; duration 2 }; cut orders at kg 4
            orders { name kg count; A 1 2 }; minimize makespan"""
        plan = self.replan(small.replace("A 1 2", "A 3 2"), 2, *self.plan(small))
        self.assertEqual([[(own["copy"], own["columns"]["kg"]) for own in batch["orders"]]
                          for batch in plan["batches"]],
                         [[(1, "1"), (2, "1")], [(1, "2"), (2, "2")]])


class Departures(ReplanTest):
    MOULDS = """
    machine a { units 2; capacity orders 1; duration 5 }
    resource moulds 2 per mould
    hold moulds n
    orders { name mould n; B rib 1 }
    minimize total_completion
    """

    def test_a_running_order_keeps_what_it_holds(self):
        for held, end in ("rib,2", 10), ("rib,1", 6), ("flat,2", 6), (",2", 10):
            table = self.table("order,unit,start,order_mould,order_n", "A,1,0," + held)
            self.assertEqual(value_of(self.replan(self.MOULDS, 1, *table)), end, held)

    def test_the_plan_records_what_it_holds(self):
        earlier = self.plan(self.MOULDS.replace("mould n; B rib 1", "mould n; A rib 2"))
        self.assertEqual(value_of(self.replan(self.MOULDS, 1, *earlier)), 10)

    def test_a_family_that_only_the_past_has_is_no_slip(self):
        model = """
        machine jet { capacity orders 1; duration 2; accepts shade black, white; separate shade
          changeover shade { black -> white 3 } }
        orders { name shade; B white }
        minimize makespan
        """
        table = self.table("order,start,end,order_shade", "A,0,2,black")
        self.assertEqual((value_of(self.replan(model, 2, *table)), self.warnings), (7, ""))
