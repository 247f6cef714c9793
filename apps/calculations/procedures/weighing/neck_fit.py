"""NIST SP 250-72, 4.3 and section 6: a straight line through the neck scale's corrections."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...outcomes.outcome import Plot, Value, value
from ...outcomes.vessel_results import RESULT_OF
from ...physics.vessels import check_division, check_plausible
from ...uncertainty.fitting import Fit, TooFewPoints, fit_polynomial
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.rounding import shown, significant
from .bench import Bench

SOURCE = "NIST SP 250-72"
NECK_POINTS = 4
# Not from the source: a point this many divisions off the line is never questioned.
NEAR_THE_LINE = 1.0


class NeckPoint(NamedTuple):
    reading: float  # in divisions
    volume: Uncertain  # by equations 3 to 5, which take off the indicated neck volume
    excluded: str | None = None
    field: str = ""  # only for a point that is no run


def write_neck_fit(points: Sequence[NeckPoint], error: Uncertain, bench: Bench) -> float | None:
    """Fit the correction, true less indicated volume, to the indicated neck volume.

    `error` is what the volume at zero has beyond the errors that the points carry. The result is
    the true volume of a division, if any neck point counts.
    """
    work, item = bench.work, bench.item
    assert item.division
    division = item.division
    # The points were reduced with the calibrated division, and the line is for the marked one.
    surplus = (item.calibrated_division or division) - division
    corrections = [  # equation 17
        point.volume - item.nominal_volume + point.reading * surplus for point in points
    ]
    kept = [index for index, point in enumerate(points) if not point.excluded]
    if not _check_points([points[index] for index in kept], bench):
        return None
    try:
        fit = fit_polynomial(
            [points[index].reading * division for index in kept],
            [corrections[index] for index in kept],
        )
    except TooFewPoints:
        cause = "All the readings are at one level, so no line can be fitted. Spread them out."
        work.refuse("neck_points.0.scale_reading", cause)
    _write_line(fit, error, bench)
    _check_line([points[index] for index in kept], fit, division, bench)
    readings = [point.reading for point in points]
    in_divisions = [value_of(correction) / division for correction in corrections]
    intercept, slope = value_of(fit.coefficients[0]) / division, value_of(fit.coefficients[1])
    check_division(division * (1 + slope), division, "instrument.division", work)
    work.captions["neck_points"] = "Neck scale, in divisions"
    work.results["neck_points"] = [
        _row(point, correction, correction - intercept - slope * point.reading)
        | {"uncertainty": _uncertainty_at(point.reading, fit, error, division, bench)}
        for point, correction in sorted(
            zip(points, in_divisions, strict=True), key=lambda pair: pair[0].reading
        )
    ]
    work.plots.append(
        _plot([readings[i] for i in kept], [in_divisions[i] for i in kept], intercept, slope)
    )
    work.certificate["division"] = shown(division * (1 + slope), division.unit, 7)
    work.state(
        f"At a reading of N divisions the vessel's {RESULT_OF[item.basis]} volume is "
        f"{item.nominal_volume.text} + a₀ + (1 + a₁) × N × {division.text}, from a least-squares "
        f"line through {len(kept)} points. Use it for any reading but 0, in place of the marked "
        "division and of the table's single points."
    )
    return division * (1 + slope)


def _uncertainty_at(
    reading: float, fit: Fit, error: Uncertain, division: float, bench: Bench
) -> Value:
    """U of the line's correction at one reading, with the coverage factor of the intercept."""
    work, x = bench.work, reading * division
    carried = work.budget.evaluate(fit.at(x) + error + work.other_terms(bench.unit)).u
    u = math.hypot(carried, fit.standard_error_at(x) or 0.0)
    return value("U", work.results["neck_intercept"]["k"] * u / division, "", digits=2)


def _check_line(points: Sequence[NeckPoint], fit: Fit, division: float, bench: Bench) -> None:
    stray = fit.stray_point([one.reading * division for one in points], NEAR_THE_LINE * division)
    if stray and points[stray[0]].field:
        cause = (
            f"This point is {significant(abs(stray[1]) / division, 2)} divisions off the line "
            "through the others. Check its readings, and look for a dent in the neck."
        )
        bench.work.finding("point-off-the-line", f"{points[stray[0]].field}.full", cause)


def _check_points(points: Sequence[NeckPoint], bench: Bench) -> bool:
    """Whether any neck point counts."""
    own = [point for point in points if point.field]
    for point in own:
        check_plausible(point.volume, bench.item.nominal_volume, f"{point.field}.full", bench.work)
    if len(own) < NECK_POINTS:
        cause = f"{SOURCE} spreads 4 points over the neck scale, and this sheet counts {len(own)}."
        bench.work.finding("too-few-neck-points", "neck_points", cause)
    return bool(own)


def _write_line(fit: Fit, error: Uncertain, bench: Bench) -> None:
    work, unit = bench.work, bench.unit
    (intercept, slope), (u_intercept, u_slope) = fit.coefficients, fit.standard_errors
    scatter = work.term("Scatter about the line, intercept", u_intercept, unit, dof=fit.dof)
    work.results["neck_intercept"] = work.measured(
        "Neck scale: correction at zero, a₀",
        intercept + scatter + error + work.other_terms(unit),
        unit,
    )
    scatter = work.term("Scatter about the line, slope", u_slope, "", dof=fit.dof)
    work.results["neck_slope"] = work.measured("Neck scale: slope, a₁", slope + scatter, "")
    work.step(
        "Neck scale",
        "Least-squares line through the corrections",
        "V_true − (V_nominal + N V_div) = a₀ + a₁ N V_div",
        "",
        f"a₀ = {bench.text(intercept)};  a₁ = {significant(value_of(slope))}",
        f"{SOURCE}, equations 17 and 18",
    )


def _row(point: NeckPoint, correction: float, residual: float) -> dict[str, Any]:
    return {
        "scale_reading": value("Reading", point.reading, ""),
        "correct_reading": value("Correct reading", point.reading + correction, "", places=2),
        "correction": value("Correction", correction, "", places=2),
        "residual": value("Residual", residual, "", places=2),
    } | ({"excluded": point.excluded} if point.excluded else {})


def _plot(readings: list[float], corrections: list[float], intercept: float, slope: float) -> Plot:
    ends = [min(readings), max(readings)]
    line = [intercept + slope * end for end in ends]
    return {
        "title": "Correction to the neck scale",
        "x_label": "Reading (divisions)",
        "y_label": "Correction (divisions)",
        "series": [
            {"label": "Measured", "style": "points", "x": readings, "y": corrections},
            {"label": "Least-squares line", "style": "line", "x": ends, "y": line},
        ],
    }
