"""The conditions under which a transfer can be trusted."""

from collections.abc import Mapping, Sequence

from ...outcomes.worksheet import Worksheet
from ...physics.densities import WATER_TEMPERATURE_GAP
from ...uncertainty.outliers import check_scatter
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from .sheet import Basis, TransferSheet

AGREEMENT_IN_DIVISIONS = 0.5

_WHY_THIS_BASIS = {
    "deliver": "is calibrated to contain, but here it is emptied, and it delivers less than it "
    "contains. Use a certificate for its delivered volume.",
    "contain": "is calibrated to deliver, but here it is filled from dry, and it contains more "
    "than it delivers. Use a certificate for its contained volume.",
}


def check_basis(name: str, basis: Basis | None, needed: Basis, field: str, work: Worksheet) -> None:
    if basis not in (None, needed):
        cause = f"{name} {_WHY_THIS_BASIS[needed]}"
        work.finding("standard-basis", f"{field}.basis", cause, "error")


def check_agreement(
    volumes: Mapping[int, Uncertain], division: Quantity, unit: str, work: Worksheet
) -> None:
    """NBSIR 77-1214, 8.1.0, step 22, and Chauvenet's criterion. `volumes` are by their run."""
    check_scatter({f"runs.{index}": volume for index, volume in volumes.items()}, unit, work)
    values = [value_of(volume) for volume in volumes.values()]
    span = max(values) - min(values)
    # Sums of large volumes leave noise in their small difference, so compare the volumes.
    if exceeds(max(values), min(values) + AGREEMENT_IN_DIVISIONS * division):
        cause = (
            f"Corrected for temperature, the runs span {significant(span / division, 3)} "
            f"divisions ({shown(span, division.unit, 3)}), and should agree within half a "
            "division. Look for a leak, trapped air or uneven draining, and make another run."
        )
        work.finding("runs-disagree", "runs", cause)


def check_stated_densities(
    sheet: TransferSheet, own: Sequence[Quantity | None], field: str, work: Worksheet
) -> None:
    """Only the ratio of a run's densities counts, so they have to come from one source."""
    if sheet.water_density and not all(own):
        cause = (
            "One density stands for the water in both vessels, so the water's change of volume "
            "between them is not corrected. Leave it blank, or state a density for each reading."
        )
        work.finding("stated-density", "water_density", cause)
    elif any(own) and not all(own):
        cause = (
            "Some of its densities are stated and others come from the formula. Any offset "
            "between the two goes straight into the volume. State all of them or none."
        )
        work.finding("stated-density", field, cause)


def check_same_water(
    in_standard: Uncertain, in_item: Uncertain, field: str, work: Worksheet
) -> None:
    """One mistyped temperature among many fills moves the volume by too little to stand out."""
    gap = abs(value_of(in_standard) - value_of(in_item))
    if exceeds(gap, WATER_TEMPERATURE_GAP):
        cause = (
            f"{shown(value_of(in_standard), '°C', 4)} in the standard is {shown(gap, '°C', 2)} "
            "from the same water in the item. Check both readings."
        )
        work.finding("temperatures-differ", field, cause)
