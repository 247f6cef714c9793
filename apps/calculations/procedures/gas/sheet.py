"""The types and parts that the gas sheets share."""

from typing import Annotated, Literal

from ...sheets import fields as f
from ...sheets.sheet import AirCorrections, Part, Sheet, Uncertainty
from ...uncertainty.listed_terms import ListedTerm
from ...values.quantities import Quantity
from ...values.units import Dimension
from .pressures import PressureChange, PressureUncertainty

SOURCE = "ASTM D1071"

# These two reach past the ranges of sections 8 to 10, so that leaving those gives a finding.
GasTemperature = Annotated[
    Quantity, f.mean_quantity(Dimension.TEMPERATURE, within=("-60 °C", "300 °C"))
]
SealTemperature = Annotated[
    Quantity, f.mean_quantity(Dimension.TEMPERATURE, within=("0 °C", "60 °C"))
]
Rate = Annotated[Quantity, f.quantity(Dimension.FLOW, positive=True)]
Elapsed = Annotated[Quantity, f.quantity(Dimension.TIME, positive=True)]
ScalePosition = Annotated[Quantity, f.quantity(Dimension.VOLUME, not_negative=True)]
Percentage = Annotated[Quantity, f.quantity(Dimension.RATIO, within=("-10 %", "10 %"))]
RatioUncertainty = Annotated[Quantity, f.quantity(Dimension.RATIO, not_negative=True)]
RatioTolerance = Annotated[Quantity, f.quantity(Dimension.RATIO, positive=True)]
LengthOrZero = Annotated[Quantity, f.quantity(Dimension.LENGTH, not_negative=True)]
TimerCorrection = Annotated[Quantity, f.quantity(Dimension.TIME, within=("-5 s", "5 s"))]
MeterEnd = Annotated[
    f.Volume,
    f.greater_than("start", "The end, {value}, is not past the start, {other}. Are they swapped?"),
]


_CHOOSE = "choose it from the records, or enter its certificate's U"
PROVER_TERM = ListedTerm(
    "prover", "Prover", "standard.expanded_uncertainty", _CHOOSE, "prover|bell"
)
STANDARD_TERM = ListedTerm(
    "standard", "Standard", "standard.expanded_uncertainty", _CHOOSE, "standard|bottle"
)
# 21.1
READING_TERM = ListedTerm("reading", "Reading of the meter", "uncertainty.reading", words="reading")

# Where a wet meter's pressure was read, and so where the volumes that its factor gives hold.
FactorAt = Literal["inlet", "outlet"]


class LeakCheck(Part):
    """What the manometer did while the system stood closed under pressure."""

    pressure_change: PressureChange
    duration: Elapsed


class TransferSheet(Sheet):
    """A test in which gas passes between the item and a standard."""

    air_corrections: AirCorrections | None = None
    leak_check: LeakCheck | None = None


class GasUncertainty(Uncertainty):
    air_temperature: f.TemperatureUncertainty | None = None
    air_pressure: PressureUncertainty | None = None
    gauge_pressure: PressureUncertainty | None = None
