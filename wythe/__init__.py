"""How strong a brick veneer wall really is.

The names in `__all__` are the public API, and every submodule is internal. They load on first use, so
that the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from wythe.assessment import Reliability, reliability
    from wythe.batches import run
    from wythe.cases.errors import InputError, InputWarning
    from wythe.cases.files import load_case
    from wythe.cases.schema import Case
    from wythe.earthquake.demand import demand
    from wythe.earthquake.evaluation import fragility
    from wythe.earthquake.history import shake
    from wythe.earthquake.ida import ida
    from wythe.lab.fit import LabFit, fit
    from wythe.reporting.page import report
    from wythe.results import Results, open_results
    from wythe.seismic.record import Record
    from wythe.seismic.records import read_record
    from wythe.sweeps import sweep
    from wythe.walls import WallResult, solve

__all__ = [
    "Case",
    "InputError",
    "InputWarning",
    "LabFit",
    "Record",
    "Reliability",
    "Results",
    "WallResult",
    "demand",
    "fit",
    "fragility",
    "ida",
    "load_case",
    "open_results",
    "read_record",
    "reliability",
    "report",
    "run",
    "shake",
    "solve",
    "sweep",
]

_HOMES = {
    "Case": "cases.schema",
    "InputError": "cases.errors",
    "InputWarning": "cases.errors",
    "LabFit": "lab.fit",
    "Record": "seismic.record",
    "Reliability": "assessment",
    "Results": "results",
    "WallResult": "walls",
    "demand": "earthquake.demand",
    "fit": "lab.fit",
    "fragility": "earthquake.evaluation",
    "ida": "earthquake.ida",
    "load_case": "cases.files",
    "open_results": "results",
    "read_record": "seismic.records",
    "reliability": "assessment",
    "report": "reporting.page",
    "run": "batches",
    "shake": "earthquake.history",
    "solve": "walls",
    "sweep": "sweeps",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("wythe")
    if name not in _HOMES:
        raise AttributeError(f"module 'wythe' has no attribute {name!r}")
    return getattr(import_module(f"wythe.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
