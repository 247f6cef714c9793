"""How far each load of a scale's calibration lies from the fitted curve."""

import math
import statistics
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...outcomes.outcome import Plot, Series, places_for, value
from ...outcomes.worksheet import Worksheet
from ...uncertainty.fitting import Fit
from ...uncertainty.uncertain import Uncertain, polynomial, value_of
from ...values.quantities import Quantity
from ...values.units import in_unit

SAME_LOAD = 0.005


class Loading(NamedTuple):
    reading: Quantity
    true_mass: float
    indicated: Uncertain
    falling: bool
    excluded: str | None


def write_residuals(loadings: Sequence[Loading], fit: Fit, unit: str, work: Worksheet) -> None:
    curve = [value_of(coefficient) for coefficient in fit.coefficients]
    places = places_for(max(abs(loading.reading) for loading in loadings), unit)
    rows: list[dict[str, Any]] = []
    cycles: dict[str, list[tuple[float, float]]] = {"Rising": [], "Falling": []}
    for reading, true_mass, indicated, falling, excluded in loadings:
        residual = value_of(indicated) - polynomial(curve, float(reading))
        cycle = "Falling" if falling else "Rising"
        rows.append(
            {
                "load": cycle,
                "mass": value("True mass", true_mass, unit, places=places),
                "reading": value("Reading", reading, unit, places=places),
                "indicated_mass": value("Indicated mass", indicated, unit, places=places),
                "residual": value("Residual", residual, unit, places=places),
            }
            | ({"excluded": excluded} if excluded else {})
        )
        if not excluded:
            cycles[cycle].append((reading, residual))
    if lags := _lags(cycles["Rising"], cycles["Falling"]):
        work.results["hysteresis"] = value(
            "Falling loads read higher by", statistics.fmean(lags), unit, places=places
        )
    work.captions["points"] = "Loads, and their residuals from the curve"
    work.results["points"] = rows
    work.plots.append(_plot(cycles, unit))


def _lags(rising: list[tuple[float, float]], falling: list[tuple[float, float]]) -> list[float]:
    """The gap between the two residuals, at each load that was met both ways."""
    return [
        up - down
        for reading, down in falling
        for other, up in rising
        if math.isclose(reading, other, rel_tol=SAME_LOAD)
    ]


def _plot(cycles: dict[str, list[tuple[float, float]]], unit: str) -> Plot:
    small = {"kg": "g", "g": "mg"}.get(unit, unit)
    series: list[Series] = [
        {
            "label": f"{name} loads",
            "style": "points",
            "x": [in_unit(reading, unit) for reading, _ in points],
            "y": [in_unit(residual, small) for _, residual in points],
        }
        for name, points in cycles.items()
        if points
    ]
    return {
        "title": "Residuals from the curve",
        "x_label": f"Reading ({unit})",
        "y_label": f"Residual ({small})",
        "series": series,
        "levels": [{"label": "Curve", "y": 0.0, "style": "centre"}],
    }
