"""The declarations of batchwright.h that the package uses."""

import ctypes
import os
from ctypes import CFUNCTYPE, POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from enum import IntEnum
from pathlib import Path

# A checkout's tests name its build folder.
NATIVE_FOLDER = Path(os.environ.get("BATCHWRIGHT_NATIVE") or Path(__file__).parent / "native")


class Code(IntEnum):
    OK = 0
    BAD_INPUT = 1
    WRONG_CALL = 2
    INFEASIBLE = 3
    NOT_FOUND = 4
    FAULT = 5
    NO_MEMORY = 6


class RawProgress(ctypes.Structure):
    _fields_ = [("seconds", c_double), ("value", c_char_p), ("bound", c_char_p), ("plan", c_char_p)]


class RawDiagnostic(ctypes.Structure):
    _fields_ = [
        ("is_error", c_bool),
        ("code", c_int),
        ("file", c_char_p),
        ("line", c_int),
        ("column", c_int),
        ("length", c_int),
        ("message", c_char_p),
        ("hint", c_char_p),
    ]


class RawObjective(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("value", c_double), ("bound", c_double)]


Loader = CFUNCTYPE(c_void_p, c_void_p, c_char_p, POINTER(c_char_p), POINTER(c_size_t))
Sink = CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t)
Speller = CFUNCTYPE(c_void_p, c_void_p, c_char_p)
Watcher = CFUNCTYPE(None, c_void_p, POINTER(RawProgress))

# ctypes releases the GIL for each call.
LIBRARY = ctypes.CDLL(str(NATIVE_FOLDER / "libbatchwright.so.1"))


def declare(name: str, result: object, *arguments: object) -> None:
    function = getattr(LIBRARY, name)
    function.restype = result
    function.argtypes = arguments


declare("bw_version", c_char_p)
declare("bw_open", c_void_p)
declare("bw_close", None, c_void_p)
declare("bw_set", c_int, c_void_p, c_char_p, c_char_p)
declare("bw_set_loader", None, c_void_p, Loader, c_void_p)
declare("bw_set_speller", None, c_void_p, Speller, c_void_p)
declare("bw_set_watcher", None, c_void_p, Watcher, c_void_p)
declare("bw_cancel", None, c_void_p)
declare("bw_compile", c_int, c_void_p, c_char_p, c_char_p, c_size_t)
declare("bw_solve", c_int, c_void_p)
declare("bw_check", c_int, c_void_p)
declare("bw_write", c_int, c_void_p, c_char_p, Sink, c_void_p)
declare("bw_report", c_int, c_void_p, c_char_p, c_char_p, c_char_p, Sink, c_void_p)
declare("bw_diagnostic_at", c_bool, c_void_p, c_int, POINTER(RawDiagnostic))
declare("bw_file_at", c_bool, c_void_p, c_int, POINTER(c_char_p))
declare("bw_status", c_char_p, c_void_p)
declare("bw_objective_at", c_bool, c_void_p, c_int, POINTER(RawObjective))
