"""Real systems' exports are read rightly or refused, never misread in silence."""

import datetime
import shutil
import subprocess
import zipfile
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from program import ROOT, ProgramTest, value_of

FAULTS = ROOT / "tests" / "faults" / "books"

MODEL = """clock "2027-03-01 06:00" in minutes
machine oven { capacity kg 10; duration max(soak) }
orders from "book.xlsx" SHEET { name = "Order No", Line; due = "Ship by" }
minimize total_tardiness"""

HEADER = ["Order No", "Line", "kg", "soak", "Ship by"]
ROWS: list[list[Any]] = [
    ["Müller", 1, 6.5, datetime.timedelta(hours=26), datetime.datetime(2027, 3, 2, 9)],
    ["Müller", 2, 4, datetime.time(1, 30), datetime.date(2027, 3, 1)],
]
TARDINESS = 30


class Faults(ProgramTest):
    def test_each_is_read_with_its_warning(self) -> None:
        for name, value, warning in [
            ("blank-date-1753", 0, "W907"), ("blank-date-zeros", 0, "W907"),
            ("dates-ddmmyyyy", 0, ""),
            ("dates-milliseconds", 0, ""), ("excel-short-rows", 12, ""), ("group-rows", 1, "W906"),
            ("noname", 5, "W904"), ("ride", 7, "W904"), ("sap-ruled-list", 0, ""),
            ("subtotal-rows", 1, "W906"), ("year-first", -2490, "W907"),
        ]:
            with self.subTest(name):
                self.assertEqual(value_of(self.solve(FAULTS / f"{name}.bsm")), value)
                self.assertIn(warning, self.run_program("check", FAULTS / f"{name}.bsm").stderr)

    def test_what_could_be_read_two_ways_is_refused(self) -> None:
        for name in ("dates-no-year", "dates-serial", "tabs-thousands"):
            self.assertIn("E307", self.run_program("check", FAULTS / f"{name}.bsm", code=1).stderr)

    def test_a_length_of_time_is_exact(self) -> None:
        rounded = FAULTS / "rounded-hours.bsm"
        self.assertIn("40 min", self.run_program("check", rounded).stderr)
        exact = self.write("m.bsm", rounded.read_text().replace("40/60", '"40 min"'))
        self.assertEqual(value_of(self.solve(exact)), 2)


class Statements(ProgramTest):
    def test_filters_come_before_other_cells_are_read(self) -> None:
        self.write("b.csv", "name,state,site,mm\nA,open,x,10\nB,done,x,n/a\nC,open,y,?\n"
                            "D,held,x,2\n")
        result = self.solve(self.write("m.bsm", """machine m { duration sum(soak) }
            orders from "b.csv"; keep state open, held; drop site y
            column soak = 30 + 1.5 * mm; minimize makespan"""))
        self.assertEqual([order["name"] for order in result["orders"]], ["A", "D"])
        self.assertEqual(value_of(result), 78)

    def test_columns_go_by_letter_without_a_header(self) -> None:
        self.write("b.csv", "P1,x,1h 30m\nP2,y,0:45\n")
        model = self.write("m.bsm", """clock "2027-03-01" in minutes; minimize makespan
            machine m { duration sum(time) }; orders from "b.csv" { name = A; time = C }""")
        self.assertEqual(value_of(self.solve(model)), 135)


class Workbooks(ProgramTest):
    def save(self, rows: list[list[Any]], in_1904: bool = False) -> Path:
        book = openpyxl.Workbook()
        if in_1904:
            book.epoch = CALENDAR_MAC_1904
        book.active.append(["scratch"])
        book.active.sheet_state = "hidden"
        sheet = book.create_sheet("Open")
        for row in [["Orders, week 9"], HEADER, *rows]:
            sheet.append(row)
        sheet.merge_cells("A1:E1")
        book.active = sheet
        book.save(self.folder / "book.xlsx")
        return self.folder / "book.xlsx"

    def model(self, sheet: str = "") -> Path:
        return self.write("m.bsm", MODEL.replace("SHEET", sheet))

    def refusal(self, sheet: str = "") -> str:
        return self.run_program("check", self.model(sheet), code=1).stderr

    def test_dates_and_durations_in_both_date_systems(self) -> None:
        for in_1904 in (False, True):
            self.save(ROWS, in_1904)
            result = self.solve(self.model())
            self.assertEqual([o["name"] for o in result["orders"]], ["Müller-1", "Müller-2"])
            self.assertEqual(value_of(result), TARDINESS)

    def test_a_formula_gives_the_value_that_libreoffice_saved(self) -> None:
        book = self.save([ROWS[0], ["Müller", 2, "=2*2", *ROWS[1][3:]]])
        self.assertIn("C4", self.refusal())
        if not shutil.which("soffice"):
            self.skipTest("LibreOffice is not installed")
        profile = f"-env:UserInstallation={(self.folder / 'profile').as_uri()}"
        subprocess.run(["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir",
                        self.folder / "saved", book], check=True, capture_output=True)
        (self.folder / "saved" / book.name).replace(book)
        self.assertEqual(value_of(self.solve(self.model())), TARDINESS)

    def test_errors_name_the_sheet_and_cell(self) -> None:
        self.save([["A", 1, "heavy", 5, None]])
        self.assertRegex(self.refusal(), "Open.*C3")
        self.assertIn("Open", self.refusal('sheet "Opne"'))

    def test_unreadable_files_are_refused(self) -> None:
        whole = self.save(ROWS).read_bytes()
        for content in (whole[: len(whole) // 2], b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)):
            self.write("book.xlsx", content)
            self.assertRegex(self.refusal(), "damaged|old .xls")

    def test_a_file_that_unpacks_past_the_limit_is_refused(self) -> None:
        with zipfile.ZipFile(self.save(ROWS)) as book:
            parts = {name: book.read(name) for name in book.namelist()}
        with zipfile.ZipFile(self.folder / "book.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
            for name, content in parts.items():
                book.writestr(name, content)
            book.getinfo("xl/worksheets/sheet2.xml").file_size = 1 << 30
        self.assertIn("unpack", self.refusal())

    def test_a_written_plan_holds_dates_and_no_formula(self) -> None:
        self.write("book.csv", f"{','.join(HEADER)}\n=1+1,1,6.5,26:00,2027-03-02 09:00\n"
                               "B,2,4,1:30,2027-03-01\n")
        model = self.write("m.bsm", MODEL.replace('xlsx" SHEET', 'csv"'))
        self.run_program("solve", model, "-o", "plan.xlsx")
        plan = openpyxl.load_workbook(self.folder / "plan.xlsx")
        cells = [cell for sheet in plan for row in sheet.iter_rows() for cell in row]
        self.assertIn("=1+1-1", [cell.value for cell in cells])
        self.assertNotIn("f", {cell.data_type for cell in cells})
        self.assertIn(datetime.datetime(2027, 3, 1, 7, 30), [cell.value for cell in cells])
        report = self.run_program("check", model, "plan.xlsx").stdout
        self.assertIn(f"total_tardiness {TARDINESS}", report)
