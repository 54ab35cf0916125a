"""A plan that gives only each unit's sequence gets the earliest times that keep the rules."""

from program import ProgramTest

KILNS = """machine kiln { units 2; capacity orders 1; duration 3; uses power 1 }; resource power 1
orders { name; A; B }; minimize makespan"""
LINE = """machine a { capacity orders 1; duration 1 }; machine b { capacity orders 1; duration 3 }
flow a -> b; %s
orders { name; A; B }; minimize makespan"""
IN_TURN = "machine,batch,order\na,1,A\na,2,B\nb,1,A\nb,2,B\n"


class ClearedTimes(ProgramTest):
    def starts(self, model, plan):
        files = self.write("m.bsm", model), self.write("plan.csv", plan)
        self.run_program("check", *files)
        rows = self.run_program("show", *files, "--format", "csv").stdout.splitlines()
        return [int(row.split(",")[3]) for row in rows[1:]]

    def test_the_later_batch_waits_for_a_resource(self):
        plan = "machine,unit,batch,order\nkiln,1,1,A\nkiln,2,1,B"
        self.assertEqual(self.starts(KILNS, plan), [0, 3])

    def test_a_batch_with_a_time_keeps_it(self):
        plan = "machine,unit,batch,order,start\nkiln,1,1,A,\nkiln,2,1,B,1"
        self.assertEqual(self.starts(KILNS, plan), [4, 1])

    def test_an_order_waits_for_its_basket(self):
        model = LINE % "resource baskets 1; hold baskets 1"
        self.assertEqual(self.starts(model, IN_TURN), [0, 4, 1, 5])

    def test_a_batch_is_held_back_for_a_longest_wait(self):
        self.assertEqual(self.starts(LINE % "wait a -> b at most 0", IN_TURN), [0, 3, 1, 4])

    def test_a_sequence_that_no_delay_mends_is_shown_at_its_earliest(self):
        files = (self.write("m.bsm", LINE % "wait a -> b at most 0"),
                 self.write("plan.csv", "machine,batch,order\na,1,A\na,2,B\nb,1,B\nb,2,A\n"))
        self.assertIn("makespan 8", self.run_program("check", *files, code=3).stdout)

    def test_a_formulations_table_is_not_put_on_one_unit(self):
        files = (self.write("m.bsm", KILNS),
                 self.write("plan.csv", "follows,machine,batch,order\n0,kiln,1,A\n0,kiln,2,B\n"))
        self.assertIn("not `follows`", self.run_program("check", *files, code=3).stdout)
