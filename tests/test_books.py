"""Order books as people save them give the same answer as the clean one."""

from program import ProgramTest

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
                self.assertEqual({**result, "seconds": 0}, {**clean, "seconds": 0})
