"""What a procedure is, and the list of those that VolCal has."""

import importlib
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from . import procedures
from .outcomes.worksheet import Worksheet
from .sheets.sheet import Sheet
from .uncertainty.listed_terms import ListedTerm


@dataclass(frozen=True)
class Procedure:
    name: str
    title: str
    source: str
    sheet: type[Sheet]
    calculate: Callable[[Any, Worksheet], None]
    report_title: str = "Report of Calibration"
    # The runs are results in their own right, as in a meter test, and the report prints them.
    reports_runs: bool = False
    # False where it only describes the item, as an inspection does: its report sets no due date.
    calibrates: bool = True
    # Raise it with every change that can move a result, and declare that as a `Correction`.
    version: int = 1
    # What its source lists for the budget. A sheet that lacks one gets `incomplete-budget`.
    terms: tuple[ListedTerm, ...] = ()


@cache
def all_procedures() -> dict[str, Procedure]:
    modules = pkgutil.walk_packages(procedures.__path__, f"{procedures.__name__}.")
    return {
        procedure.name: procedure
        for module in modules
        for procedure in getattr(importlib.import_module(module.name), "PROCEDURES", ())
    }
