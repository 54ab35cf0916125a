"""The public sets' layouts become models with the right optimum."""

import subprocess
import sys

from program import ROOT, ProgramTest, value_of


class Layouts(ProgramTest):
    def test_each_layout(self) -> None:
        for layout, text, optimum in [
            ("daste", "#jobs\n2\n#capacity\n10\n3 6 1 3\n4 6 1 5\n#End", 2),
            ("taillard", "jobs, machines, seed :\n 3 2 99\ntimes :\n 1 4 2\n 5 1 2\n", 9),
            ("job-shop", "2 2\n0 3 1 2\n1 4 0 1\n", 6),
            ("flexible", "2 2 1.5\n1 2 1 3 2 4\n2 1 1 2 1 2 1\n", 5),
        ]:
            with self.subTest(layout):
                script = [sys.executable, "-B", str(ROOT / "bench" / "convert.py")]
                model = subprocess.run([*script, layout, str(self.write("set.txt", text))],
                                       capture_output=True, check=True).stdout
                self.assertEqual(value_of(self.solve(self.write("m.bsm", model))), optimum)
