"""What earlier releases saved keeps its meaning."""

import json

from program import ROOT, ProgramTest, value_of

SAVED = ROOT / "tests" / "release-1.0"
NEW_WORDS = """wait precede apart together resource hold cut require keep drop column sheet steps
    open loading pausable overlap cost uses per at least most done
    attended changes busy_time progress on unit assume known optional blocking until emptied
    cleanup complete after evenly""".split()


class Release(ProgramTest):
    def test_saved_plans_and_solutions_have_their_values(self) -> None:
        plans = sorted(SAVED.glob("*.json"))
        self.assertGreater(len(plans), 5)
        for plan in plans:
            model = plan.with_suffix(".bsm")
            saved = json.loads(plan.read_text(encoding="utf-8"))
            values = [objective["value"] for objective in saved["objectives"]]
            for file in (plan, plan.with_suffix(".plan.csv")):
                with self.subTest(file.name):
                    done = self.run_program("show", model, file, "--format", "json")
                    shown = json.loads(done.stdout)
                    self.assertEqual([own["value"] for own in shown["objectives"]], values)
                    self.assertEqual([(b["start"], b["end"]) for b in shown["batches"]],
                                     [(b["start"], b["end"]) for b in saved["batches"]])
            for solution in SAVED.glob(f"{plan.stem}.*.sol"):
                with self.subTest(solution.name):
                    self.assertEqual(value_of(self.solve(model, "--solution", solution)), values[0])

    def check_whole(self, opened, saved):
        states = [batch.pop("state", None) for batch in opened["batches"]]
        self.assertEqual([state is not None for state in states],
                         [batch["start"] < saved.get("now", 0) for batch in saved["batches"]])
        for batch in opened["batches"]:
            batch.pop("estimated", None)
            for item in batch["orders"]:
                del item["columns"]
        self.assertEqual((opened["batches"], opened["orders"]), (saved["batches"], saved["orders"]))

    def test_plans_and_replans_with_no_states_open_whole(self):
        folder = ROOT / "tests" / "release-1.1"
        model = folder / "shop.bsm"
        for file in sorted(folder.glob("*plan.*")):
            saved = json.loads(file.with_suffix(".json").read_text(encoding="utf-8"))
            with self.subTest(file.name):
                shown = self.run_program("show", model, file, "--format", "json")
                self.check_whole(json.loads(shown.stdout), saved)
                self.check_whole(self.solve(model, "--from", file), saved)

    def test_new_words_still_serve_as_names(self) -> None:
        for word in NEW_WORDS:
            with self.subTest(word):
                for model in (
                    f"machine {word} {{ capacity {word} 5; duration max({word}) }}\n"
                    f"machine b {{ duration 1 }}\nflow {word} -> b\n"
                    f"orders {{ name {word}\n{word} 2\nB 4 }}\nminimize makespan",
                    f"param {word} = 7\nmachine m {{ duration {word} }}\n"
                    "orders { name; A }\nminimize makespan",
                ):
                    self.assertEqual(value_of(self.solve(self.write("m.bsm", model))), 7)
