"""An item's results over the years (NIST SP 250-72, sample report, Figure 2 and Table 2)."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

from ...outcomes.outcome import Series, Value, value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Run, Sheet
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import round_result, shown
from ...values.units import in_unit
from .control_limits import float_noise
from .dates import Date


class Calibration(Run):
    """`value` stands in for `volume` where the result is something else, such as a mass."""

    date: Date
    volume: f.PositiveVolume | None = None
    value: f.AnyQuantity | None = None
    expanded_uncertainty: f.AnyUncertainty | None = None
    laboratory: f.Text | None = None

    @property
    def key(self) -> str:
        return "volume" if self.value is None else "value"

    @property
    def result(self) -> Quantity:
        return getattr(self, self.key)


class HistorySheet(Sheet):
    runs: f.SomeRows[Calibration]


def degree_of_equivalence(difference: float, expanded: float, other_expanded: float) -> float:
    """|difference| / √(U₁² + U₂²). Two results agree when it is at most 1.

    >>> round(degree_of_equivalence(-2.10, 4.157, 4.157), 2)
    0.36
    """
    return abs(difference) / math.hypot(expanded, other_expanded)


def calibration_history(sheet: HistorySheet, work: Worksheet) -> None:
    _check_entries(sheet, work)
    runs, unit = sheet.runs, sheet.runs[0].result.unit
    work.captions["runs"] = "Calibrations"
    work.runs = [_row(run, unit) for run in runs]
    counted = _oldest_first(runs, work.counted(runs, 1, ""))
    for earlier, later in pairwise(counted):
        _compare(sheet, earlier, later, work)
    latest = work.runs[counted[-1]]
    work.results = {key: latest[key] for key in ("difference", "equivalence") if key in latest}
    _plot([runs[index] for index in counted], unit, work)


def _oldest_first(runs: Sequence[Calibration], counted: Iterable[int]) -> list[int]:
    """Within a day the higher in the list is the later, unless the list runs from old to new."""
    dates = [run.date for run in runs]
    onwards = 1 if dates == sorted(dates) and dates[0] != dates[-1] else -1
    return sorted(counted, key=lambda index: (dates[index], onwards * index))


def _check_entries(sheet: HistorySheet, work: Worksheet) -> None:
    for index, run in enumerate(sheet.runs):
        if run.volume is None and run.value is None:
            work.problem(f"runs.{index}.volume", "This is blank. Enter a value.")
        elif run.volume is not None and run.value is not None:
            work.problem(f"runs.{index}.value", "Give a volume or a value, not both.")
    work.stop_on_problems()
    first = sheet.runs[0].result
    for index, run in enumerate(sheet.runs):
        for key in (run.key, "expanded_uncertainty"):
            entry = getattr(run, key)
            if entry is not None and entry.dimension is not first.dimension:
                cause = f"{entry.text} needs a unit of {first.dimension}, as {first.text} has."
                work.problem(f"runs.{index}.{key}", cause)
    work.stop_on_problems()


def _row(run: Calibration, unit: str) -> dict[str, Any]:
    result = value(run.key.capitalize(), run.result, unit, digits=9)
    row: dict[str, Any] = {"date": run.date.isoformat(), run.key: result}
    if run.expanded_uncertainty:
        expanded = value("U", run.expanded_uncertainty, unit, difference=True)
        result["text"], expanded["text"] = round_result(result["value"], expanded["value"])
        row["expanded_uncertainty"] = expanded
    if run.result.unit == unit:  # a stated result keeps its digits
        result["text"] = f"{run.result.number:f}"
    words = {"laboratory": run.laboratory, "excluded": run.excluded}
    return row | {key: text for key, text in words.items() if text}


def _places(result: Value) -> int:
    return len(result["text"].partition(".")[2])


def _compare(sheet: HistorySheet, earlier: int, later: int, work: Worksheet) -> None:
    prior, run, row = sheet.runs[earlier], sheet.runs[later], work.runs[later]
    unit, difference = row[run.key]["unit"], run.result - prior.result
    places = max(_places(row[run.key]), _places(work.runs[earlier][prior.key]))
    row["difference"] = value(
        "Difference from prior", difference, unit, places=places, difference=True
    )
    expanded, prior_expanded = run.expanded_uncertainty, prior.expanded_uncertainty
    if expanded is None or prior_expanded is None or not (expanded or prior_expanded):
        cause = "A degree of equivalence needs the uncertainty of this result and the prior one."
        work.finding("no-equivalence", f"runs.{later}.expanded_uncertainty", cause, "note")
        return
    equivalence = degree_of_equivalence(difference, expanded, prior_expanded)
    row["equivalence"] = value("Degree of equivalence", equivalence, "", places=2)
    work.step(
        "Degree of equivalence",
        f"{run.date} against {prior.date}",
        "E = |difference| / √(U₁² + U₂²)",
        f"|{shown(difference, unit, 6, difference=True)}| / "
        f"√[({expanded.text})² + ({prior_expanded.text})²]",
        row["equivalence"]["text"],
        "NIST SP 250-72, sample report, Table 2",
    )
    beyond_noise = abs(difference) - float_noise(run.result, prior.result)
    if exceeds(beyond_noise, math.hypot(expanded, prior_expanded)):
        cause = f"It differs from that of {prior.date} by more than their uncertainties explain."
        work.finding("not-equivalent", f"runs.{later}.{run.key}", cause)


def _plot(runs: list[Calibration], unit: str, work: Worksheet) -> None:
    by_laboratory: dict[str, list[Calibration]] = defaultdict(list)
    for run in runs:
        by_laboratory[run.laboratory or "Results"].append(run)
    series: list[Series] = [
        {
            "label": laboratory,
            "style": "points",
            "x": [run.date.isoformat() for run in own],
            "y": [in_unit(run.result, unit) for run in own],
            "error": [in_unit(r.expanded_uncertainty or 0.0, unit, difference=True) for r in own],
        }
        for laboratory, own in by_laboratory.items()
    ]
    name = runs[0].key.capitalize()
    work.plots.append(
        {
            "title": "Results over time, with their expanded uncertainties",
            "x_label": "Date",
            "y_label": f"{name} ({unit})" if unit else name,
            "series": series,
        }
    )


PROCEDURES = [
    Procedure(
        "calibration-history",
        "Calibration history",
        "NIST SP 250-72, sample report",
        HistorySheet,
        calibration_history,
        reports_runs=True,
    )
]
