"""Results are well-formed whatever the names hold, come back through `check`, and are not lost."""

import csv
import io
import os
import resource
import shutil
import signal
import subprocess
import xml.etree.ElementTree as ElementTree

from program import CASES, PROGRAM, ROOT, SHOP_CASES, ProgramTest, value_of

NAMES = ["=1+1", "'@x", "-5", '<script>"&', "a,b;c", " padded ", "\\input{x}%", "炉"]
ROWS = "\n".join('"{}" "{}" 1'.format(*[name.replace('"', '""')] * 2) for name in NAMES)
AWKWARD = f"""machine "</svg>&" {{ duration 1; separate kind }}
orders {{ name kind due\n{ROWS}\n}}
minimize late_orders"""

KINDS = ["lots/01", "split/01", "splitmip/01", "van/01", "single/01", "flow/01", "plant/17",
         "papers/lots-share", "papers/two-machine-1000000-2.1-2.2"]
SHOPS = [*sorted(SHOP_CASES.glob("*/01.bsm")), *sorted(ROOT.glob("examples/tour/*.bsm"))]
MODELS = [*SHOPS, *(CASES / f"{kind}.bsm" for kind in KINDS)]


class Formats(ProgramTest):
    def test_names_stay_text(self) -> None:
        model = self.write("m.bsm", AWKWARD)
        self.assertEqual([order["name"] for order in self.solve(model)["orders"]], NAMES)
        chart = ElementTree.fromstring(self.run_program("solve", model, "--format", "svg").stdout)
        self.assertIn('<script>"&', "".join(chart.itertext()))
        self.assertNotIn("<script>", self.run_program("solve", model, "--format", "html").stdout)
        sheet = self.run_program("solve", model, "--format", "csv").stdout
        for row in csv.DictReader(io.StringIO(sheet)):
            self.assertNotIn(row["order"][0], "=+-@")
        self.run_program("check", model, self.write("plan.csv", sheet))

    def test_a_long_chart_is_cut_into_strips_that_show_every_batch(self) -> None:
        model = self.write(
            "m.bsm", "machine m { capacity orders 1; duration 1 }; orders { count; 500 }\n"
            "minimize makespan"
        )
        chart = ElementTree.fromstring(self.run_program("solve", model, "--format", "svg").stdout)
        self.assertLess(int(chart.attrib["width"]), 1300)
        self.assertEqual(len(chart.findall(".//{*}title")), 500)

    def test_the_chart_shows_resources_and_waits_as_text(self) -> None:
        model = self.write(
            "m.bsm", 'machine m { duration 2 }; orders { name tool; A "<a>"; B "<a>" }\n'
            'resource "<r>" 1 per tool; hold "<r>" 1; wait m -> done at least 3; minimize makespan'
        )
        chart = ElementTree.fromstring(self.run_program("solve", model, "--format", "svg").stdout)
        titles = [title.text for title in chart.findall(".//{*}title")]
        self.assertIn("<a>: 1 of 1", titles)
        self.assertEqual(titles.count("waits 3"), 2)
        self.assertIn("<r>", list(chart.itertext()))

    def test_every_example_is_solved_without_a_warning(self) -> None:
        for model in ROOT.glob("examples/*/*.bsm"):
            with self.subTest(model):
                command = [PROGRAM, "solve", model, "--method", "anneal", "--time-limit", "0.1"]
                done = subprocess.run(command, capture_output=True, text=True, check=False)
                self.assertIn(done.returncode, (0, 4), done.stderr)
                self.assertNotIn("warning", done.stderr)

    def test_schedules_come_back_with_their_value(self) -> None:
        for model in MODELS:
            value = value_of(self.solve(model))
            for plan in ("plan.json", "plan.csv"):
                with self.subTest(model=model, plan=plan):
                    self.run_program("solve", model, "-o", plan)
                    score = self.run_program("check", model, plan).stdout.splitlines()[1]
                    self.assertEqual(float(score.split()[-1]), value)

    def test_teaching_commands_work_for_every_kind(self) -> None:
        for model in MODELS[:-1]:
            with self.subTest(model):
                self.assertIn("optimal", self.run_program("explain", model, "--trace").stdout)
                table = self.run_program("compare", model, "--time-limit", "0.02").stdout
                self.assertNotIn("failed", table)
                self.assertIn("LP bound", self.run_program("solve", model, "--relax").stdout)

    def test_the_three_flow_shops_have_three_algebras(self) -> None:
        algebras = set()
        for flow in ("free", "consistent", "permutation"):
            model = CASES / f"papers/overtaking-pays-{flow}.bsm"
            page = self.run_program(
                "emit", model, "--formulation", "textbook", "--format", "markdown"
            )
            algebras.add(page.stdout.split("## Model")[1].split("## This instance")[0])
        self.assertEqual(len(algebras), 3)

    def test_options_that_cannot_be_heeded_are_wrong_calls(self) -> None:
        model = ROOT / "examples" / "first.bsm"
        self.run_program("solve", model, "--freeze", "2", code=2)
        self.run_program("sweep", model, "K=9..10", "--method", "split-spt", code=2)
        verdict = self.write("out", "Infeasible - objective value 0\n")
        done = self.run_program("solve", model, "--solution", verdict, code=1)
        self.assertIn("reports no solution", done.stderr)

    def test_pdflatex_compiles_every_kind(self) -> None:
        if not shutil.which("pdflatex"):
            self.skipTest("pdflatex is not installed")
        for model in MODELS[:-1]:
            self.run_program("emit", model, "-o", "m.tex")
            done = subprocess.run(
                ["pdflatex", "-halt-on-error", "m.tex"], cwd=self.folder, capture_output=True
            )
            self.assertEqual(done.returncode, 0, model)

    def test_fmt_keeps_the_meaning_and_is_stable(self) -> None:
        for model in [self.write("m.bsm", AWKWARD), *MODELS]:
            tidy = self.write("tidy.bsm", self.run_program("fmt", model).stdout)
            self.run_program("fmt", "--check", tidy)
            self.assertEqual(self.solve(tidy)["batches"], self.solve(model)["batches"])
        for design in ("lots", "split", "van", "flow", "job-shop", "two-machine"):
            self.run_program("generate", design, "-D", "orders=1000", "-o", "drawn.bsm")
            self.run_program("fmt", "--check", "drawn.bsm")
        for pattern in ("examples/**/*.bsm", "models/*.bsm"):
            self.run_program("fmt", "--check", *ROOT.glob(pattern))


class Failures(ProgramTest):
    def test_a_failed_write_leaves_the_old_file(self) -> None:
        old = self.write("plan.html", "old")
        done = self.run_program(
            "solve", CASES / "plant/17.bsm", "-o", old, code=1,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
        )
        self.assertIn("cannot write", done.stderr)
        self.assertEqual((old.read_text(), list(self.folder.iterdir())), ("old", [old]))

    def test_a_full_device_and_a_closed_pipe_are_faults(self) -> None:
        self.run_program("solve", CASES / "lots/01.bsm", "-o", "/dev/full", code=1)
        reading, writing = os.pipe()
        os.close(reading)
        self.addCleanup(os.close, writing)
        self.run_program("solve", CASES / "lots/01.bsm", stdout=writing, code=1)

    def test_an_input_is_never_overwritten(self) -> None:
        book = self.write("book.csv", "size\n1\n")
        self.write("m.bsm", 'machine m { duration 1 }; orders from "book.csv"; minimize makespan')
        (self.folder / "link.csv").symlink_to(book)
        self.run_program("solve", "m.bsm", "-o", "link.csv", code=1)
        self.assertEqual(book.read_text(), "size\n1\n")

    def test_an_endless_file_is_refused(self) -> None:
        self.assertIn("200 MB", self.run_program("check", "/dev/zero", code=1).stderr)

    def test_running_out_of_memory_is_an_exit_code(self) -> None:
        if "sanitize" in PROGRAM:
            self.skipTest("AddressSanitizer cannot start under a memory cap")
        self.run_program("generate", "lots", "-D", "orders=2500", "-o", "m.bsm")
        done = self.run_program(
            "emit", "m.bsm", "--formulation", "textbook", code=5,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (100 << 20, 100 << 20))
        )
        self.assertIn("out of memory", done.stderr)

    def test_an_interrupt_gives_the_best_schedule(self) -> None:
        self.run_program("generate", "flow", "-D", "orders=40", "-o", "m.bsm")
        command = [PROGRAM, "solve", "m.bsm", "--method", "mip", "--verbose", "--time-limit", "999"]
        with subprocess.Popen(
            command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as child:
            assert child.stderr
            child.stderr.read(1)  # the solver's log shows that the solve is under way
            child.send_signal(signal.SIGINT)
            output = child.communicate()[0]
        self.assertEqual((child.returncode, b"feasible" in output), (0, True))
