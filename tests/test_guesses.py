"""What could be read in two ways is refused, and the edit that the hint names settles it."""

from typing import Union

import openpyxl

from program import ROOT, ProgramTest, value_of

FAULTS = ROOT / "tests" / "faults" / "guesses"
BOOKS = ROOT / "tests" / "faults" / "books"

SERIAL = 'machine m { duration sum(time) }; orders from "book.csv"; minimize makespan\n'
CLOCK = 'clock "2027-03-01 06:00" in hours\n'
LATENESS = CLOCK + SERIAL.replace("makespan", "max_lateness")

Content = Union[str, bytes]


class GuessTest(ProgramTest):
    def value(self, model: Content, book: Content = "") -> float:
        self.write("book.csv", book)
        return value_of(self.solve(self.write("m.bsm", model)))

    def refusal(self, model: Content, book: Content = "") -> str:
        self.write("book.csv", book)
        return self.run_program("check", self.write("m.bsm", model), code=1).stderr

    def assert_settled(self, model: str, book: str, values: dict[str, float]) -> None:
        """The model is refused, with a hint that names each line, which gives its value."""
        message = self.refusal(model, book)
        for line, value in values.items():
            self.assertIn(f"`{line}`", message)
            self.assertEqual(self.value(f"{model}\n{line}", book), value, line)


class TimesOfDay(GuessTest):
    def assert_gives_both(self, message: str) -> None:
        self.assertRegex(message, "error: .*2027-03-01 08:00.*2027-03-01 14:00")

    def test_in_a_cell(self) -> None:
        done = self.run_program("solve", FAULTS / "m.bsm", "--orders", FAULTS / "tod.csv", code=1)
        self.assert_gives_both(done.stderr)
        self.assert_settled(CLOCK + SERIAL, "time,release\n1,08:00\n",
                            {"assume times_of_day": 3, "assume elapsed_times": 9})

    def test_in_the_model(self) -> None:
        for line, rule in [
            ('closed "08:00" to "12:00"', ""),
            ('closed "08:00" + 0 to 20', ""),
            ("open start to 20", 'param early = "08:00"; param start = early'),
            ("", 'require makespan <= "08:00"'),
            ("", 'column deadline = "08:00"'),
            ("", "column release = arrival + 1"),
        ]:
            with self.subTest(line + rule):
                model = CLOCK + SERIAL.replace("}", f"; {line} }}") + rule
                self.assert_gives_both(self.refusal(model, "time,arrival\n1,08:00\n"))

    def test_in_now(self) -> None:
        self.write("book.csv", "time\n1\n")
        model = self.write("m.bsm", CLOCK + SERIAL)
        self.assert_gives_both(self.run_program("solve", model, "--now", "08:00", code=2).stderr)
        self.assertEqual(value_of(self.solve(model, "--now", "8h")), 9)

    def test_one_reading_needs_no_word(self) -> None:
        midnight = CLOCK.replace("06:00", "00:00") + SERIAL
        self.assertEqual(self.value(midnight, "time,release\n1,08:00\n"), 9)
        self.assertEqual(self.value(CLOCK + SERIAL, "time,release\n2:30,36:00\n"), 38.5)
        lead = LATENESS + "column due = lead + release"
        self.assertEqual(self.value(lead, "time,release,lead\n1,2,2:30\n"), -1.5)


class Dates(GuessTest):
    def test_a_zone_needs_the_shop_s(self) -> None:
        book = "time,release\n1,2027-03-01T08:00:00Z\n"
        self.assert_settled(CLOCK + SERIAL, book, {"assume local_times": 3})
        for zone, end in [("Z", 3), ("+01:00", 4), ("-0130", 1.5)]:
            self.assertEqual(self.value(CLOCK.replace("06:00", f"06:00{zone}") + SERIAL, book), end)

    def test_a_missing_year_is_supplied_only_near_the_clock(self) -> None:
        self.assertEqual(self.value(LATENESS, "time,due\n1,2 Mar 06:00\n"), -23)
        self.assert_settled(LATENESS, "time,due\n1,1 Oct 06:00\n",
                            {"assume nearest_year": 151 * 24 + 1})

    def test_a_year_that_could_be_first_or_last(self) -> None:
        self.assert_settled(LATENESS, "time,due\n1,27-03-26 06:00\n",
                            {"dates year_first": 1 - 25 * 24, "dates day_first": 339 * 24 + 1})
        self.assertEqual(self.value(LATENESS, "time,due\n1,02/03/27 06:00\n1,26/03/27\n"), -23)

    def test_a_number_among_dates(self) -> None:
        self.assert_settled(LATENESS, "time,due\n1,2027-03-09\n1,12\n",
                            {"assume elapsed_times": -11})

    def test_a_release_at_the_end_of_time(self) -> None:
        self.assert_settled(CLOCK + SERIAL, "time,release\n1,\n2,9999-12-31\n",
                            {"assume placeholders": 3, 'drop release "9999-12-31"': 1})

    def test_weeknights_beside_a_weekend(self) -> None:
        model = (BOOKS / "weekend.bsm").read_text()
        self.assert_settled(model, "", {"assume open_monday": 58})
        self.assertEqual(self.value(model.replace("every weekday", "every day")), 64)


class Numbers(GuessTest):
    def test_three_decimals_or_thousands(self) -> None:
        for book in ("name,time\nA,1.250\nB,800\n", "name\ttime\nA\t1.250\nB\t800\n",
                     "name;time\nA;1.250\nB;800\n"):
            self.assert_settled(SERIAL, book,
                                {"assume decimal_point": 801.25, "assume decimal_comma": 2050})
        self.assert_settled(SERIAL, "name\ttime\nA\t1.250\n", {"assume decimal_point": 1.25})


class Totals(GuessTest):
    def test_an_order_that_equals_a_sum(self) -> None:
        self.assert_settled(CLOCK + SERIAL, (FAULTS / "stock.csv").read_text(),
                            {"drop name Stock": 60, "known name Stock": 120})
        kept = CLOCK + SERIAL + "keep name A, B, Stock"
        self.assertEqual(self.value(kept, (FAULTS / "stock.csv").read_text()), 120)

    def test_other_rows_in_doubt(self) -> None:
        head = "name,time,due\n"
        for rows, name, value in [
            ("A1,1,9\nA2,2,9\nA3,3,9\nA4,4,9\nA5,5,9\nStock,15,\n", "Stock", 15),
            ("Stock,3,\nA1,1,9\nA2,2,9\n", "Stock", 3),
            ("rye,1,9\nwheat,2,9\noat,3,9\nspelt,6,\n", "spelt", 6),
            ("A1,1,9\nA2,2,9\nrush order,3,9\n", '"rush order"', 3),
            ("A1,1,9\nA2,2,9\nTotal,3,\nStock,3,9\n", "Stock", 3),
            ("A1,1,9\nA2,2,9\nTotal Energies,3,\n", '"Total Energies"', 3),
            ("A1,1,9\nA2,2,9\nGrand piano,3,\n", '"Grand piano"', 3),
            ("A1,1,9\nA2,2,9\nTotal,7,\n", "Total", 3),
        ]:
            with self.subTest(rows):
                self.assert_settled(SERIAL, head + rows, {f"drop name {name}": value})
                self.assertGreater(self.value(f"{SERIAL}known name {name}", head + rows), value)
        self.assert_settled(SERIAL, head + "A1,1,9\nA2,2,9\n,3,\n", {'drop name "-"': 3})

    def test_what_is_not_in_doubt(self) -> None:
        five = "A,1,9\nB,2,9\nC,3,9\nD,4,9\nE,5,9\n"
        for rows, value in [
            ("alpha,1,9\ngamma,2,9\nTotal,3,18\n", 3),
            ("A,1,9\nTotal,1,\n", 1),
            ("A,1,9\nB,2,9\nGrand total: 2 orders,3,\n", 3),
            ("A,1,9\nB,2,9\nGesamtergebnis,3,\n", 3),
            ("A,1,9\nB,2,9\nNorth Total,3,\nC,4,9\nSouth Total,4,\nGrand Total,7,\n", 7),
            (five + ",15,\n", 15),
            (five + "F,15,\n", 30),
            ("WO-1,1,9\nWO-2,2,9\nWO-3,3,9\nWO-4,6,\n", 12),
            ("All of it,9,0\nGear (2),5,\nW1,2,9\nW2,3,9\nHub (1),4,\nW3,4,9\n", 9),
        ]:
            with self.subTest(rows):
                self.assertEqual(self.value(SERIAL, "name,time,due\n" + rows), value)

    def test_a_customer_may_be_called_total(self) -> None:
        book = "name,customer,time\nW1,Shell,1\nW2,Esso,2\nW3,Total,3\n"
        self.assertEqual(self.value(SERIAL, book), 6)

    def test_totals_and_filters(self) -> None:
        for done, total in [("n/a", 3), ("4", 7), ("4", 3)]:
            book = f"name,state,time\nA,open,1\nB,done,{done}\nC,open,2\nTotal,,{total}\n"
            for line in ("drop state done", "keep state open"):
                with self.subTest(book + line):
                    self.assertEqual(self.value(SERIAL + line, book), 3)


class Rows(GuessTest):
    def test_a_row_without_a_name(self) -> None:
        self.assert_settled(LATENESS, "name,time,due\nA,1,2\n,4,\n",
                            {"assume continued_rows": 3, "assume separate_rows": -1})
        model = (BOOKS / "continuation-rows.bsm").read_text()
        self.assert_settled(model.replace("continuation-rows.csv", "book.csv"),
                            (BOOKS / "continuation-rows.csv").read_text(),
                            {"assume continued_rows": 1560})

    def test_a_line_number_shows_a_further_line(self) -> None:
        model = LATENESS.replace('.csv"', '.csv" { name = Order, Line }')
        self.assertEqual(self.value(model, "Order,Line,time,due\nA,1,1,2\n,2,4,\n"), 3)

    def test_a_comment_in_the_shape_of_a_row(self) -> None:
        model = SERIAL.replace('from "book.csv"', "{ name time\nA 1\nROW\n}")
        self.assertIn("a comment, or cells", self.refusal(model.replace("ROW", "#1001 2")))
        for row, value in [('"#1001" 2', 3), ("# 1001 2", 1), ("#2nd week of March", 1)]:
            self.assertEqual(self.value(model.replace("ROW", row)), value)

    def test_hidden_rows_are_planned(self) -> None:
        book = openpyxl.Workbook()
        for row in (["name", "time"], ["A", 1], ["B", 2]):
            book.active.append(row)
        book.active.row_dimensions[3].hidden = True
        book.save(self.folder / "book.xlsx")
        self.assertEqual(self.value(SERIAL.replace(".csv", ".xlsx")), 3)

    def test_a_new_order_with_a_planned_one_s_name(self) -> None:
        self.write("book.csv", "name,time,due\nA,1.5,2027-03-15\n")
        model = self.write("m.bsm", LATENESS)
        self.run_program("solve", model, "-o", "plan.csv")
        promise = ("promise", "m.bsm", "plan.csv", "--orders", "new.csv", "--effort", "1")
        self.write("new.csv", "name;time;due\nA;1,5;15.03.2027\nB;2;16.03.2027\n")
        self.assertIn("B can be complete", self.run_program(*promise).stdout)
        self.write("new.csv", "name,time\nA,7\nB,2\n")
        self.assertIn("with another `time`", self.run_program(*promise, code=1).stderr)


class Columns(GuessTest):
    def test_a_limit_under_another_header(self) -> None:
        for header in ("relase", '"Release date"', "ReleaseDate", '"Release (h)"'):
            book = f"time,{header}\n1,4\n"
            self.assert_settled(SERIAL, book, {f"assume unused {header}": 1})
            named = SERIAL.replace('.csv"', f'.csv" {{ release = {header} }}')
            self.assertEqual(self.value(named, book), 5)

    def test_other_columns_are_carried_along(self) -> None:
        self.write("book.csv", "name,time,released,Release no,release agent\nA,1,yes,4,wax\n")
        self.assertEqual(self.run_program("check", self.write("m.bsm", SERIAL)).stderr, "")

    def test_a_name_that_nothing_reads(self) -> None:
        for name in ("quantity", "relaese"):
            model = SERIAL.replace('.csv"', f'.csv" {{ {name} = X }}')
            self.assert_settled(model, "time,X\n1,4\n", {f"assume unused {name}": 1})

    def test_a_param_with_a_column_s_name(self) -> None:
        for rule in ("wait m -> done at least p", "column release = 0 + p"):
            self.assert_settled(f"{SERIAL}param p = 2; {rule}", "time,p\n1,7\n",
                                {"assume unused p": 3})


class Values(GuessTest):
    CHANGING = SERIAL.replace("}", "; separate k; changeover k { glaze -> bisque 4\n"
                                   "bisque -> glaze 4 } }")

    def test_a_filter_that_nearly_matches(self) -> None:
        book = "time,state\n1,open\n2,canceled\n"
        self.assert_settled(SERIAL + "drop state cancelled", book, {"known state canceled": 3})
        self.assertEqual(self.value(SERIAL + "drop state cancelled, canceled", book), 1)
        self.assert_settled(SERIAL + "keep state open", "time,state\n1,open\n2,opne\n",
                            {"known state opne": 1})

    def test_values_that_are_meant_to_differ(self) -> None:
        for kept, other in [("lineA", "lineB"), ("released", "unreleased"), ("L101", "L102")]:
            book = f"time,k\n1,{kept}\n2,{other}\n"
            self.assertEqual(self.value(f"{SERIAL}keep k {kept}", book), 1)

    def test_a_family_that_would_escape_its_changeovers(self) -> None:
        self.assert_settled(self.CHANGING, "time,k\n1,glaze\n1,bisque\n1,Glaez\n",
                            {"known k Glaez": 3})

    def test_a_misspelt_initial_value(self) -> None:
        model = self.CHANGING.replace("separate k", "separate k; initial k galze")
        self.assert_settled(model, "time,k\n1,bisque\n", {"known k galze": 1})

    def test_families_that_look_the_same(self) -> None:
        model = SERIAL.replace("sum(time)", "1; separate k")
        self.assert_settled(model, "k\nRAL 9010\nRAL9010\n", {"known k RAL9010": 2})

    def test_a_value_in_another_encoding(self) -> None:
        model = SERIAL + "drop state отменён"
        book = "time,state\n1,open\n2,отменён\n"
        self.assertIn("as UTF-8", self.refusal(model, book.encode("cp1251")))
        self.assertEqual(self.value(model, book), 1)
        western = (SERIAL + "drop state gelöscht").encode("cp1252")
        self.assertEqual(self.value(western, "time,state\n1,open\n2,gelöscht\n"), 1)


class Routing(GuessTest):
    MODEL = """machine a { duration max(time); separate k }; minimize makespan
        orders { name part due; x gear 9 }; steps by part from "book.csv"\n"""

    def test_limits_of_a_step(self) -> None:
        self.assert_settled((FAULTS / "step-release.bsm").read_text()
                            + "assume unused deadline", "", {"assume unused release": 2})
        for header in ("due", "count", '"Release date"', "dedline"):
            book = f"part,machine,time,k,{header}\ngear,a,1,p,3\n"
            self.assert_settled(self.MODEL, book, {f"assume unused {header}": 1})

    def test_a_step_may_repeat_its_order_s_date(self) -> None:
        book = "part,machine,time,k,due\ngear,a,1,p,9\ngear,a,1,p,\npin,a,1,p,4\n"
        self.assertEqual(self.value(self.MODEL, book), 2)

    def test_two_rows_for_one_step_and_machine(self) -> None:
        book = "part,step,machine,time,k\ngear,1,a,5,p\ngear,1,a,3,p\n"
        self.assertEqual(self.value(self.MODEL, book), 3)
        self.assert_settled(self.MODEL, book.replace("3,p", "3,q"), {"assume quicker_rows": 3})
        self.assert_settled(self.MODEL + "wait release -> a at most 1", book,
                            {"assume quicker_rows": 3})

    def test_a_mistyped_key(self) -> None:
        for book in ("part,step,machine,time,k\ngear,1,a,1,p\ngaer,2,a,1,p\ngear,3,a,1,p\n",
                     "part,machine,time,k\ngear,a,1,p\ngear,a,1,p\ngaer,a,1,p\n"):
            self.assert_settled(self.MODEL, book, {"known part gaer": 2})


class Statements(GuessTest):
    def test_their_words_are_not_reserved(self) -> None:
        model = "machine assume { duration sum(known) }; orders { known; 2 }; minimize makespan"
        self.assertEqual(self.value(model), 2)

    def test_slips_in_them(self) -> None:
        for line, words in [
            ("assume time_of_day", "did you mean `times_of_day`"),
            ("assume unused", "needs a column"),
            ("assume decimal_point time", "takes nothing after it"),
            ("assume decimal_point; assume decimal_comma", "contradicts"),
            ("known nmae A", "no column `nmae`"),
        ]:
            self.assertIn(words, self.refusal(SERIAL + line, "name,time\nA,1\n"))
