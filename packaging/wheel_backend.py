"""Builds the Python package for pip (PEP 517), and for `make wheel`: wheel_backend.py FOLDER"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("BUILD", "build")
VERSION = re.findall(r"VERSION := (\S+)", (ROOT / "Makefile").read_text(encoding="utf-8"))[0]
NAME = f"batchwright-{VERSION}"
OURS = ["batchwright", "libbatchwright.so.1"]

# Every Linux has these.
SYSTEM_LIBRARY = re.compile(r"(ld-linux.*|lib(c|m|dl|pthread|rt|gcc_s))\.so")

METADATA = f"""Metadata-Version: 2.1
Name: batchwright
Version: {VERSION}
Summary: A language and solver for batch scheduling: ovens, kilns, lots and vans
License: MIT
Requires-Python: >=3.9
Provides-Extra: pandas
Requires-Dist: pandas; extra == "pandas"
"""


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def make(*targets: str) -> None:
    subprocess.run(["make", "-C", ROOT, f"-j{os.cpu_count()}", *targets], check=True)


def libraries_of(binary: Path) -> dict[str, Path]:
    found = re.findall(r"(\S+) => (/.*) \(0x", output_of("ldd", binary))
    return {name: Path(path) for name, path in found if not SYSTEM_LIBRARY.match(name)}


def workbook_library() -> tuple[str, Path]:
    """It is loaded by name when it is first needed, so `ldd` does not list it."""
    path = Path(output_of(os.environ.get("CC", "cc"), "-print-file-name=libxlsxwriter.so"))
    return output_of("patchelf", "--print-soname", path), path


def copy_licence(library: Path, folder: Path) -> None:
    """From Debian's package of the library."""
    if not shutil.which("dpkg-query"):
        return
    owners = output_of("dpkg-query", "--search", f"*/{library.resolve().name}")
    package = owners.split(":")[0]
    shutil.copy(f"/usr/share/doc/{package}/copyright", folder / f"{package}.txt")


def bundle_libraries(native: Path, licences: Path) -> None:
    """Each gets a name of its own, so that it never stands in for one that Python loads."""
    workbook_name, workbook_path = workbook_library()
    needed = {**libraries_of(native / OURS[0]), **libraries_of(workbook_path)}
    renamed = {name: name.replace(".so", "-batchwright.so") for name in needed}
    for name, path in {**needed, workbook_name: workbook_path}.items():
        copy = shutil.copy(path, native / renamed.get(name, name))
        output_of("patchelf", "--set-soname", renamed.get(name, name), copy)
        copy_licence(path, licences)
    for binary in native.iterdir():
        output_of("patchelf", "--set-rpath", "$ORIGIN", binary)
        for name in set(output_of("patchelf", "--print-needed", binary).split()) & set(renamed):
            output_of("patchelf", "--replace-needed", name, renamed[name], binary)
    for text in map(Path, ["/usr/share/doc/liblpsolve55-dev/copyright",
                           "/usr/share/common-licenses/LGPL-2.1",
                           "/usr/share/common-licenses/Apache-2.0"]):
        if text.exists():
            shutil.copy(text, licences / f"{text.parent.name}-{text.name}.txt")


def wheel_tag() -> str:
    library, version = platform.libc_ver()
    system = f"manylinux_{version.replace('.', '_')}" if library == "glibc" else "linux"
    return f"py3-none-{system}_{platform.machine()}"


def record_line(stage: Path, file: Path) -> str:
    content = file.read_bytes()
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{file.relative_to(stage)},sha256={digest},{len(content)}\n"


def lay_out(stage: Path) -> None:
    package = stage / "batchwright"
    info = stage / f"{NAME}.dist-info"
    shutil.copytree(ROOT / "python/batchwright", package, ignore=shutil.ignore_patterns("__pyc*"))
    (package / "native").mkdir()
    (info / "licenses").mkdir(parents=True)
    for name in OURS:
        output_of("strip", BUILD / name, "-o", package / "native" / name)
    bundle_libraries(package / "native", info / "licenses")
    shutil.copy(ROOT / "LICENSE", info / "licenses")
    (info / "METADATA").write_text(METADATA)
    (info / "WHEEL").write_text(
        f"Wheel-Version: 1.0\nGenerator: batchwright\nRoot-Is-Purelib: false\nTag: {wheel_tag()}\n"
    )
    (info / "entry_points.txt").write_text(
        "[console_scripts]\nbatchwright = batchwright.__main__:main\n"
    )
    lines = [record_line(stage, file) for file in sorted(stage.rglob("*")) if file.is_file()]
    (info / "RECORD").write_text("".join(lines) + f"{info.name}/RECORD,,\n")


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    if not shutil.which("patchelf"):
        sys.exit("The wheel needs patchelf. On Debian and Ubuntu, `make deps` installs it.")
    make(f"BUILD={BUILD.relative_to(ROOT) if ROOT in BUILD.parents else BUILD}", "all")
    name = f"{NAME}-{wheel_tag()}.whl"
    with tempfile.TemporaryDirectory() as folder:
        stage = Path(folder)
        lay_out(stage)
        path = Path(wheel_directory, name)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as wheel:
            for file in sorted(file for file in stage.rglob("*") if file.is_file()):
                wheel.write(file, file.relative_to(stage))
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    make("dist")
    name = f"{NAME}.tar.gz"
    details = tarfile.TarInfo(f"{NAME}/PKG-INFO")
    details.size = len(METADATA)
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        archive.add(BUILD / "dist" / NAME, NAME)
        archive.addfile(details, io.BytesIO(METADATA.encode()))
    return name


if __name__ == "__main__":
    print("Built", Path(sys.argv[1], build_wheel(sys.argv[1])))
