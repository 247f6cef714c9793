"""NIST SP 250-72, Appendix A: a second-order fit from a scale's readings to indicated mass."""

import math
from collections.abc import Sequence
from typing import Annotated

from ...outcomes.outcome import value
from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...physics.vessels import certificate_values
from ...physics.weights import check_density
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part, Room, Run, WaterSheet, Weight
from ...uncertainty.fitting import Fit, TooFewPoints, fit_polynomial
from ...uncertainty.listed_terms import ListedTerm
from ...uncertainty.uncertain import value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ...values.units import UNITS, in_unit
from ..vessels.terms import AIR_DENSITY, MASS_STANDARDS, WEIGHT_DENSITY
from .scale import READING_DEVIATION, plain
from .scale_residuals import Loading, write_residuals
from .sheet import ABSENT, required_unless
from .stacks import SUMMED, Stack, WeightBox, masses_of

SOURCE = "NIST SP 250-72, Appendix A"
# Not from the source. It leaves the scatter as many points as the curve takes.
POINTS_NEEDED = 6
# Nor this: a point this many of the scale's last digits off the curve is never questioned.
NEAR_THE_CURVE = 5

_TERMS = (
    MASS_STANDARDS,
    WEIGHT_DENSITY,
    AIR_DENSITY,
    ListedTerm("resolution", "Resolution", "instrument.resolution"),
)


class ScaleUnderTest(Part):
    nominal_mass: f.PositiveMass | None = None
    resolution: f.PositiveMass | None = None


class ScalePoint(Run, Room):
    standards: f.Rows[f.Text] = []
    mass: Annotated[f.MassUncertainty | None, required_unless("standards", alone=SUMMED)] = ABSENT
    density: Annotated[f.WeightDensity | None, required_unless("standards", alone=SUMMED)] = ABSENT
    u: f.MassUncertainty | None = None
    reading: f.Mass


class ScaleCalibrationSheet(WaterSheet):
    instrument: ScaleUnderTest = ScaleUnderTest()
    weights: f.Rows[Weight] = []
    points: f.SomeRows[ScalePoint]


def calculate_scale(sheet: ScaleCalibrationSheet, work: Worksheet) -> None:
    unit = max(point.reading for point in sheet.points).unit
    work.state(
        f"The scale was read under a series of standard weights, following {SOURCE}. "
        "A reading O stands for the indicated mass A + B O + C O², which is a body's true mass "
        "less that of the air it displaces. The uncertainty is that of one weighing at the "
        "largest load."
    )
    loadings = _loadings(sheet, unit, work)
    kept = [loading for loading in loadings if not loading.excluded]
    try:
        fit = fit_polynomial([one.reading for one in kept], [one.indicated for one in kept], 2)
    except TooFewPoints:
        cause = "A second-order fit needs three or more different readings that count."
        work.refuse("points", cause, blank=len(sheet.points) < 3)
    largest = max(loading.reading for loading in kept)
    _check(loadings, work)
    _check_curve(sheet, fit, unit, work)
    _write_largest_load(sheet, fit, largest, unit, work)
    _write_fit(fit, largest, unit, work)
    write_residuals(loadings, fit, unit, work)
    falling = sum(loading.falling for loading in kept)
    work.condition("Loads counted", f"{len(kept) - falling} rising and {falling} falling")
    if sheet.instrument.resolution:
        work.condition("Resolution", sheet.instrument.resolution.text)
        work.certificate["resolution"] = sheet.instrument.resolution.text
    work.certificate["mass_basis"] = "true"


def _stack(point: ScalePoint, field: str, box: WeightBox, work: Worksheet) -> Stack:
    if point.mass is not None and point.density is not None:
        check_density(point.density, f"{field}.density", work)
        return Stack(point.mass, point.mass / point.density, point.u)
    if point.u is not None:
        work.problem(f"{field}.u", "The weights that are named give this. Leave it blank.")
    return box.stack(point.standards, f"{field}.standards")


def _loadings(sheet: ScaleCalibrationSheet, unit: str, work: Worksheet) -> list[Loading]:
    box, densities = WeightBox(sheet.weights, work), Densities(sheet, work)
    stacks = [_stack(point, f"points.{i}", box, work) for i, point in enumerate(sheet.points)]
    work.stop_on_problems()
    box.check_all_used()
    masses = masses_of(stacks, "Mass standards", unit, work)
    loadings: list[Loading] = []
    for index, (point, stack) in enumerate(zip(sheet.points, stacks, strict=True)):
        air = densities.air(point, section="Loads")
        indicated = masses[index] - air * stack.volume + stack.density_error(air, work)
        work.step(
            "Loads",
            f"Point {index + 1}: indicated mass (in kg, kg/m³ and m³)",
            "m (1 − ρ_a/ρ_m) = m − ρ_a V",
            f"{plain(stack.mass)} − {plain(air)} × {plain(stack.volume)}",
            shown(value_of(indicated), unit),
            SOURCE,
        )
        falling = bool(loadings) and (
            exceeds(loadings[-1].true_mass, stack.mass)
            or (loadings[-1].falling and not exceeds(stack.mass, loadings[-1].true_mass))
        )
        loadings.append(Loading(point.reading, stack.mass, indicated, falling, point.excluded))
    return loadings


def _check(loadings: Sequence[Loading], work: Worksheet) -> None:
    kept = {i: loading for i, loading in enumerate(loadings) if not loading.excluded}
    heaviest = max(loading.true_mass for loading in kept.values())
    for index, (reading, mass, *_) in kept.items():
        if exceeds(abs(reading - mass), READING_DEVIATION * heaviest):
            cause = (
                f"The scale read {reading.text} for weights of "
                f"{shown(mass, reading.unit, 7)}. Check the reading and the weights listed."
            )
            work.finding("standard-reading", f"points.{index}.reading", cause)
    if len(kept) < POINTS_NEEDED:
        cause = f"{len(kept)} points say little of the scatter about the curve. Take 6 or more."
        work.finding("too-few-points", "points", cause)
    if not any(loading.falling for loading in kept.values()):
        cause = "The loads only rise, so hysteresis goes unseen. Take the weights off in steps too."
        work.finding("no-falling-loads", "points", cause)


def _check_curve(sheet: ScaleCalibrationSheet, fit: Fit, unit: str, work: Worksheet) -> None:
    kept = {i: point.reading for i, point in enumerate(sheet.points) if not point.excluded}
    digit = sheet.instrument.resolution or min(
        10.0 ** int(one.number.as_tuple().exponent) * UNITS[one.unit].size for one in kept.values()
    )
    stray = fit.stray_point(list(kept.values()), NEAR_THE_CURVE * digit)
    if stray and not work.has_finding("standard-reading"):
        cause = (
            f"This load is {shown(abs(stray[1]), unit, 2)} off the curve through the others. "
            "Check the reading and the weights listed."
        )
        work.finding("point-off-the-line", f"points.{list(kept)[stray[0]]}.reading", cause)


def _write_largest_load(
    sheet: ScaleCalibrationSheet, fit: Fit, largest: Quantity, unit: str, work: Worksheet
) -> None:
    """A later weighing has its own scatter, as well as the error of the curve."""
    curve = fit.standard_error_at(largest)
    scatter = None if fit.sd is None or curve is None else math.hypot(fit.sd, curve)
    resolution = sheet.instrument.resolution
    mass = (
        fit.at(float(largest))
        + work.term("Scatter of one reading and of the curve", scatter, unit, dof=fit.dof)
        + work.term(
            "Resolution",
            resolution / math.sqrt(12) if resolution else None,
            resolution.unit if resolution else unit,
            distribution="rectangular",
        )
        + work.other_terms(unit)
    )
    if sheet.uncertainty.balance:
        mass = mass + work.term("Balance", sheet.uncertainty.balance)
    if sheet.uncertainty.process:
        mass = mass + work.repeatability([], unit)
    result = work.measured(f"Indicated mass at a reading of {largest.text}", mass, unit)
    work.results["indicated_mass"] = result
    work.certificate = certificate_values("indicated_mass", result)
    del work.certificate["indicated_mass"]


def _write_fit(fit: Fit, largest: Quantity, unit: str, work: Worksheet) -> None:
    per_unit = f"/{unit}" if f"/{unit}" in UNITS else "/kg"
    rows = []
    for power, (key, its_unit) in enumerate((("a", unit), ("b", ""), ("c", per_unit))):
        coefficient = value_of(fit.coefficients[power])
        if abs(coefficient * largest**power) < 1e-12 * abs(largest):  # noise of the arithmetic
            coefficient = 0.0
        digits = 9 if key == "b" else 6
        work.results[key] = value(f"Fit: {key.upper()}", coefficient, its_unit, digits=digits)
        work.certificate[key] = shown(coefficient, its_unit, 12)
        if (error := fit.standard_errors[power]) is not None:
            rows.append((key.upper(), shown(error, its_unit, 2)))
    work.certificate["largest_reading"] = largest.text
    work.step(
        "Fit",
        "Least-squares curve of the second order",
        "m (1 − ρ_a/ρ_m) = A + B O + C O²",
        "",
        ";  ".join(f"{key.upper()} = {work.certificate[key]}" for key in "abc"),
        "NIST SP 250-72, equation 3A",
    )
    if fit.sd is not None:
        work.results["residual_sd"] = value(
            "Standard deviation of the residuals", fit.sd, unit, digits=2
        )
        work.step(
            "Fit",
            "Scatter, and the standard errors of the coefficients",
            "s = √[Σ r² / (n − 3)]",
            f"√[{significant(in_unit(math.hypot(*fit.residuals), unit) ** 2, 5)} / {fit.dof}]",
            ";  ".join([shown(fit.sd, unit, 3), *(f"u({key}) = {text}" for key, text in rows)]),
            "JCGM 100, H.3",
        )


PROCEDURES = [
    Procedure(
        "scale-calibration",
        "Calibration of a weigh scale",
        SOURCE,
        ScaleCalibrationSheet,
        calculate_scale,
        version=2,
        terms=_TERMS,
    )
]
