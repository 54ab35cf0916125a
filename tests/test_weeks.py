"""Seeded weeks of small shops, in which every replan is run against what really happened.

WEEKS and FIRST_WEEK choose the seeds. A week has five replans.
"""

import os
import tempfile
import unittest
from collections import Counter
from pathlib import Path

from program import PROGRAM
from weeks.week import Week

EVENTS = [
    "late",
    "fail",
    "redo",
    "break",
    "ship",
    "add",
    "grow",
    "rename",
    "overwait",
    "searched",
    "--method",
    "--formulation",
]


class Weeks(unittest.TestCase):
    def test_no_replan_is_impossible_and_each_tiny_one_is_the_best(self):
        first = int(os.environ.get("FIRST_WEEK", "0"))
        tally = Counter()
        for seed in range(first, first + int(os.environ.get("WEEKS", "80"))):
            with self.subTest(seed=seed), tempfile.TemporaryDirectory() as folder:
                tally += Week(seed, PROGRAM, Path(folder)).play()
        for event in EVENTS:
            self.assertGreater(tally[event], 0, event)
