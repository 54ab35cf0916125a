"""The papers' own algorithms, on their own examples."""

import json
import re
from pathlib import Path

from program import ROOT, ProgramTest, value_of

MODELS = ROOT / "models"


class BenDati(ProgramTest):
    def outcome(self, model: Path) -> tuple[str, float, list[int]]:
        result = self.solve(model, "--method", "ben-dati")
        trace = self.run_program("explain", model, "--method", "ben-dati", "--trace", "--verbose")
        sizes = [int(size) for size in re.findall(r"rounded to (\d+) jobs", trace.stdout)]
        return result["status"], value_of(result), sizes

    def test_example_3_2(self) -> None:
        self.assertEqual(
            self.outcome(MODELS / "two-machine.bsm"), ("optimal", 111, [11, 12, 13, 14, 15, 15])
        )

    def test_example_a_1(self) -> None:
        self.assertEqual(
            self.outcome(MODELS / "two-machine-reversed.bsm"),
            ("optimal", 111, [16, 15, 14, 13, 12, 10]),
        )

    def test_comment_3_takes_five_batches_and_is_not_called_optimal(self) -> None:
        self.assertEqual(
            self.outcome(MODELS / "two-machine-fractional.bsm"), ("feasible", 109.1, [16] * 5)
        )

    def test_the_trace_has_the_relaxed_curve(self) -> None:
        trace = self.run_program(
            "explain", MODELS / "two-machine.bsm", "--method", "ben-dati", "--trace"
        )
        curve = re.findall(r"k = (\d+): relaxed ([\d.]+)", trace.stdout)
        self.assertEqual([int(k) for k, _ in curve], list(range(1, 13)))
        for k, makespan in curve:
            self.assertAlmostEqual(float(makespan), 80 / int(k) + 80 + (int(k) + 1) * 5 / 2, 5)


class BatchFlowShop(ProgramTest):
    BOUNDED = ("--formulation", "textbook", "--add", ROOT / "examples" / "flow-bounds.mod")

    def test_bounds_in_the_mip_keep_the_optimum_and_raise_the_lp_bound(self) -> None:
        for design in ("flow", "consistent", "permutation"):
            for seed in "123":
                sizes = ["-Dorders=3", "-Dstages=3", "-Dcapacity=2"]
                self.run_program("generate", design, "--seed", seed, *sizes, "-o", "m.bsm")
                plain, bounded = (
                    json.loads(
                        self.run_program(
                            "compare", "m.bsm", *options, "--time-limit", "600", "--format", "json"
                        ).stdout
                    )["rows"][0]
                    for options in (self.BOUNDED[:2], self.BOUNDED)
                )
                self.assertEqual(bounded["formulation_status"], "solved")
                self.assertEqual(bounded["formulation_value"], value_of(self.solve("m.bsm")))
                self.assertGreater(bounded["lp_bound"], plain["lp_bound"])
