"""A float's scale holds for one density of air. In thinner air, more flows at each mark."""

from ...corrections import Correction
from ...outcomes.worksheet import Worksheet
from ...sheets.sheet import Part
from ...sheets.slips import slip_hint
from ...uncertainty.uncertain import Uncertain
from .bench import Bench, number
from .physics import GasState, air_density
from .pressures import AbsolutePressure
from .sheet import GasTemperature
from .timed_prover import Flow

FLOAT_SCALE = Correction(
    "float-scale-conditions",
    "A float meter is not judged without the conditions for which its scale was made.",
)
# What makers usually choose: 0, 15, 20 and 25 °C, 60 and 70 °F; 1 bar to 14.73 psia.
_USUAL_TEMPERATURES = (0.0, 15.0, 15.56, 20.0, 21.11, 25.0)
_USUAL_PRESSURES = (99.95e3, 101.65e3)


class ScaleConditions(Part):
    """Of the dry air for which the scale was made."""

    temperature: GasTemperature
    pressure: AbsolutePressure

    @property
    def text(self) -> str:
        return f"Dry air at {self.temperature.text} and {self.pressure.text}"


def check_scale_conditions(scale: ScaleConditions, work: Worksheet) -> None:
    """Any conditions are possible. Unusual ones that are one slip from usual ones are doubtful."""

    def is_usual_temperature(t: float) -> bool:
        return any(abs(t - usual) < 0.1 for usual in _USUAL_TEMPERATURES)

    def is_usual_pressure(p: float) -> bool:
        return _USUAL_PRESSURES[0] < p < _USUAL_PRESSURES[1]

    for key, is_usual in (("temperature", is_usual_temperature), ("pressure", is_usual_pressure)):
        stated = getattr(scale, key)
        if not is_usual(stated) and (hint := slip_hint(stated, is_usual)):
            cause = f"Few scales are made for {stated.text}.{hint}"
            work.finding("likely-slip", f"instrument.scale_conditions.{key}", cause)


def rate_for_the_scale(flow: Flow, scale: ScaleConditions, unit: str, bench: Bench) -> Uncertain:
    """Q_scale = Q₁ √(ρ₁ / ρ_scale): the rate of the scale's air that lifts the float as far."""
    inlet = air_density(flow.inlet)
    made_for = air_density(GasState(float(scale.temperature), float(scale.pressure)))
    rate = flow.rate * (inlet / made_for) ** 0.5
    bench.work.step(
        bench.section,
        "Rate for the scale's air",
        "Q_scale = Q₁ √(ρ₁ / ρ_scale)",
        f"{number(flow.rate, unit)} × √({number(inlet, 'kg/m³')} / {number(made_for, 'kg/m³')})",
        number(rate, unit),
        "The balance of forces on a float",
    )
    return rate
