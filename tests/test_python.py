"""The Python package, on the library in the build folder."""

import gc
import os
import pickle
import signal
import sys
import threading
import time
import unittest
import warnings
from datetime import date, datetime, timedelta
from pathlib import Path

from program import PROGRAM, ROOT, ProgramTest

try:
    import pandas
except ImportError:
    pandas = None

# A sanitized library cannot be loaded into a plain Python.
if b"__asan_init" in Path(PROGRAM).read_bytes():
    raise unittest.SkipTest("the build is sanitized")
os.environ["BATCHWRIGHT_NATIVE"] = str(Path(PROGRAM).parent)
sys.path.insert(0, str(ROOT / "python"))
import batchwright  # noqa: E402

FIRST = ROOT / "examples/first.bsm"
HEAT = ROOT / "examples/heat-treatment"
OVEN = "machine oven { capacity kg 10; duration 60 }; minimize total_tardiness\n"
DATED = 'clock "2027-03-01 06:00" in minutes\n' + OVEN
needs_pandas = unittest.skipUnless(pandas, "pandas is not installed")


def endless():
    return batchwright.generate("job-shop", orders=30, machines=20)


class Solving(ProgramTest):
    def test_a_plan_has_its_status_values_and_bounds(self):
        plan = batchwright.load(FIRST).solve(time_limit=10, seed=1)
        self.assertEqual((plan.status, plan.values, plan.bounds), ("optimal", [26], [26]))
        self.assertEqual(plan.values["total_completion"], 26)
        self.assertIn("A, B, D", str(plan))

    def test_params_hold_for_the_model_or_for_one_call(self):
        model = batchwright.load(FIRST, params={"K": 50})
        self.assertEqual(model.solve(params={"K": 18}).values, [22])
        self.assertEqual(model.solve().values, [14])

    def test_a_model_is_as_it_was_loaded_and_can_go_to_another_process(self):
        book = self.write("book.csv", "name,kg,due\nA,6,60\nB,6,60\n")
        model = batchwright.load(self.write("m.bsm", OVEN + 'orders from "book.csv"'))
        book.unlink()
        self.assertEqual(pickle.loads(pickle.dumps(model)).solve().values, [60])

    def test_a_file_that_is_named_again_is_read_again(self):
        book = self.write("book.csv", "name,kg,due\nA,6,60\n")
        model = batchwright.parse(OVEN, orders=book)
        book.write_text("name,kg,due\nA,6,60\nB,6,60\n")
        self.assertEqual([model.solve().values, model.solve(orders=book).values], [[0], [60]])

    def test_an_infeasible_model_is_a_status_with_its_conflict(self):
        orders = [{"name": name, "kg": 6, "due": 60, "deadline": 60} for name in "AB"]
        plan = batchwright.parse(OVEN, orders=orders).solve()
        self.assertEqual((plan.status, plan.values), ("infeasible", [None]))
        self.assertIn("A must end by 60", [line["text"] for line in plan.conflict])
        self.assertIn("No schedule exists", plan._repr_html_())
        with self.assertRaises(batchwright.CallError):
            plan.write(self.folder / "plan.csv")

    def test_every_format_is_written_and_a_plan_comes_back(self):
        model = batchwright.load(FIRST)
        plan = model.solve()
        for extension in "txt", "svg", "html", "json", "csv", "xlsx":
            plan.write(self.folder / f"plan.{extension}")
        for saved in ["json", "csv", "xlsx"]:
            self.assertEqual(model.check(self.folder / f"plan.{saved}").values, [26])
        for given in plan, plan.data, plan.rows():
            self.assertEqual(model.check(given).status, "feasible")
        self.assertEqual(len(list(self.folder.iterdir())), 6)

    def test_a_broken_plan_lists_its_rules(self):
        model = batchwright.load(FIRST)
        rows = [{"machine": "oven", "batch": 1, "order": name} for name in "ABCDEFG"]
        checked = model.check(rows)
        self.assertEqual(checked.status, "broken")
        self.assertIn("over the capacity", checked.broken[0])

    def test_no_input_is_overwritten(self):
        book = self.write("book.csv", "name,kg,due\nA,6,60\n")
        model = batchwright.load(self.write("m.bsm", OVEN + 'orders from "book.csv"'))
        with self.assertRaisesRegex(batchwright.CallError, "is an input"):
            model.solve(orders=[{"kg": 1, "due": 1}]).write(book)
        self.assertEqual(book.read_text(), "name,kg,due\nA,6,60\n")

    def test_a_replan_takes_a_table_of_progress(self):
        orders = [{"name": name, "kg": 6, "due": date(2027, 3, 1)} for name in "AB"]
        ran = [{"order": "B", "start": datetime(2027, 3, 1, 6), "end": datetime(2027, 3, 1, 8)}]
        model = batchwright.parse(DATED, orders=orders, progress=ran)
        first = model.solve(now=datetime(2027, 3, 1, 9))
        second = model.solve(start=first, now=timedelta(hours=3))
        self.assertEqual(
            [(row["order"], row["start_date"].hour, row["state"]) for row in second.rows()],
            [("B", 6, "done"), ("A", 9, None)],
        )

    def test_a_routing_table_may_be_data(self):
        text = """machine a { duration max(t) }; machine b { duration max(t) }
                  steps by name {}; minimize makespan"""
        steps = [{"name": "A", "machine": "a", "t": 2}, {"name": "A", "machine": "b", "t": 3}]
        model = batchwright.parse(text, orders=[{"name": "A"}], steps=steps)
        self.assertEqual(model.solve().values, [5])
        with self.assertRaisesRegex(batchwright.ModelError, "steps by"):
            batchwright.load(FIRST, steps=steps)


class OtherCommands(ProgramTest):
    def test_the_manuals_example_runs(self):
        manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
        (self.folder / "examples").symlink_to(ROOT / "examples")
        self.addCleanup(os.chdir, Path.cwd())
        os.chdir(self.folder)
        exec(manual.split("```python\n")[1].split("```")[0], {})
        self.assertIn("min:", (self.folder / "m.lp").read_text())

    def test_each_returns_data(self):
        model = batchwright.load(ROOT / "models/van-beats-pfes.bsm")
        self.assertEqual(model.relax(formulation="textbook").lp_bound, 8)
        rows = batchwright.compare([model], method=["auto", "pfes"])
        self.assertEqual([(row["method"], row["value"]) for row in rows],
                         [("auto", 16), ("pfes", 17)])
        explained = model.explain(method="fes", trace=True)
        self.assertEqual(explained["notation"], "1 | p-batch, sj | Cmax")
        self.assertIn("opens batch 1", explained["trace"])
        self.assertEqual(model.why(model.solve(), "o1")["steps"][0]["machine"], "van")
        swept = batchwright.load(FIRST).sweep("K", 17, 18)
        self.assertEqual([row["value"] for row in swept], [24, 22])

    def test_a_new_order_is_promised(self):
        model = batchwright.load(FIRST)
        promised = model.promise(model.solve(), [{"name": "H", "size": 15, "due": 9}])
        self.assertEqual([(own["name"], own["completion"]) for own in promised], [("H", 8)])

    def test_a_formulation_is_the_programs_and_shows_its_algebra(self):
        formulation = batchwright.load(FIRST).emit(self.folder / "m.mps", formulation="textbook")
        theirs = self.run_program("emit", FIRST, "--formulation", "textbook", "--format", "mps")
        self.assertEqual((self.folder / "m.mps").read_text(), theirs.stdout)
        self.assertIn(r"\sum", formulation._repr_markdown_())

    def test_generate_gives_the_programs_model(self):
        model = batchwright.generate("lots", orders=12, seed=7)
        theirs = self.run_program("generate", "lots", "-D", "orders=12", "--seed", "7")
        self.assertEqual(model.text, self.run_program("fmt", "-", input=theirs.stdout).stdout)

    def test_names_stay_text_in_a_notebook(self):
        plan = batchwright.parse(OVEN, orders=[{"name": "<b>", "kg": 1, "due": 60}]).solve()
        self.assertIn("<svg", plan._repr_html_())
        self.assertNotIn("<b>", plan._repr_html_())


class Faults(unittest.TestCase):
    def diagnostics(self, text, **tables):
        with self.assertRaises(batchwright.ModelError) as raised:
            batchwright.parse(text, name="m.bsm", **tables)
        return raised.exception.diagnostics

    def test_a_model_error_has_its_places(self):
        found = self.diagnostics("machine é { capacty kg 5; duration 1 }\nminimize makspan",
                                 orders=[{"kg": 1}])
        self.assertEqual([(own.file, own.line, own.column) for own in found],
                         [("m.bsm", 1, 13), ("m.bsm", 2, 10)])
        self.assertIn("capacity", found[0].hint)

    def test_a_bad_cell_names_its_row_and_column(self):
        orders = [{"name": 'two\n"lines"', "kg": 1, "due": 1},
                  {"name": "B\nC", "kg": "x", "due": 1}]
        [found] = self.diagnostics(OVEN, orders=orders)
        self.assertEqual((found.row, found.header, found.line, found.column), (1, "kg", 3, 2))
        self.assertIn("row 1, column `kg`", str(found))

    def test_a_message_names_the_keyword_and_no_flag(self):
        model = batchwright.load(FIRST)
        for options, words in [({"now": "soon"}, "now= takes"), ({"freeze": 2}, "with start="),
                               ({"time_limit": -1}, "time_limit= takes"), ({"sead": 1}, "seed")]:
            with self.assertRaisesRegex(batchwright.CallError, words):
                model.solve(**options)

    def test_a_missing_file_and_a_table_of_the_wrong_kind(self):
        with self.assertRaisesRegex(batchwright.ModelError, "No such file"):
            batchwright.load("absent.bsm")
        with self.assertRaises(TypeError):
            batchwright.parse(OVEN, orders=[1, 2])
        self.assertIn("no orders", self.diagnostics(OVEN, orders=[])[0].message)

    def test_a_warning_is_given_once(self):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            batchwright.parse(OVEN, orders=[{"kg": 1 / 3, "due": 60}]).solve()
        self.assertEqual([(own.category, own.filename) for own in caught],
                         [(batchwright.ModelWarning, __file__)])


@needs_pandas
class Frames(unittest.TestCase):
    def test_a_frame_gives_the_plan_of_its_workbook(self):
        settings = {"threads": 1, "effort": 1}
        frame = pandas.read_excel(HEAT / "book.xlsx", header=None)
        top = frame.index[frame[0] == "Order No"][0]
        frame = pandas.read_excel(HEAT / "book.xlsx", header=top)
        ours = batchwright.load(HEAT / "shop.bsm", orders=frame).solve(**settings).to_frame()
        theirs = batchwright.load(HEAT / "shop.bsm").solve(**settings).to_frame()
        self.assertTrue(ours.equals(theirs))
        self.assertEqual(ours["start_date"].min(), pandas.Timestamp("2027-03-01 06:00"))

    def test_each_type_keeps_its_meaning(self):
        frame = pandas.DataFrame({
            "name": ["007", "=B", "C"],
            "kg": pandas.array([1.234, 500, 0.1], dtype="float32"),
            "t": pandas.to_timedelta(["90min", "1h", "1h"]),
            "count": pandas.array([1, None, 1], dtype="Int64"),
            "due": pandas.to_datetime(["2027-03-01", None, "2027-03-01"]),
        }).set_index("name")
        text = DATED.replace("kg 10; duration 60", "kg 600; duration max(t)")
        plan = batchwright.parse(text + "require batches = 1", orders=frame).solve()
        rows = plan.to_frame().sort_values("order")
        self.assertEqual(plan.values, [0])
        self.assertEqual(list(rows["order"]), ["007", "=B", "C"])
        self.assertEqual(list(rows["order_kg"]), [1.234, 500, 0.1])
        self.assertEqual(set(rows["end"]), {90})

    def test_numpys_times_and_midnight_in_a_zone_keep_their_meaning(self):
        zoned = DATED.replace("06:00", "06:00+01:00").replace("total_tardiness", "makespan")
        midnight = pandas.Timestamp("2027-03-02", tz="America/New_York")
        notes = pandas.Series([1, 2]).values
        orders = pandas.DataFrame([{"name": "A", "kg": 1, "release": midnight, "notes": notes}])
        self.assertEqual(batchwright.parse(zoned, orders=orders).solve().values, [1500])
        hour = pandas.Timedelta("1h").to_numpy()
        model = batchwright.parse(zoned, orders=[{"kg": 1, "release": hour}])
        self.assertEqual(model.solve().values, [120])
        self.assertEqual(model.solve(now=2 * hour).values, [180])

    def test_an_edited_frame_is_checked(self):
        model = batchwright.parse(DATED, orders=[{"kg": 1, "due": date(2027, 3, 1)}])
        frame = model.solve().to_frame()
        frame["start_date"] = pandas.Timestamp("2027-03-02")
        self.assertEqual(model.check(frame.drop(columns=["start", "end", "end_date"])).values, [60])

    def test_a_bad_cell_has_its_label(self):
        frame = pandas.DataFrame({"kg": [1, -2], "due": [1, 1]}, index=["p", "q"])
        with self.assertRaises(batchwright.ModelError) as raised:
            batchwright.parse(OVEN, orders=frame)
        self.assertEqual(raised.exception.diagnostics[0].row, "q")


class Running(unittest.TestCase):
    def test_a_callback_sees_progress_and_may_stop_the_search(self):
        seen = []
        plan = endless().solve(
            time_limit=600, on_progress=lambda now: seen.append(now) or now.value is not None
        )
        self.assertLessEqual(plan.values[0], seen[-1].value)

    def test_a_callback_that_fails_ends_the_solve(self):
        with self.assertRaises(ZeroDivisionError):
            endless().solve(time_limit=600, on_progress=lambda _: 1 / 0)

    def test_other_threads_run_and_ctrl_c_stops_the_search(self):
        model = endless()
        # A shell starts its background jobs with the signal ignored.
        earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, earlier)
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        with self.assertRaises(KeyboardInterrupt):
            model.solve(time_limit=600)
        while threading.active_count() > 1:
            time.sleep(0.01)

    def test_sessions_are_freed_without_the_collector(self):
        model = batchwright.load(FIRST)
        gc.collect()
        gc.disable()
        self.addCleanup(gc.enable)
        for _ in range(20):
            model.solve(on_progress=lambda _: None).rows()
        kept = [own for own in gc.get_objects() if type(own).__name__ == "Session"]
        self.assertEqual(kept, [])
