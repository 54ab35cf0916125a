"""Runs every `console` block of the manual and of tests/transcripts, and compares what it prints.

A command's exit code, unless it is 0, shows as a last line `[exit N]`. Times are not compared,
and a line `…` stands for any lines.
With UPDATE=1 the files, and the pictures that their commands draw, are rewritten instead.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

from program import PROGRAM, ROOT, ProgramTest

BLOCK = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)
TIMES = re.compile(r"(?<=Time {8})[\d.]+|(?<=\"seconds\": )[\d.]+|(?<= )\d+\.\d{3}(?= |$)", re.M)
UNNUMBERED = ("899", "900")  # advice and notices are printed without a code
UPDATING = bool(os.environ.get("UPDATE"))


def is_excerpt(shown: str, printed: str) -> bool:
    parts = re.split(r"^…\n", TIMES.sub("T", shown), flags=re.MULTILINE)
    return bool(re.fullmatch(r"(?:.*\n)*?".join(map(re.escape, parts)), TIMES.sub("T", printed)))


class Transcripts(ProgramTest):
    def replay(self, block: "re.Match[str]") -> str:
        path = f"{Path(PROGRAM).parent}{os.pathsep}{os.environ['PATH']}"
        transcript = ""
        _, *pieces = COMMAND.split(block.group(1))
        for command, shown in zip(pieces[::2], pieces[1::2]):
            done = subprocess.run(
                ["bash", "-c", command], cwd=self.folder, env={**os.environ, "PATH": path},
                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", check=False
            )
            printed = done.stdout + (f"[exit {done.returncode}]\n" if done.returncode else "")
            transcript += f"$ {command}\n{shown if is_excerpt(shown, printed) else printed}"
        return f"```console\n{transcript}```"

    def check_pictures(self, manual: str) -> None:
        for drawn in self.folder.glob("*.svg"):
            if f"pictures/{drawn.name}" not in manual:
                continue
            kept = ROOT / "docs" / "pictures" / drawn.name
            if UPDATING:
                shutil.copy(drawn, kept)
            self.assertEqual(drawn.read_bytes(), kept.read_bytes(), drawn.name)

    def test_commands_print_what_is_shown(self) -> None:
        self.maxDiff = None
        for folder in ("examples", "models"):
            shutil.copytree(ROOT / folder, self.folder / folder)
        pages = [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("tests/**/*.md")]
        for page in sorted(pages):
            with self.subTest(page=page.name):
                shown = page.read_text(encoding="utf-8")
                actual = BLOCK.sub(self.replay, shown)
                if not UPDATING:
                    self.assertEqual(TIMES.sub("T", shown), TIMES.sub("T", actual))
                elif TIMES.sub("T", shown) != TIMES.sub("T", actual):
                    page.write_text(actual, encoding="utf-8")
        self.check_pictures("".join(page.read_text(encoding="utf-8") for page in pages))

    def test_every_error_code_has_a_transcript_and_an_entry_in_the_manual(self) -> None:
        header = (ROOT / "base" / "diagnostics.h").read_text(encoding="utf-8")
        for page in ("tests/transcripts/errors.md", "docs/errors.md"):
            text = (ROOT / page).read_text(encoding="utf-8")
            for letter, number in re.findall(r"\b([EW])_\w+ = (\d{3})", header):
                if number not in UNNUMBERED:
                    self.assertIn(letter + number, text, page)

    def test_the_man_page_names_every_command_and_option(self) -> None:
        manual = (ROOT / "packaging" / "batchwright.1").read_text().replace("\\-", "-")
        overview = self.run_program("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
        for command in re.findall(r"^  (\w+)", overview, re.MULTILINE):
            self.assertRegex(manual, rf"\.BI? {command}\b")
            for option in re.findall(r"--[a-z-]+", self.run_program(command, "--help").stdout):
                self.assertIn(option, manual)
