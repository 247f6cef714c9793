"""The corrected volume in words and figures, with each step that led to it."""

from typing import Any, NamedTuple

from apps.calculations.outcomes.outcome import places_for
from apps.calculations.physics.prover_in_use import VolumeInUse, volume_in_use
from apps.calculations.values.rounding import fixed, shown, significant
from apps.calculations.values.units import in_unit

from .calibration import Calibration

DIGITS = 6


class Line(NamedTuple):
    what: str
    how: str
    amount: str


class Answer(NamedTuple):
    label: str
    volumes: list[str]
    unit: str  # of the lines
    lines: list[Line]
    total: str
    caveats: list[str]
    calibration: Calibration


def answer(calibration: Calibration, entered: dict[str, Any]) -> Answer:
    """`entered` is what a `ReadingForm` cleaned."""
    prover, part = calibration.prover, calibration.volume
    reading, t = entered["reading"] or 0.0, entered["temperature"]
    is_water = entered["liquid"] == "water"
    found = volume_in_use(prover, reading, t, is_water=is_water, viscosity=entered["viscosity"])
    nominal = part.required("nominal_volume")
    unit = (part.stated("division") or nominal).unit

    def figure(volume: float, unit: str = unit) -> str:
        return fixed(in_unit(volume, unit), places_for(nominal, unit, DIGITS))

    def change(volume: float) -> str:
        return _signed(figure(volume))

    fitted = prover.neck and prover.neck.intercept is not None
    reference = part.required("reference_temperature").text
    zero = "At scale zero and" if prover.division else "Full, at"
    how = "From the line fitted to the neck scale" if fitted else "As reported"
    lines = [Line(f"{zero} {reference}", how, figure(found.at_zero))]
    if prover.division:
        true_division = prover.division * (1 + (prover.neck.slope if prover.neck else 0))
        how = f"{_signed(significant(reading, 6))} divisions of {shown(true_division, unit, 5)}"
        lines.append(Line("Neck scale", how, change(found.neck)))
    how = f"To {t.text}, at {part.required('expansion').text}"
    lines.append(Line("Expansion of the prover", how, change(found.expansion)))
    if found.viscosity is not None:
        lines.append(Line("Film on the walls", _film(calibration, found), change(found.viscosity)))
    verb = "delivered" if prover.basis == "deliver" else "contained"
    return Answer(
        label=f"{'Water' if is_water else 'Liquid'} {verb} at {t.text}",
        volumes=[f"{figure(found.volume, u)} {u}" for u in _units(nominal.unit, unit)],
        unit=unit,
        lines=lines,
        total=figure(found.volume),
        caveats=found.caveats,
        calibration=calibration,
    )


def _units(*own: str) -> list[str]:
    return list(dict.fromkeys(own if {"L", "mL"} & set(own) else (*own, "L")))


def _film(calibration: Calibration, found: VolumeInUse) -> str:
    viscosity, t_water = found.liquid_viscosity, calibration.prover.water_temperature
    assert viscosity and t_water is not None
    unit = calibration.volume.required("reference_temperature").unit
    return f"Viscosity {shown(viscosity, 'mm²/s', 4)}, against water at {shown(t_water, unit, 3)}"


def _signed(number: str) -> str:
    return f"+{number}" if float(number) > 0 else number.replace("-", "−")
