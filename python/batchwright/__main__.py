"""Runs the `batchwright` command that the package carries."""

import os
import sys

from ._library import NATIVE_FOLDER


def main() -> None:
    os.execv(NATIVE_FOLDER / "batchwright", ["batchwright", *sys.argv[1:]])


if __name__ == "__main__":
    main()
