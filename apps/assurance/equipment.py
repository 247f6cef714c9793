"""Findings for equipment that is less accurate than NIST SOP 14, 2.3 asks, or ill described."""

from collections.abc import Iterator

from apps.calculations.outcomes.outcome import Severity
from apps.calculations.physics.weights import true_from_conventional
from apps.calculations.values.limits import exceeds
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.rounding import shown
from apps.calculations.values.units import Dimension
from apps.datasheets.binding import PICK
from apps.datasheets.models import StandardUse
from apps.datasheets.record_checks import Checked, Finding, finding

CODE = "equipment-accuracy"

# By the pick's key: the accuracy, and the clause that asks for it.
_ACCURACIES = {
    "water_thermometer": ("0.1 °C", "2.3.3"),
    "second_thermometer": ("0.1 °C", "2.3.3"),
    "air_thermometer": ("0.50 °C", "2.3.4"),
    "barometer": ("135 Pa", "2.3.5"),
    "hygrometer": ("10 %", "2.3.6"),
}
# OIML class F2, the loosest that 2.3.2 names, permits 16 mg/kg from 100 g up and 1 mg at 50 g.
_CLASS_F2, _CLASS_F2_AT_50_G = 16e-6, 1e-6
_WATER_DENSITY = 998.2
# Less than this share of a weight moves no volume. Stainless steel's two masses are within it.
_NOTABLE_SHARE = 2e-6


def equipment_findings(checked: Checked) -> Iterator[Finding]:
    """A warning where the sheet follows SOP 14. Other work gets a note on the same instruments."""
    follows_sop_14 = "SOP 14" in checked.bound.form.procedure.source
    severity: Severity = "warning" if follows_sop_14 else "note"
    for use in checked.uses:
        if not use.values.get("expanded_uncertainty"):
            continue
        if use.standard.kind == "weight" and (doubt := _basis_doubt(use)):
            yield finding("weight-mass-unknown", "warning", PICK + use.slot, doubt)
        cause = _reading_fault(use)
        if follows_sop_14 and use.standard.kind == "weight":
            cause = _weight_fault(use)
        elif follows_sop_14 and use.standard.kind == "balance":
            cause = _balance_fault(use, checked)
        if cause:
            yield finding(CODE, severity, PICK + use.slot, f"{use.standard} {cause}")


def _reading_fault(use: StandardUse) -> str | None:
    if (asked := _ACCURACIES.get(use.slot.rpartition(".")[2])) is None:
        return None
    limit, clause = parse_quantity(asked[0], difference=True), asked[1]
    expanded = parse_quantity(use.values["expanded_uncertainty"], difference=True)
    error = float(expanded)
    if use.values.get("correction") and "correction" not in use.paths.values():
        error += abs(parse_quantity(use.values["correction"], difference=True))
    if expanded.dimension is not limit.dimension or not exceeds(error, limit):
        return None
    return (
        f"is accurate to ± {shown(error, expanded.unit, 4, difference=True)}, "
        f"and SOP 14, {clause} asks for ± {limit.text}."
    )


def _weight_fault(use: StandardUse) -> str | None:
    expanded = parse_quantity(use.values["expanded_uncertainty"])
    permitted = max(_CLASS_F2 * parse_quantity(use.values["nominal"]), _CLASS_F2_AT_50_G)
    if not exceeds(expanded, permitted):
        return None
    return (
        f"has an uncertainty of {expanded.text}, more than the whole error that class F2 permits. "
        "SOP 14, 2.3.2 asks for that class or a better one."
    )


def _basis_doubt(use: StandardUse) -> str | None:
    """A certificate that does not say which mass it gives, where the two differ by enough."""
    is_in_house = use.certificate is not None and use.certificate.in_house
    if (
        use.values.get("mass_basis")
        or is_in_house
        or "expanded_uncertainty" not in use.paths.values()
    ):
        return None
    nominal, expanded = (parse_quantity(use.values[k]) for k in ("nominal", "expanded_uncertainty"))
    gap = abs(true_from_conventional(nominal, parse_quantity(use.values["density"])) - nominal)
    if not exceeds(gap, max(expanded, _NOTABLE_SHARE * nominal)):
        return None
    return (
        f"{use.standard} is taken at true mass, since its certificate's record does not say which "
        f"mass it gives. Most give conventional mass, which is {shown(gap, expanded.unit, 2)} "
        "from the true mass here. Say which on the certificate's page."
    )


def _balance_fault(use: StandardUse, checked: Checked) -> str | None:
    """2.3.1 compares it with the accepted uncertainty, taken as a third of the tolerance."""
    instrument = checked.document.get("instrument", {})
    try:
        tolerance = parse_quantity(instrument["tolerance"], Dimension.VOLUME, Dimension.RATIO)
        nominal = parse_quantity(instrument["nominal_volume"], Dimension.VOLUME)
    except (KeyError, TypeError, UnreadableError):
        return None
    accepted = tolerance * (nominal if tolerance.dimension is Dimension.RATIO else 1) / 3
    expanded = parse_quantity(use.values["expanded_uncertainty"])
    if not exceeds(expanded / _WATER_DENSITY, accepted):
        return None
    return (
        f"is uncertain by {expanded.text}, which as water is more than a third of the item's "
        "tolerance. SOP 14, 2.3.1 asks for a finer balance."
    )
