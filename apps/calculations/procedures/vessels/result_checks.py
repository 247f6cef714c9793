"""Hold a vessel's result against its tolerance, its neck scale and the film that is usual."""

import statistics
from collections.abc import Sequence

from ...outcomes.outcome import Value
from ...outcomes.worksheet import Worksheet
from ...physics.neck import check_calibrated_division, in_divisions
from ...sheets.fields import Divisions
from ...sheets.sheet import Vessel
from ...sheets.slips import other_unit_hint
from ...uncertainty.conformity import check_far_beyond, limit_of
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ...values.units import UNITS, Dimension
from .usual import tolerance_of, usual_film, usual_tolerance

# None is from a source. Without a tolerance, a result may be this many usual tolerances out.
FAR_WITHOUT_TOLERANCE = 15
# A neck's true division is taken to be within this share of the marked one,
MARKED_DIVISION_DEVIATION = 0.05
# and this many divisions are near enough to zero whatever U is.
NEAR_ZERO = 3
# The share of U by which the division may move a result: a measured effect, and a possible one.
KNOWN_SHIFT, POSSIBLE_SHIFT = 1 / 3, 1 / 2
# As multiples of the usual film.
LEAST_FILM, MOST_FILM = 1 / 8, 4
# A division as a share of the volume. A 5 gal measure has 0.09 %, and a larger one has less.
FINEST_DIVISION, COARSEST_DIVISION, COARSEST_OF_A_PROVER = 2e-5, 0.02, 0.0012
_PROVER_SIZE = 0.05
# A tolerance as a share of the volume: that of a beaker, and above this size that of a milk can.
WIDEST_TOLERANCE, WIDEST_OF_A_MEASURE, _MEASURE_SIZE = 0.05, 0.01, 0.01


def check_against_tolerance(
    result: Value, nominal: float, item: Vessel, work: Worksheet, tolerance: Quantity | None = None
) -> None:
    """`tolerance` stands in where the item has none of its own."""
    if work.has_finding("implausible-volume"):
        return
    if item.tolerance:
        _check_size_of_tolerance(item.tolerance, item.nominal_volume, work)
    if tolerance := item.tolerance or tolerance:
        limit = limit_of(tolerance, Dimension.VOLUME, item.nominal_volume)
        check_far_beyond(result, nominal, limit, work)
        return
    error, expanded = _error_and_uncertainty(result, nominal)
    usual = usual_tolerance(item.nominal_volume)
    if exceeds(abs(error), max(FAR_WITHOUT_TOLERANCE * usual, expanded)):
        cause = (
            f"The result is {shown(error, result['unit'], 3)} from the nominal volume, and a good "
            f"vessel of this size is within about {shown(usual, result['unit'], 1)}. Check the "
            "readings, the standards and the item's values."
        )
        work.finding("far-from-nominal", "runs", cause)
    is_large = exceeds(expanded, max(FAR_WITHOUT_TOLERANCE * usual, 2 * (item.division or 0)))
    if is_large and not work.has_finding("unusual-uncertainty"):
        cause = (
            f"U is {shown(expanded, result['unit'], 2)}, and a good vessel of this size is within "
            f"about {shown(usual, result['unit'], 1)}. Check the leading term, and its unit."
        )
        work.finding("unusual-uncertainty", "uncertainty", cause)


def _check_size_of_tolerance(tolerance: Quantity, nominal: Quantity, work: Worksheet) -> None:
    """One in the wrong unit would pass anything."""
    widest = WIDEST_OF_A_MEASURE if nominal > _MEASURE_SIZE else WIDEST_TOLERANCE
    share = limit_of(tolerance, Dimension.VOLUME, nominal) / nominal
    if exceeds(share, widest):
        highest = widest * tolerance / share
        hint = other_unit_hint(tolerance, highest / 500, highest / 5)
        cause = f"{tolerance.text} is too wide a tolerance for a vessel of {nominal.text}.{hint}"
        work.finding("unusual-tolerance", "instrument.tolerance", cause)


def check_neck(
    result: Value, item: Vessel, readings: Sequence[float | None], work: Worksheet
) -> None:
    """`readings` are the item's, in the runs that count."""
    if not item.division:
        return
    check_calibrated_division(item, "instrument", work)
    _check_size_of_division(item.division, item.nominal_volume, work)
    level = statistics.fmean(in_divisions(item, reading) for reading in readings)
    if item.scale_marking is None and not any(
        isinstance(reading, Quantity | Divisions) for reading in readings
    ):
        _check_marking(result, item, level, work)


def _check_size_of_division(division: Quantity, nominal: Quantity, work: Worksheet) -> None:
    coarsest = COARSEST_OF_A_PROVER if nominal > _PROVER_SIZE else COARSEST_DIVISION
    if outside(division / nominal, FINEST_DIVISION, coarsest):
        cause = (
            f"{division.text} is {shown(division / nominal, '%', 2)} of the volume, which is "
            "unusual for one division. Enter the volume between two neighbouring marks."
        )
        work.finding("unusual-division", "instrument.division", cause)


def _check_marking(result: Value, item: Vessel, level: float, work: Worksheet) -> None:
    """An item that fails by its figures as divisions, and would pass by them as volumes."""
    limit, division = tolerance_of(item), item.division
    if not (limit and division):
        return
    error, _ = _error_and_uncertainty(result, item.nominal_volume)
    as_volumes = error + level * (division - UNITS[division.unit].size)
    if exceeds(abs(error), limit) and not exceeds(abs(as_volumes), limit):
        figure = significant(level, 3)
        cause = (
            f"The readings are taken as divisions of {division.text}, and the item is then out of "
            f"tolerance. If its plate is marked in {division.unit}, it is within. Say how the "
            f"plate is marked. Did you mean {figure} {division.unit}, and not {figure} divisions?"
        )
        work.finding("scale-marking-unknown", "instrument.scale_marking", cause)


def check_near_zero(
    result: Value,
    item: Vessel,
    readings: Sequence[float | None],
    work: Worksheet,
    measured_division: float | None = None,
) -> None:
    """Away from zero, an error of the division is one of the result (NBSIR 73-287, eq. 8 and 9).

    `measured_division` is what the sheet's own neck line gives.
    """
    if not item.division:
        return
    level = statistics.fmean(in_divisions(item, reading) for reading in readings)
    _, expanded = _error_and_uncertainty(result, 0.0)
    used, unit = item.calibrated_division or item.division, item.division.unit
    opening = f"The runs stand {significant(abs(level), 2)} divisions from zero, and"
    if measured_division is not None:
        shift = level * (used - measured_division)
        if exceeds(abs(shift), KNOWN_SHIFT * expanded):
            cause = (
                f"{opening} are reduced with {used.text} to a division. This sheet's neck line "
                f"would move the result by {shown(shift, result['unit'], 2)}. Fill to zero, or "
                f"enter {shown(measured_division, unit, 4)} as the calibrated division."
            )
            work.finding("runs-off-zero", "runs", cause)
    elif not item.calibrated_division and abs(level) > NEAR_ZERO:
        shift = abs(level) * used * MARKED_DIVISION_DEVIATION
        if exceeds(shift, POSSIBLE_SHIFT * expanded):
            cause = (
                f"{opening} are reduced with the marked division. If that is 5 % out, the result "
                f"is {shown(shift, result['unit'], 2)} out, and U does not cover it. Calibrate the "
                "neck scale and enter its division, or fill nearer to zero."
            )
            work.finding("runs-off-zero", "runs", cause)


def check_film(retained: float, nominal: Quantity, field: str, work: Worksheet) -> None:
    """For a film that the checks on its sign and on 0.5 % of the volume let pass."""
    usual = usual_film(nominal)
    if outside(retained, LEAST_FILM * usual, MOST_FILM * usual):
        cause = (
            f"The drained vessel keeps {shown(retained, 'mL', 3)}, and about "
            f"{shown(usual, 'mL', 2)} is usual at this size. Check that it was dry at the start "
            "and fully drained, with the same parts on it, and check the readings."
        )
        work.finding("unusual-film", field, cause)


def _error_and_uncertainty(result: Value, nominal: float) -> tuple[float, float]:
    unit = UNITS[result["unit"]]
    return unit.to_si(result["value"]) - nominal, unit.to_si(result["expanded_uncertainty"])
