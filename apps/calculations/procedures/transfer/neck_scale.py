"""The volume of one division of a neck scale: NBSIR 73-287, section V; NIST SP 250-72, 4.3."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from ...outcomes.outcome import Plot, places_for, value
from ...outcomes.worksheet import Worksheet
from ...physics.neck import check_on_scale, in_divisions
from ...physics.vessels import check_division
from ...procedure import Procedure
from ...sheets.validation import BLANK
from ...uncertainty.fitting import Fit, TooFewPoints, fit_polynomial
from ...uncertainty.listed_terms import ListedTerm
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import fixed, shown, significant, with_unit
from ...values.units import in_unit
from ..vessels.terms import BALANCE, MENISCUS
from .neck_sheet import NeckSheet
from .neck_steps import step_volumes

# Neither limit is from a source.
RESIDUAL_IN_DIVISIONS = 0.5
STEPS_NEEDED = 2

# Next to a reading of the meniscus, the temperatures and densities of a weighing are nothing.
_TERMS = (
    MENISCUS._replace(advice=""),
    ListedTerm("measure", "Volume of the measure", "standard.expanded_uncertainty"),
    ListedTerm("spheres", "Diameter of the spheres", "standard.expanded_uncertainty"),
    BALANCE,
)


class Plate(NamedTuple):
    prefix: str  # of its results' keys
    name: str  # empty unless the scale is double
    marked: Quantity
    readings: list[float]
    fields: list[str]

    def named(self, words: str) -> str:
        return f"{words}, {self.name}" if self.name else words


def end_to_end(volumes: Sequence[Uncertain], readings: Sequence[float]) -> Uncertain:
    """K = Σ ΔV / (δ_last − δ_A)        NBSIR 73-287, Figure 5

    `volumes` are counted from any level.

    >>> round(end_to_end([0.0, 20.95], [-10.5, 10.3]), 2)
    1.01
    """
    return (volumes[-1] - volumes[0]) / (readings[-1] - readings[0])


def calculate(sheet: NeckSheet, work: Worksheet) -> None:
    plates = _plates(sheet, work)
    for plate in plates:
        _require_rising(plate, work)
    volumes = list(accumulate(step_volumes(sheet, work), initial=0.0))
    work.stop_on_problems()
    if len(sheet.steps) < STEPS_NEEDED:
        cause = "A single step cannot show whether the neck is even. Make about five."
        work.finding("too-few-runs", "steps", cause)
    for plate in plates:
        _calibrate(plate, volumes, sheet, work)
    work.state(
        "The scale was read at eye level, at the bottom of the meniscus. Reduce readings with the "
        "end-to-end value of a division: the fitted value is a check on it."
    )
    if len(plates) > 1:
        work.state("Both plates of the double scale were calibrated.")
    elif sheet.instrument.second_division:
        work.state("Only the first plate of the double scale was calibrated.")
    division = work.results["division"]
    work.certificate = {"division": with_unit(significant(division["value"]), division["unit"])}


def _plates(sheet: NeckSheet, work: Worksheet) -> list[Plate]:
    item, steps = sheet.instrument, sheet.steps

    def fields(initial: str, key: str) -> list[str]:
        return [initial, *(f"steps.{index}.{key}" for index in range(len(steps)))]

    own = [sheet.initial_reading, *(step.scale_reading for step in steps)]
    for field, reading in zip(fields("initial_reading", "scale_reading"), own, strict=True):
        check_on_scale(item, reading, field, work)
    first = Plate(
        "",
        "first plate" if item.second_division else "",
        item.division,
        [in_divisions(item, reading) for reading in own],
        fields("initial_reading", "scale_reading"),
    )
    entered = [sheet.initial_second_reading, *(step.second_reading for step in steps)]
    readings = [reading for reading in entered if reading is not None]
    if not readings:
        return [first]
    places = fields("initial_second_reading", "second_reading")
    for field, entry in zip(places, entered, strict=True):
        if entry is None:
            work.problem(field, BLANK, blank=True)
    if item.second_division is None:
        cause = "Readings of a second plate need the volume marked for one of its divisions."
        work.problem("instrument.second_division", cause, blank=True)
    elif len(readings) == len(entered):
        second = item.model_copy(update={"division": item.second_division})
        levels = [in_divisions(second, reading) for reading in readings]
        return [first, Plate("second_", "second plate", item.second_division, levels, places)]
    return [first]


def _require_rising(plate: Plate, work: Worksheet) -> None:
    for field, (before, after) in zip(plate.fields[1:], pairwise(plate.readings), strict=True):
        if after <= before:
            cause = (
                f"{significant(after)} is not above the {significant(before)} before it. The "
                "level rises with each step, and a reading below zero has a minus sign."
            )
            work.problem(field, cause)


def _calibrate(plate: Plate, volumes: list[Uncertain], sheet: NeckSheet, work: Worksheet) -> None:
    readings, unit = plate.readings, plate.marked.unit
    # An error in a reading is the same as an error in the volume that belongs to that reading.
    levels = [v + _meniscus(plate, level, sheet, work) for level, v in enumerate(volumes)]
    try:
        fit = fit_polynomial(readings, levels)
    except TooFewPoints:
        work.refuse(plate.fields[-1], "The readings are too close together to give a division.")
    span = readings[-1] - readings[0]
    scatter = _scatter(plate, fit, work)
    divisions = {
        "division": (
            "One division, end to end (use this one)",
            end_to_end(levels, readings) + scatter * math.sqrt(2) / span,
        ),
        "division_fitted": (
            "One division, fitted (a check)",
            fit.coefficients[1] + scatter / _spread_of(readings),
        ),
    }
    for key, (label, division) in divisions.items():
        total = division + _stated_terms(unit, work)
        work.results[plate.prefix + key] = work.measured(plate.named(label), total, unit)
    plain = [value_of(volume) for volume in volumes]
    _write_steps(plate, plain, fit, work)
    _check(plate, end_to_end(plain, readings), fit, work)
    work.captions[f"{plate.prefix}levels"] = plate.named("Levels in the neck")
    rows = work.results[f"{plate.prefix}levels"] = _rows(plate, plain, fit)
    k, stated = work.results[f"{plate.prefix}division"]["k"], _stated_terms(unit, work)
    for row, level, reading in zip(rows[1:], levels[1:], readings[1:], strict=True):
        added = level - levels[0] + scatter * math.sqrt(2) + stated * (reading - readings[0])
        expanded = k * work.budget.evaluate(added).u
        row["uncertainty"] = value("U of the volume added", expanded, unit, digits=2)
    work.plots.append(_plot(plate, plain, fit))
    work.condition(plate.named("Marked value of a division"), plate.marked.text)
    work.condition(
        plate.named("Range calibrated"),
        f"{significant(readings[0])} to {significant(readings[-1])} divisions",
    )


def _meniscus(plate: Plate, level: int, sheet: NeckSheet, work: Worksheet) -> Uncertain:
    """Only differences of readings count here, so each reading has an error of its own."""
    name, stated = plate.named(f"Meniscus, level {level + 1}"), sheet.uncertainty.meniscus
    if stated is None:
        return work.term(name, plate.marked / 4, plate.marked.unit)
    return work.term(name, stated)


def _spread_of(readings: Sequence[float]) -> float:
    centre = sum(readings) / len(readings)
    return math.hypot(*(reading - centre for reading in readings))


def _scatter(plate: Plate, fit: Fit, work: Worksheet) -> Uncertain:
    """The scatter of one level about the line. A process's standard deviation replaces it."""
    if work.sheet.uncertainty.process:
        return 0.0
    return work.term(plate.named("Scatter about the line"), fit.sd, plate.marked.unit, dof=fit.dof)


def _stated_terms(unit: str, work: Worksheet) -> Uncertain:
    process = work.repeatability([], unit) if work.sheet.uncertainty.process else 0.0
    return process + work.other_terms(unit)


def _write_steps(plate: Plate, volumes: list[float], fit: Fit, work: Worksheet) -> None:
    readings, unit, section = plate.readings, plate.marked.unit, plate.named("Result")
    work.step(
        section,
        "One division, end to end",
        "K = Σ ΔV / (δ_last − δ_A)",
        f"{shown(volumes[-1], unit, 7)} / "
        f"({significant(readings[-1])} − ({significant(readings[0])}))",
        shown(end_to_end(volumes, readings), unit, 7),
        "NBSIR 73-287, Figure 5",
    )
    slope, spread = value_of(fit.coefficients[1]), _spread_of(readings) ** 2
    work.step(
        section,
        "One division, as the least-squares slope of volume on reading",
        "K = Σ (δ − δ_mean) V / Σ (δ − δ_mean)²",
        f"{shown(slope * spread, unit, 7)} / {significant(spread)}",
        shown(slope, unit, 7),
        "NBSIR 73-287, section V",
    )


def _check(plate: Plate, division: float, fit: Fit, work: Worksheet) -> None:
    check_division(division, plate.marked, f"instrument.{plate.prefix}division", work)
    worst, field = max(zip(map(abs, fit.residuals), plate.fields, strict=True))
    if exceeds(worst, RESIDUAL_IN_DIVISIONS * division):
        cause = (
            f"This level is {fixed(worst / division, 2)} divisions off the fitted line. Check the "
            "reading, and look for a dent in the neck."
        )
        work.finding("uneven-neck", field, cause)


def _rows(plate: Plate, volumes: list[float], fit: Fit) -> list[dict[str, Any]]:
    unit, readings = plate.marked.unit, plate.readings
    places = places_for(plate.marked, unit, 4)
    rows: list[dict[str, Any]] = []
    for level, (reading, volume) in enumerate(zip(readings, volumes, strict=True)):
        row = {
            "reading": value("Scale reading", reading, ""),
            "volume": value("Volume added in all", volume, unit, places=places),
            "residual": value("Off the fitted line", fit.residuals[level], unit, places=places),
        }
        if level:
            step = slice(level - 1, level + 1)
            division = end_to_end(volumes[step], readings[step])
            row["division"] = value("One division in this step", division, unit, places=places)
        rows.append(row)
    return rows


def _plot(plate: Plate, volumes: list[float], fit: Fit) -> Plot:
    """The scale's error, counted from where the fitted line meets the reading 0."""
    unit, readings = plate.marked.unit, plate.readings
    at_zero, slope = map(value_of, fit.coefficients)
    ends = [readings[0], readings[-1]]
    measured = [v - at_zero - r * plate.marked for r, v in zip(readings, volumes, strict=True)]
    fitted = [reading * (slope - plate.marked) for reading in ends]
    return {
        "title": plate.named("Correction to the neck scale"),
        "x_label": "Scale reading (divisions)",
        "y_label": f"True minus indicated ({unit})",
        "series": [
            {"label": "Measured", "style": "points", "x": readings, "y": _in(unit, measured)},
            {"label": "Fitted line", "style": "line", "x": ends, "y": _in(unit, fitted)},
        ],
    }


def _in(unit: str, volumes: list[float]) -> list[float]:
    return [in_unit(volume, unit) for volume in volumes]


PROCEDURES = [
    Procedure(
        "neck-scale",
        "Calibration of the neck scale",
        "NBSIR 73-287, section V; NIST SP 250-72, 4.3",
        NeckSheet,
        calculate,
        calibrates=False,  # the volume is as old as it was, and so is its due date
        version=2,
        terms=_TERMS,
    )
]
