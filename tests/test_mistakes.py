"""One run reports all of a model's independent mistakes, and none that follows from another."""

import re

from program import ROOT, ProgramTest

SOUND = """param K = 10
machine oven {
  capacity size K
  duration 2
}
orders { name size due
A 4 3
B 7 3 }
minimize total_completion
"""


class Mistakes(ProgramTest):
    def lines_of_errors(self, *edits):
        text = SOUND
        for old, new in edits:
            text = text.replace(old, new)
        errors = self.run_program("check", self.write("m.bsm", text), code=1).stderr
        return sorted(int(line) for line in re.findall(r"^m?.*bsm:(\d+):\d+: error", errors, re.M))

    def test_a_slip_a_cell_and_a_goal_are_reported_together(self):
        found = self.lines_of_errors(("capacity", "capacty"), ("B 7", "B seven"),
                                     ("tion\n", "ton\n"))
        self.assertEqual(found, [3, 8, 9])

    def test_a_line_that_cannot_be_read_hides_no_other_mistake(self):
        found = self.lines_of_errors(("duration 2", "duration )"), ("B 7", "B seven"))
        self.assertEqual(found, [4, 8])

    def test_a_missing_book_hides_no_mistake_in_a_goal_or_a_param(self):
        book = ("{ name size due\nA 4 3\nB 7 3 }", 'from "absent.csv"')
        self.assertEqual(self.lines_of_errors(book, ("size K", "size L"), ("total_", "totl_")),
                         [3, 6, 7])

    def test_nothing_is_missed_that_a_faulty_line_would_have_given(self):
        for edit, line in [(("= 10", "= )"), 1), (("duration", "xyz"), 4), (("oven", "1 2"), 2),
                           (("param", "parm"), 1), (("minimize", "maximize"), 9)]:
            self.assertEqual(self.lines_of_errors(edit), [line], edit)
        clock = ("param", 'clock 2027 in hours\nparam')
        self.assertEqual(self.lines_of_errors(clock, ("4 3", "4 2027-03-01")), [1])

    def test_the_manual_has_every_word(self):
        table = (ROOT / "grammar/words.c").read_text(encoding="utf-8")
        manual = (ROOT / "docs/language.md").read_text(encoding="utf-8")
        for word in re.findall(r'^    [A-Z]+\("(\w+)"', table, re.MULTILINE):
            self.assertRegex(manual, rf"`[^`\n]*\b{word}\b[^`\n]*`", word)
