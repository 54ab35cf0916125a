"""Batch scheduling: load a model, solve it, and read or write the plan."""

from ._errors import CallError, Diagnostic, Error, ModelError, ModelWarning
from ._formulation import Formulation, Relaxation
from ._library import LIBRARY
from ._model import Model, compare, generate, load, parse
from ._plan import Figures, Plan
from ._session import Progress

__version__: str = LIBRARY.bw_version().decode()
__all__ = [
    "CallError",
    "Diagnostic",
    "Error",
    "Figures",
    "Formulation",
    "Model",
    "ModelError",
    "ModelWarning",
    "Plan",
    "Progress",
    "Relaxation",
    "compare",
    "generate",
    "load",
    "parse",
]
