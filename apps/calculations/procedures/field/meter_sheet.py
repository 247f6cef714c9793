"""The keys that the tests of a dispenser and of a loading-rack meter share."""

from typing import Annotated, Literal

from ...sheets import fields as f
from ...sheets.sheet import NeckScale, Part, Run, Sheet, Uncertainty
from ...uncertainty.listed_terms import ListedTerm
from ...values.quantities import Quantity
from ...values.units import Dimension
from ..meters.limits import Amount, FlowRate, MeterTolerances, Rule, SomeVolume
from ..meters.limits import Share as Share
from .checklist import Note

Flow = Literal["normal", "intermediate", "slow"]
FLOWS: tuple[Flow, ...] = ("normal", "intermediate", "slow")

UnitPrice = Annotated[Quantity, f.quantity(Dimension.PER_VOLUME, positive=True)]
Elapsed = Annotated[Quantity, f.quantity(Dimension.TIME, positive=True)]
AmbientTemperature = Annotated[
    Quantity, f.quantity(Dimension.TEMPERATURE, within=("-60 °C", "60 °C"))
]

PROVER_TERM = ListedTerm(
    "prover",
    "Prover",
    "prover.expanded_uncertainty",
    "choose it from the records, or enter its certificate's U",
    "prover|test measure",
)
TEMPERATURE_TERM = ListedTerm(
    "product_temperature",
    "Product temperature",
    "uncertainty.product_temperature",
    words="temperature|thermometer",
)


class Prover(NeckScale):
    """The field standard. `volume` is its certified volume at a scale reading of zero."""

    id: f.Text | None = None
    volume: f.PositiveVolume
    division: f.PositiveVolume
    basis: Literal["contain", "deliver"] | None = None
    expansion: f.Expansion | None = None
    reference_temperature: f.ReferenceTemperature | None = None
    expanded_uncertainty: f.VolumeUncertainty | None = None
    k: f.CoverageFactor | None = None
    dof: f.DegreesOfFreedom | None = None


class Tolerances(MeterTolerances):
    """Intermediate flow has the normal rule, if not its own."""

    intermediate: Rule | None = None
    slow: Rule | None = None
    compensator: Amount | None = None  # on the difference of a run's gross and net errors

    def rule_for(self, flow: Flow) -> Rule | None:
        rule: Rule | None = getattr(self, flow)
        return self.normal if rule is None and flow == "intermediate" else rule


class Totalizer(Part):
    before: SomeVolume | None = None
    after: SomeVolume | None = None
    other: SomeVolume | None = None  # dispensed in the test, but in no run and not to wet down


class Site(Part):
    location: f.Text | None = None
    weather: f.Text | None = None
    air_temperature: AmbientTemperature | None = None
    last_inspection: f.Text | None = None


class Meter(Part):
    rated_flow: FlowRate | None = None


class MeterUncertainty(Uncertainty):
    meniscus: f.VolumeUncertainty | None = None
    product_temperature: f.TemperatureUncertainty | None = None
    expansion: f.Expansion | None = None


class MeterRun(Run):
    flow: Flow
    scale_reading: f.NeckReading
    time: Elapsed | None = None
    flow_rate: FlowRate | None = None


class MeterSheet(Sheet):
    instrument: Meter = Meter()
    site: Site = Site()
    prover: Prover
    tolerances: Tolerances = Tolerances()
    wet_down: f.PositiveVolume | None = None  # what the meter indicated for the first filling
    totalizer: Totalizer = Totalizer()
    temperature_correction: f.TemperatureCorrection | None = None
    drain_time: f.Duration | None = None
    notes: f.Rows[Note] = []
    uncertainty: MeterUncertainty = MeterUncertainty()
