"""`compare`: the user's own files in each dialect, the tables and the performance profile."""

import csv
import io
import json
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from program import ROOT, Argument, ProgramTest, value_of

FAULTS = ROOT / "tests" / "faults" / "solvers"
MODELS = ROOT / "models"
VAN = MODELS / "van-beats-pfes.bsm"
ONE_ORDER = FAULTS / "constant" / "m.bsm"
SVG = "{http://www.w3.org/2000/svg}"

# Every kind of bound and row. Its optimum is 5.
MIXED = """NAME mixed FREE
ROWS
 N cost
 G cover
 E range
 G link
 E equal
 G empty
COLUMNS
 M1 'MARKER' 'INTORG'
 x1 cost 2 cover 1
 x1 range 1
 x2 cost 3 cover 2
 x2 equal 1
 x3 cost 4 cover 3
 x4 cost 5 cover 4
 y cost 1 range 1
 y link -1
 M2 'MARKER' 'INTEND'
 z cost 1 link 1
 w cost -1 equal 1
 f cost 1
 e1 cost 1
RHS
 RHS cover 5 range 2
 RHS link -4.5 equal 3
 RHS empty -1
RANGES
 RNG range 4
BOUNDS
 BV BND x1
 BV BND x2
 BV BND x3
 BV BND x4
 LO BND y -3
 UP BND y 7
 FR BND z
 MI BND w
 UP BND w 5
 FX BND f 2
 LO BND e1 1.5
ENDATA
"""

LP_WRITERS = [
    ["highs", "m.mps", "--write_model_file", "own.lp"],
    ["cbc", "m.mps", "-presolve", "off", "-export", "own.lp"],
    ["glpsol", "--freemps", "m.mps", "--check", "--wlp", "own.lp"],
    ["scip", "-c", "read m.mps write problem own.lp quit"],
]


class CompareTest(ProgramTest):
    def table(self, *arguments: Argument) -> tuple[list[dict[str, str]], str]:
        """The rows, and the messages."""
        done = self.run_program("compare", *arguments, "--time-limit", "600", "--format", "csv")
        return list(csv.DictReader(io.StringIO(done.stdout))), done.stderr

    def own_value(self, file: Path, *options: str) -> tuple[str, str]:
        rows, messages = self.table(ONE_ORDER, "--method", "auto", "--with", file, *options)
        return rows[-1]["value"], messages

    def refusal(self, file: Path) -> str:
        return self.run_program("compare", ONE_ORDER, "--with", file, code=1).stderr


class OwnPrograms(CompareTest):
    def test_the_sign_of_an_mps_constant_is_the_solver_s_and_draws_a_warning(self) -> None:
        for solver, value in [("lp_solve", "-7"), ("glpk", "-7"), ("cbc", "13")]:
            found, messages = self.own_value(FAULTS / "constant" / "own.mps", "--solver", solver)
            self.assertEqual(found, value)
            self.assertIn("solvers differ on the sign", messages)

    def test_other_points_on_which_mps_readers_differ(self) -> None:
        self.assertEqual(self.own_value(self.write("m.mps", MIXED)), ("5", ""))
        for old, new, words in [
            (" BV BND x2\n", "", "integer column without bounds, such as `x2`"),
            (" LO BND e1 1.5\n", " UP BND e1 -1\n", "stands alone, such as that of `e1`"),
        ]:
            self.assertIn(words, self.own_value(self.write("m.mps", MIXED.replace(old, new)))[1])
        for sense in ("OBJSENSE MAX\n", "OBJSENSE\n    MAX\n"):
            most = self.write("m.mps", MIXED.replace("ROWS\n", sense + "ROWS\n"))
            self.assertIn("minimises nothing", self.refusal(most))

    def test_a_file_that_highs_wrote_is_read(self) -> None:
        self.assertEqual(self.own_value(FAULTS / "highs-lp" / "own.lp"), ("1", ""))

    def test_lp_files_are_read_as_each_solver_writes_them(self) -> None:
        van = self.run_program("emit", VAN, "--format", "mps").stdout
        for command in LP_WRITERS:
            with self.subTest(writer=command[0]):
                if not shutil.which(command[0]):
                    self.skipTest(f"{command[0]} is not installed")
                for program, optimum in [(MIXED, "5"), (van, "16")]:
                    self.write("m.mps", program)
                    self.write("own.lp", "")
                    subprocess.run(command, cwd=self.folder, capture_output=True, check=True)
                    self.assertEqual(self.own_value(self.folder / "own.lp"), (optimum, ""))

    def test_lp_files_are_read_as_people_write_them(self) -> None:
        for text, optimum in [
            ("Minimize 2x + x + 4\nsuch that\n c: 3 <= 2 x <= 9 \\ a range\nGeneral x\nEnd", "10"),
            ("min\n bin + 2e1 end\nst\n min: bin + end => 1.5\nbin\n bin\n end\nend", "21"),
            ("min\n x[a-1] - -y\nst\n x[a-1] + 1 > 3\n 0 >= -1\nbounds\n 2 < y\nend", "4"),
            ("MINIMIZE\nSUBJECT TO\n x >= 1\nSemi-Continuous\nEND", "0"),
            ("/* lp_solve's */ min: 2 x + 3; c: x >= 1;", "5"),
        ]:
            self.assertEqual(self.own_value(self.write("own.lp", text))[0], optimum, text)

    def test_a_constant_that_glpk_left_in_a_comment_draws_a_warning(self) -> None:
        text = "Minimize\n z: + x\n\\* constant term = 10 *\\\nSubject To\n c: + x >= 2\nEnd\n"
        value, messages = self.own_value(self.write("own.lp", text))
        self.assertEqual(value, "2")
        self.assertIn("only in a comment", messages)

    def test_what_is_no_linear_program_is_refused(self) -> None:
        for text, words in [
            ("max\n x\nst\n x <= 1\nend", "minimises nothing"),
            ("min\n x + [ x^2 ] / 2\nst\nend", "line 2 has `[` where a linear term"),
            ("min\n x\nst\n b = 1 -> x >= 1\nend", "line 4 has `>`"),
            ("min\n x\nst\n c: x y >= 1\nend", "line 4 has `y`"),
            ("min\n x\nst\n x >= 1\nsemi\n x\nend", "semicontinuous"),
            ("min\n x\nst\n x >= 1\n", "it ends where `end`"),
            ("min\n x\nst\n x >= inf\nend", "infinite"),
        ]:
            self.assertIn(words, self.refusal(self.write("own.lp", text)))

    def test_mathprog_needs_no_other_program(self) -> None:
        arguments = ["compare", VAN, "--method", "pfes", "--time-limit", "600", "--with"]
        stronger = ROOT / "examples" / "stronger.mod"
        done = self.run_program(*arguments, stronger, env={"PATH": "/none"})
        self.assertRegex(done.stdout, r"solved +16 +16 ")
        faulty = self.write("faulty.mod", "var x;\nminimize z: y;\n")
        self.assertIn("faulty.mod:2:13", self.refusal(faulty))

    def test_a_program_without_an_optimum_has_no_value(self) -> None:
        for text, status in [
            ("min\n x\nst\n x >= 0\nbounds\n 3 <= x <= 2\nend", "no solution"),
            ("min\n x\nst\n x >= 0\n empty: >= 1\nend", "no solution"),
            ("min\n -x\nst\n x >= 0\nend", "failed"),
            ("min\n -1000 x + y\nst\n y >= 1\nend", "failed"),
        ]:
            row = self.table(ONE_ORDER, "--method", "auto", "--with", self.write("m.lp", text))[0][
                1
            ]
            self.assertEqual((row["status"], row["value"]), (status, ""), text)

    def test_a_row_below_what_is_proved_draws_a_warning_and_is_not_the_best(self) -> None:
        weak = self.write("weak.lp", "min: x; c: x >= 12;")
        rows, messages = self.table(VAN, "--method", "auto,pfes", "--with", weak)
        self.assertIn("reaches 12, below the proved optimum", messages)
        self.assertEqual([row["over_best_percent"] for row in rows], ["0.00", "6.25", "-25.00"])
        messages = self.table(VAN, "--method", "pfes", "--with", weak)[1]
        self.assertIn("below the proved bound", messages)
        late = "machine m { duration 2 }; orders { deadline; 1 }; minimize makespan"
        messages = self.table(self.write("m.bsm", late), "--method", "auto", "--with", weak)[1]
        self.assertIn("proved to have no schedule", messages)


class OwnFormulations(CompareTest):
    def setUp(self) -> None:
        super().setUp()
        self.run_program("emit", VAN, "--formulation", "textbook", "-o", "mine.mod")

    def test_a_file_gets_a_row_on_every_model_and_its_claims_stay_its_own(self) -> None:
        self.write("other.bsm", VAN.read_text().replace("13", "14"))
        first, second, mean = self.table(VAN, "other.bsm", "--formulation", "mine.mod")[0]
        self.assertEqual(
            [first[key] for key in ("formulation", "status", "value")],
            ["mine.mod", "feasible", "16"],
        )
        self.assertLess(float(first["bound"] or 0), 16)
        claims = [first[f"formulation_{key}"] for key in ("status", "value", "bound")]
        self.assertEqual(claims, ["solved", "16", "16"])
        self.assertEqual(float(second["value"]), value_of(self.solve("other.bsm")))
        self.assertEqual(mean["status"], "2 of 2 solved")

    def test_a_profile_counts_its_claims_and_marks_them(self) -> None:
        chosen = ["--formulation", "leader,mine.mod", "--time-limit", "600", "--format", "svg"]
        picture = self.run_program("compare", VAN, *chosen).stdout
        self.assertIn(">mine.mod* (1 of 1)<", picture)
        self.assertIn(">leader (1 of 1)<", picture)


class Reports(CompareTest):
    def latex_rows(self, *arguments: Argument) -> list[list[str]]:
        self.run_program("compare", *arguments, "--time-limit", "600", "-o", "table.tex")
        lines = (self.folder / "table.tex").read_text().splitlines()
        return [line.removesuffix(" \\\\").split(" & ") for line in lines if line.endswith("\\\\")]

    def test_the_released_keys_come_first(self) -> None:
        done = self.run_program("compare", VAN, "--method", "auto", "--format", "json")
        released = "method formulation status value bound gap_percent seconds rows columns nonzeros"
        keys = list(json.loads(done.stdout)["rows"][0])
        self.assertEqual(keys[:12], [*released.split(), "lp_bound", "nodes"])

    def test_latex_for_one_model_marks_what_is_not_verified(self) -> None:
        self.write("a_b.lp", "min: x; c: x >= 16;")
        head, pfes, own, note = self.latex_rows(VAN, "--method", "pfes", "--with", "a_b.lp")
        self.assertEqual(head[:5], ["Method", "Status", "Value", "Bound", "Gap (\\%)"])
        self.assertEqual(pfes[:5], ["pfes", "feasible", "17", "15", "11.77"])
        self.assertEqual(own[:5], ["a\\_b.lp*", "solved", "16", "16", "0.00"])
        self.assertIn(f"\\multicolumn{{{len(head)}}}", note[0])

    def test_latex_for_many_models_has_a_row_of_means_for_each_contender(self) -> None:
        chosen = [VAN, MODELS / "five-parcels.bsm", "--method", "pfes", "--formulation", "textbook"]
        head, *rows = self.latex_rows(*chosen)
        pfes, textbook = (dict(zip(head, row)) for row in rows)
        self.assertEqual((textbook["Proved"], textbook["Gap (\\%)"]), ("2/2", "0.00"))
        self.assertAlmostEqual(float(pfes["Over best (\\%)"]), 6.25 / 2, delta=0.006)
        runs = [row for row in self.table(*chosen)[0] if row["lp_bound"]]
        gaps = [100 * (1 - float(row["lp_bound"]) / float(row["value"])) for row in runs]
        self.assertAlmostEqual(float(textbook["LP gap (\\%)"]), sum(gaps) / 2, delta=0.006)
        first, second = (int(row["nodes"]) + 100 for row in runs)
        self.assertAlmostEqual(int(textbook["Nodes"]), (first * second) ** 0.5 - 100, delta=0.5)

    def profile(self, *arguments: Argument) -> ElementTree.Element:
        self.run_program("compare", *arguments, "--time-limit", "600", "-o", "profile.svg")
        return ElementTree.parse(self.folder / "profile.svg").getroot()

    def test_each_curve_of_a_profile_rises_to_the_share_that_is_solved(self) -> None:
        picture = self.profile(VAN, MODELS / "two-machine.bsm", "--method", "auto,two-machine,pfes")
        legend = [text.text for text in picture.iter(SVG + "text") if text.get("class")]
        self.assertEqual(legend, ["auto (2 of 2)", "two-machine (1 of 2)", "pfes (0 of 2)"])
        lines = [group.findall(SVG + "path")[0].attrib for group in picture.iter(SVG + "g")]
        for style in ("stroke", "stroke-dasharray"):
            self.assertEqual(len({line[style] for line in lines}), 2)
        rises = []
        for line in lines:
            numbers = [float(number) for number in re.findall(r"[\d.]+", line["d"])]
            self.assertEqual(numbers[::2], sorted(numbers[::2]))
            rises.append(numbers[1] - numbers[-2])
        self.assertEqual(max(rises), 2 * min(rises))

    def test_a_profile_keeps_a_file_s_name_as_text(self) -> None:
        name = "<b>&'炉\".lp"
        self.write(name, "min: x; c: x >= 16;")
        picture = self.profile(VAN, "--method", "auto", "--with", name)
        self.assertIn(f"{name}* (1 of 1)", [text.text for text in picture.iter(SVG + "text")])
