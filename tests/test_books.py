"""Order books as people save them give the same answer as the clean one."""

from program import ProgramTest, value_of

MODEL = """clock "2027-03-01 06:00" in hours
machine oven { capacity kg 2000; duration max(hours); separate alloy }
orders from "book.csv" { name = "Order No"; due = "Ship by" }
minimize total_tardiness then makespan"""

CLEAN = """Order No,kg,hours,alloy,Ship by
Müller,1200.5,2.5,steel,2027-03-01 08:00
"B,2",800,30,brass,2027-03-13
C,799.5,24,steel,2027-03-01
"""

EUROPEAN = """Order No;kg;hours;alloy;Ship by
Müller;1.200,5;2,5;steel;01.03.2027 08:00
B,2;800;30;brass;13.03.2027
C;799,5;24;steel;1.3.27
"""

AMERICAN = """"ORDER  NO", Kg ,"Hours","Alloy","Ship
by",,
"Müller","1,200.50",2.5, Steel ,3/1/2027 8:00 AM,,
,,,,,,
"B,2",800,30,brass,3/13/2027,,

C,799.5,24,STEEL,"March 1, 2027",,"""

SAVED = {
    "byte order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": EUROPEAN.replace(";", "\t").encode("utf-16"),
    "UTF-16, big end first": ("\ufeff" + EUROPEAN).encode("utf-16-be"),
    "UTF-16 with no mark": EUROPEAN.encode("utf-16-le"),
    "Windows-1252": EUROPEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r").encode(),
    "declared separator": ("sep=|\n" + EUROPEAN.replace(";", "|")).encode(),
    "title rows": ("Orders, week 9;;;;\nPrinted on Monday\n\n" + EUROPEAN).encode(),
    "padding and quotes": AMERICAN.encode(),
}


class Books(ProgramTest):
    def test_every_way_of_saving_gives_the_same_schedule(self) -> None:
        model = self.write("plant.bsm", MODEL)
        self.write("book.csv", CLEAN)
        clean = self.solve(model)
        self.assertEqual([goal["value"] for goal in clean["objectives"]], [9, 56.5])
        for name, content in SAVED.items():
            with self.subTest(name):
                result = self.solve(model, "--orders", self.write("week.csv", content))
                # A plan records each alloy as its book spells it.
                self.assertEqual(str({**result, "seconds": 0}).replace("Steel", "steel"),
                                 str({**clean, "seconds": 0}))


SERIAL = 'machine m { duration sum(time) }; orders from "book.csv"; minimize makespan'


class Doubts(ProgramTest):
    def message(self, book: str, model: str = SERIAL, code: int = 1) -> str:
        self.write("book.csv", book)
        return self.run_program("check", self.write("m.bsm", model), code=code).stderr

    def test_no_row_is_dropped_silently(self) -> None:
        for book, place in [
            ('name,time,note\nA,4,"big\nB,5,plain\nC,6,"small"\n', "book.csv:2:5"),
            ("name,time\nA,4\n\nname,time,note\nC,6,rush\n", "book.csv:4:1"),
            ("name,time\nA,4\n\nname,time,due\nC,6,1\n", "book.csv:4:1"),
            ("name,time\nA,4\nSubtotal steel,4\nC,6\n", "book.csv:3:1"),
        ]:
            with self.subTest(book):
                self.assertIn(place, self.message(book))

    def test_an_unread_column_only_confirms_the_usual_decimal_mark(self) -> None:
        model = self.write("m.bsm", SERIAL)
        for book, value in [
            ('name,time,lines\nA,1.250,"1,2"\n', 1.25),
            ("name;time;price\nA;1.250;9,95\n", 1250),
            ("name;time;due\nA;1.250;1.5\n", 1.25),
        ]:
            with self.subTest(book):
                self.write("book.csv", book)
                self.assertEqual(value_of(self.solve(model)), value)
        for book in ("name;time;revision\nA;1.250;1.2\n", "name\ttime\tprice\nA\t1.250\t9,95\n"):
            self.assertIn("could be 1.25 or 1250", self.message(book))

    def test_likely_slips_draw_a_warning(self) -> None:
        clock = 'clock "2027-04-05" in hours; '
        changing = "separate k; changeover k { glaze -> bisque 4 } }"
        for book, model, words in [
            ("time,due\n1,2027-04-06\n1,2029-04-06\n", clock + SERIAL, "more than a year"),
            ("time,Qty\n1,2\n", SERIAL.replace('.csv"', '.csv" { pieces = Qty }'), "`pieces`"),
            ("time,k\n1,glaze\n1,bisque\n1,glaze two\n",
             SERIAL.replace("}", f"; {changing}"), "glaze two"),
        ]:
            with self.subTest(book):
                self.assertIn(words, self.message(book, model, code=0))

    def test_a_number_among_dates_is_refused(self) -> None:
        model = 'clock "2027-04-05" in hours; ' + SERIAL
        self.assertIn("could be a date", self.message("time,due\n1,2027-04-06\n1,14.04\n", model))

    def test_a_plan_survives_a_spreadsheet_that_drops_leading_zeros(self) -> None:
        self.write("book.csv", "name,time\n007,1\n08,1\n8,1\n")
        plan = self.write("plan.csv", "machine,batch,order\nm,1,7\nm,1,08\nm,2,8\n")
        report = self.run_program("check", self.write("m.bsm", SERIAL), plan).stdout
        self.assertIn("makespan 3", report)


class Slips(ProgramTest):
    def test_each_gets_a_hint_that_helps(self) -> None:
        for line, rule, rows, code, words in [
            ("", "", "#1001\n", 1, "a comment, or cells"),
            ("setup 30 min", "", "", 1, '"30 min"'),
            ("", "precede A-1 -> B", "", 1, "a name with `-` in it"),
            ("separate name; changeover name { A <-> B 3 }", "", "", 1, "each direction"),
            ('closed "06:00" to "08:00" every Saturday', "", "", 1, "every week"),
            ('closed "2026-05-03" to "2026-05-04"', "", "", 0, "before the clock starts"),
        ]:
            model = self.write("m.bsm", f"""clock "2027-05-03" in minutes; minimize makespan
                machine m {{ duration 2; {line} }}; orders {{ name; A; B\n{rows} }}; {rule}""")
            self.assertIn(words, self.run_program("check", model, code=code).stderr)
