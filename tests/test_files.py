"""An output is whole and valid or not written at all, and never takes the place of an input."""

import json
import os
import resource
import shutil
import signal
import subprocess
import time
import zipfile
import xml.etree.ElementTree as ElementTree
from functools import partial
from typing import Any, Callable

from program import PROGRAM, ROOT, Argument, ProgramTest

FAULTS = ROOT / "tests" / "faults" / "files"


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def flow_through(machines: list[str]) -> str:
    blocks = "".join(f"machine {quoted(name)} {{ duration 1 }}\n" for name in machines)
    flow = " -> ".join(map(quoted, machines))
    return f"{blocks}flow {flow}\norders {{ name; X }}\nminimize makespan"


class Workbooks(ProgramTest):
    def sheet_names(self, model: str) -> list[str]:
        """Those of the machines. Each must be quoted in its print titles."""
        self.run_program("solve", self.write("m.bsm", model), "-o", "plan.xlsx")
        with zipfile.ZipFile(self.folder / "plan.xlsx") as archive:
            book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        names = [sheet.attrib["name"] for sheet in book.findall(".//{*}sheet")]
        titles = {
            names[int(title.attrib["localSheetId"])]: title.text
            for title in book.findall(".//{*}definedName[@name='_xlnm.Print_Titles']")
        }
        self.assertEqual(titles, {name: f"'{name}'!$1:$1" for name in names[1:]})
        return names[-model.count("machine "):]

    def test_sheets_named_like_cells_are_quoted(self) -> None:
        self.assertEqual(self.sheet_names((FAULTS / "sheet-names.bsm").read_text()), ["A1", "2"])

    def test_sheet_names_are_valid_and_distinct(self) -> None:
        expected = {
            "第一工場真空浸炭焼入炉一号機": "第一工場真空浸炭焼入炉一号機",
            "炉" * 40: "炉" * 31,
            "炉" * 41: "炉" * 29 + " 2",
            "🔥" * 20: "🔥" * 15,
            "history": "history 2",
            "PLAN": "PLAN 2",
            "'a/b'": "a b",
            "A:B": "A B 2",
            "[]": "Sheet",
            "??": "Sheet 2",
            "R1C1": "R1C1",
            "<hot!&>": "<hot!&>",
            "a_x002F_": "a x002F_",
        }
        self.assertEqual(self.sheet_names(flow_through([*expected])), [*expected.values()])

    def test_a_name_that_no_cell_holds_is_refused(self) -> None:
        model = self.write("m.bsm", flow_through(["m"]).replace("X", "X" * 32768))
        done = self.run_program("solve", model, "-o", "plan.xlsx", code=1)
        self.assertIn("32,767", done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [model])

    def test_a_write_that_fails_anywhere_leaves_no_file(self) -> None:
        for most_bytes in (100, 4096, 8192, 10240, 15360):
            with self.subTest(most_bytes):
                done = self.run_program(
                    "solve", FAULTS / "write-error.bsm", "-o", "plan.xlsx", code=1,
                    env={"TMPDIR": str(self.folder)},
                    preexec_fn=partial(resource.setrlimit, resource.RLIMIT_FSIZE, (most_bytes,) * 2)
                )
                self.assertIn("cannot write", done.stderr)
                self.assertEqual(list(self.folder.iterdir()), [])


NAMES = [
    "LOT_x0041_7", "LOTA7", "_x005F_", "_x0041\x01", "a\tb", "a b", "a\x01b", "a\x7fb", "a\x85b",
    "a\u2028b", "a\u202eb", "a\uffffb", "A", " A", "A ", "\tA", "\xa0A", " ", "\u200b", "-", "'-",
    "=1", "'=1", "\xa0'=1", "007", "7", "1e3", '"', "a,b;c|d", "🔥", "炉" * 20000, "\x1a",
    "<r>x</r>", "&amp;",
]


class Names(ProgramTest):
    def assert_plans_reopen(self, model: str, names: list[str]) -> None:
        self.write("m.bsm", model)
        plans = ["plan.xlsx", "plan.csv", "plan.json"]
        self.run_program("solve", "m.bsm", *(f"--output={plan}" for plan in plans))
        self.run_program("solve", "m.bsm", "--decimal-comma", "-o", "european.csv")
        solved = json.loads((self.folder / "plan.json").read_text())
        self.assertEqual([order["name"] for order in solved["orders"]], names)
        for plan in [*plans, "european.csv"]:
            with self.subTest(plan):
                shown = self.run_program("show", "m.bsm", plan, "--format", "json")
                self.assertEqual(json.loads(shown.stdout)["batches"], solved["batches"])

    def test_a_name_like_an_escape(self) -> None:
        self.assert_plans_reopen((FAULTS / "escape.bsm").read_text(), ["LOT_x0041_7", "B"])

    def test_any_name_of_an_order(self) -> None:
        rows = "".join(f"{quoted(name)} {time}\n" for time, name in enumerate(NAMES, 1))
        self.assert_plans_reopen(
            "machine m { capacity orders 1; duration max(time) }; minimize total_completion\n"
            f"orders {{ name time\n{rows}}}", NAMES
        )

    def test_line_breaks_in_a_book(self) -> None:
        names = ["a\nb", "a b", "a\n\nb", 'a"\n"b']
        rows = "".join(f"{quoted(name)},{time}\n" for time, name in enumerate(names, 1))
        self.write("book.csv", f"name,time\n{rows}")
        self.assert_plans_reopen(
            "machine m { capacity orders 1; duration max(time) }; minimize total_completion\n"
            'orders from "book.csv"', names
        )

    def test_any_name_of_a_machine(self) -> None:
        for machines in (["a\tb", "a b", "-", " c ", "=d", "_x0041_", "\x01", "007"], [" "], [""]):
            self.assert_plans_reopen(flow_through(machines), ["X"])

    def test_stray_spaces_and_dashes_in_an_edited_plan_mean_nothing(self) -> None:
        plan = self.write("plan.csv", 'machine,batch,order,start\n-," ",-,-\n" m ",1," X ",-\n')
        done = self.run_program("check", self.write("m.bsm", flow_through(["m"])), plan)
        self.assertIn("keeps every rule", done.stdout)


class Inputs(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "shop").mkdir()
        self.write("shop/m.bsm", 'param K = 1; machine m { duration K }; orders from "book.txt"\n'
                   'steps by part from "../routes.txt"; minimize makespan')
        self.write("shop/book.txt", "name,part\nA,gear\n")
        self.write("other.txt", "name,part\nA,gear\n")
        self.write("routes.txt", "part,machine\ngear,m\n")
        self.write("plan.txt", "machine,batch,order\nm,1,A\n")
        (self.folder / "soft.txt").symlink_to("shop/book.txt")
        os.link(self.folder / "shop/book.txt", self.folder / "hard.txt")

    def assert_kept(self, target: str, *call: str) -> None:
        before = (self.folder / target).read_bytes()
        done = self.run_program(*call, "-o", target, code=1)
        self.assertIn("it is an input", done.stderr)
        self.assertEqual((self.folder / target).read_bytes(), before)

    def test_no_command_replaces_a_file_that_the_model_names(self) -> None:
        for target in ("shop/book.txt", "soft.txt", "hard.txt", "routes.txt", "shop/m.bsm"):
            self.assert_kept(target, "fmt", "shop/m.bsm")
            for command, *rest in (
                ["solve"], ["show", "plan.txt"], ["why", "plan.txt", "A"], ["check"], ["emit"],
                ["promise", "plan.txt", "--book", "other.txt"], ["explain"], ["sweep", "K=1..2"],
                ["compare", "--method", "auto"],
            ):
                with self.subTest(target=target, command=command):
                    self.assert_kept(target, command, "shop/m.bsm", *rest, "--orders", "other.txt")

    def test_nor_one_that_the_call_names(self) -> None:
        self.assert_kept("other.txt", "solve", "shop/m.bsm", "--orders", "other.txt")
        self.assert_kept("plan.txt", "solve", "shop/m.bsm", "--from", "plan.txt")


class Signals(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.run_program("generate", "flow", "-D", "orders=40", "-o", "m.bsm")
        self.good = self.write("good.json", "good")

    def start(self, *arguments: Argument, **options: Any) -> "subprocess.Popen[bytes]":
        child = subprocess.Popen(
            [PROGRAM, *map(str, arguments)], cwd=self.folder, stderr=subprocess.PIPE,
            env={**os.environ, "TMPDIR": str(self.folder)}, **options
        )
        self.addCleanup(child.__exit__, None, None, None)
        self.addCleanup(child.kill)
        return child

    def start_search(self, *arguments: Argument, **options: Any) -> "subprocess.Popen[bytes]":
        child = self.start("solve", "m.bsm", "--method", "mip", "--verbose", "--time-limit", "999",
                           "-o", self.good, *arguments, **options)
        assert child.stderr
        child.stderr.read(1)  # the solver's log shows that the search is under way
        return child

    def wait_until(self, is_ready: Callable[[], Any]) -> None:
        deadline = time.monotonic() + 60
        while not is_ready():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.001)

    def assert_ends_without_a_trace(self, child: "subprocess.Popen[bytes]", number: int) -> None:
        child.send_signal(number)
        child.communicate(timeout=60)
        self.assertEqual(child.returncode, -number)
        self.assertEqual(self.good.read_text(), "good")
        self.assertEqual(sorted(os.listdir(self.folder)), ["good.json", "m.bsm"])

    def test_ctrl_c_takes_the_best_so_far_and_says_so(self) -> None:
        child = self.start_search()
        child.send_signal(signal.SIGINT)
        self.assertIn(b"interrupted; the result is the best so far", child.communicate()[1])
        self.assertEqual(child.returncode, 0)
        self.assertEqual(json.loads(self.good.read_text())["status"], "feasible")

    def test_other_signals_end_a_search_and_write_nothing(self) -> None:
        for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGUSR1):
            default = partial(signal.signal, number, signal.SIG_DFL)
            child = self.start_search("-o", "new.xlsx", preexec_fn=default)
            self.assert_ends_without_a_trace(child, number)

    def test_an_outside_solver_leaves_no_folder(self) -> None:
        if not shutil.which("cbc"):
            self.skipTest("cbc is not installed")
        child = self.start("solve", "m.bsm", "--solver", "cbc", "-o", self.good)
        self.wait_until(lambda: list(self.folder.glob("batchwright-*/log.txt")))
        self.assert_ends_without_a_trace(child, signal.SIGTERM)

    def test_ctrl_c_with_no_schedule_replaces_nothing(self) -> None:
        # No two batches can be filled exactly, which is hard for a MIP solver to see.
        sizes = [1, *(3 * size for size in range(100, 162))]
        rows = "".join(f"{size} 2\n" for size in sizes)
        self.write("m.bsm", f"machine m {{ capacity size {sum(sizes) // 2}; duration 1 }}\n"
                   f"minimize makespan; orders {{ size deadline\n{rows}}}")
        child = self.start_search()
        child.send_signal(signal.SIGINT)
        self.assertIn(b"interrupted", child.communicate()[1])
        self.assertEqual((child.returncode, self.good.read_text()), (4, "good"))

    def test_nohup_is_heeded(self) -> None:
        child = self.start_search(preexec_fn=partial(signal.signal, signal.SIGHUP, signal.SIG_IGN))
        child.send_signal(signal.SIGHUP)
        child.send_signal(signal.SIGINT)
        child.communicate()
        self.assertEqual(child.returncode, 0)

    def test_a_half_written_file_is_removed(self) -> None:
        self.run_program("generate", "lots", "-D", "orders=1200", "-o", "m.bsm")
        for number in (signal.SIGTERM, signal.SIGINT):
            child = self.start(
                "emit", "m.bsm", "--formulation", "textbook", "--format", "mps", "-o", self.good,
                preexec_fn=partial(signal.signal, number, signal.SIG_DFL)
            )
            self.wait_until(lambda: list(self.folder.glob(".batchwright-*")))
            self.assert_ends_without_a_trace(child, number)

    def test_a_signal_between_two_outputs_replaces_neither(self) -> None:
        self.run_program("generate", "lots", "-D", "orders=5000", "-o", "m.bsm")
        child = self.start("solve", "m.bsm", "--method", "fes", "-o", self.good, "-o", "-",
                           stdout=subprocess.PIPE)
        assert child.stdout
        child.stdout.read(1)  # the rest does not fit in the pipe
        self.assert_ends_without_a_trace(child, signal.SIGTERM)
