"""The public sets' layouts become models with the right optimum."""

import subprocess
import sys

from program import ROOT, ProgramTest, value_of

OVENS = """a=1; setup_costs=[|7|0|]; setup_times=[|1|0|]; m=1; min_cap=[0]; max_cap=[9];
    initState=[1]; m_a_s = [|0,0|]; m_a_e = [|0,20|]; eligible_machine = [{1}, {1}];
    earliest_start=[0,2]; latest_end=[9,9]; min_time=[1,2]; max_time=[3,3]; size=[4,5];
    attribute=[1,1]; mult_factor_total_runtime=3; mult_factor_finished_toolate=100;
    mult_factor_total_setuptimes=0; mult_factor_total_setupcosts=5;"""


class Layouts(ProgramTest):
    def test_each_layout(self) -> None:
        for layout, text, optimum in [
            ("daste", "#jobs\n2\n#capacity\n10\n3 6 1 3\n4 6 1 5\n#End", 2),
            ("taillard", "jobs, machines, seed :\n 3 2 99\ntimes :\n 1 4 2\n 5 1 2\n", 9),
            ("job-shop", "2 2\n0 3 1 2\n1 4 0 1\n", 6),
            ("flexible", "2 2 1.5\n1 2 1 3 2 4\n2 1 1 2 1 2 1\n", 5),
            ("bpplib", "3\n10\n6\n5\n4\n", 2),
            ("vbp", "2\n10 10\n2\n6 1 2\n1 10 1\n", 3),
            ("queiroga", "2 10\n3 3 6 5 0\n4 5 6 2 1\n", 4),
            ("wt", "3 2\n1 4\n0 0\n" * 125, 13),
            ("hybrid", "2\n2\n2 1\n3 1\n3 2\n", 6),
            ("unrelated", "2\n2\n1 5\n2 9\n", 3),
            ("cjs", "2 1 2\nTWC\n0 0 1 1 0\n1 0 1 1 1\n2\n1 0 3\n1 0 4\n0 2\n9 0\n", 12),
            ("osp", OVENS, 3 * 2 + 5 * 7),
        ]:
            with self.subTest(layout):
                script = [sys.executable, "-B", str(ROOT / "bench" / "convert.py")]
                model = subprocess.run([*script, layout, str(self.write("set.txt", text))],
                                       capture_output=True, check=True).stdout
                self.assertEqual(value_of(self.solve(self.write("m.bsm", model))), optimum)
