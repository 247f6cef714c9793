"""A residual pressure does not only compress the air: it also pushes the oil of the seals down."""

import statistics
from collections.abc import Sequence

from ...outcomes.worksheet import Worksheet
from ...sheets import fields as f
from ...sheets.sheet import Part
from ...uncertainty.uncertain import Uncertain
from ...values.limits import exceeds
from ...values.rounding import shown
from .bench import Bench, number
from .pressures import PressureDrop
from .sheet import SOURCE

# Of the stroke's limit. A seal yields about as much as the air does, or more.
NEGLIGIBLE_SHARE = 0.1


class SealYield(Part):
    """As measured: the closed system's room for air grows by `volume` under `pressure`."""

    volume: f.PositiveVolume
    pressure: PressureDrop

    def under(self, residual: Uncertain, unit: str, bench: Bench) -> Uncertain:
        error = bench.error("Yield of the seal", "seal_yield")
        compliance = self.volume / self.pressure * (1 + error)
        bench.work.condition("Yield of the seal", f"{self.volume.text} under {self.pressure.text}")
        bench.work.state("The oil that the residual pressure displaces is allowed for.")
        bench.step(
            "Room that the seal gives under the residual pressure",
            "y = Δp V_y / p_y",
            f"{number(residual, self.pressure.unit, 4)} × {self.volume.text} / "
            f"{self.pressure.text}",
            number(compliance * residual, unit, 4),
            "12.2",
        )
        return compliance * residual


def check_residual(shares: Sequence[float], limit: float, work: Worksheet) -> None:
    """`shares` are each run's residual over the barometer, signed as they move the stroke."""
    share = abs(statistics.fmean(shares))
    if exceeds(share, NEGLIGIBLE_SHARE * limit):
        cause = (
            f"The residual pressure compresses the air by {shown(share, '%', 2)}. It moves the oil "
            "seal too, so the stroke is further out than calculated, and U does not cover that. "
            f"Adjust the stroke until the pressure does not change ({SOURCE}, 12.2), or enter the "
            "seal's measured yield."
        )
        work.finding("residual-pressure", "runs", cause)
