"""An output is whole and valid or not written at all, and never takes the place of an input."""

import resource
import zipfile
import xml.etree.ElementTree as ElementTree
from functools import partial

from program import ROOT, ProgramTest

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
