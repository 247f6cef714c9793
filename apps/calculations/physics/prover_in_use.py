"""What a calibrated prover holds or delivers in the field (NIST SP 250-72, sections 5 and 6).

Volumes are in m³, temperatures in °C, viscosities in m²/s and scale readings in divisions.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..values.limits import outside
from .viscosity import VISCOSITY_RANGE, retained_at, water_viscosity

Basis = Literal["contain", "deliver"]


@dataclass(frozen=True)
class NeckCalibration:
    """The correction to the indicated volume, as a line, and the readings that it rests on."""

    slope: float
    intercept: float | None = None  # None where only the size of a division was measured
    span: tuple[float, float] | None = None


@dataclass(frozen=True)
class Prover:
    """One volume of a calibration, at scale zero and the reference temperature."""

    basis: Basis
    volume: float
    nominal: float
    expansion: float
    reference_temperature: float
    division: float | None = None
    neck: NeckCalibration | None = None
    retained: float | None = None  # contained less delivered, where both were measured
    water_temperature: float | None = None  # during the calibration


class VolumeInUse(NamedTuple):
    """The parts of the volume, which add up to it, and a sentence for each thing left out."""

    at_zero: float
    neck: float
    expansion: float
    viscosity: float | None
    liquid_viscosity: float | None
    caveats: list[str]

    @property
    def volume(self) -> float:
        return self.at_zero + self.neck + self.expansion + (self.viscosity or 0.0)


def volume_at_reading(prover: Prover, reading: float) -> float:
    """The volume at the reference temperature.

        V = V_nominal + a₀ + (1 + a₁) N V_div        NIST SP 250-72, eq. 18

    The printed equation leaves out N V_div itself. Without a fitted intercept, the reported
    volume stands for V_nominal + a₀. Section 6's 42 gal prover, here in in³:

    >>> neck = NeckCalibration(slope=0.0, intercept=-1.67)
    >>> round(volume_at_reading(Prover("deliver", 9700.3, 9702, 47.7e-6, 15.56, 0.4, neck), 0), 2)
    9700.33
    """
    neck = prover.neck or NeckCalibration(slope=0.0)
    at_zero = prover.volume if neck.intercept is None else prover.nominal + neck.intercept
    return at_zero + (1 + neck.slope) * reading * (prover.division or 0.0)


def shell_factor(prover: Prover, t: float) -> float:
    """V_t / V_ref = 1 + α (t − t_ref)        NIST SP 250-72, eq. 5, to first order"""
    return 1 + prover.expansion * (t - prover.reference_temperature)


def volume_in_use(
    prover: Prover,
    reading: float,
    t: float,
    *,
    is_water: bool = True,
    viscosity: float | None = None,
) -> VolumeInUse:
    """The volume of a liquid at its own temperature `t`. A stated `viscosity` wins.

    V_d(t) = V_c(t) − [V_c(t_w) − V_d(t_w)] [ν/ν_water(t_w)]^½        NIST SP 250-72, eq. 15
    """
    if reading and prover.division is None:
        raise ValueError("This prover has no neck scale.")
    if viscosity is None and is_water and not outside(t, *VISCOSITY_RANGE):
        viscosity = water_viscosity(t)
    at_zero, at_reading = volume_at_reading(prover, 0), volume_at_reading(prover, reading)
    caveats = [_neck_caveat(prover, reading)]
    film_change = None
    if prover.basis == "deliver":
        if obstacle := _against_viscosity(prover, is_water, viscosity):
            caveats.append(f"Not corrected for viscosity: {obstacle}")
        else:
            film_change = _film_change(prover, t, viscosity)
    return VolumeInUse(
        at_zero=at_zero,
        neck=at_reading - at_zero,
        expansion=at_reading * (shell_factor(prover, t) - 1),
        viscosity=film_change,
        liquid_viscosity=None if film_change is None else viscosity,
        caveats=[caveat for caveat in caveats if caveat],
    )


def _film_change(prover: Prover, t: float, viscosity: float | None) -> float:
    """The film that the delivered volume already allows for, less the one that stays now."""
    retained, t_water = prover.retained, prover.water_temperature
    assert retained is not None and t_water is not None
    calibrated = retained * shell_factor(prover, t_water)
    now = retained_at(calibrated, water_viscosity(t_water), viscosity)
    return float(retained * shell_factor(prover, t) - now)


def _against_viscosity(prover: Prover, is_water: bool, viscosity: float | None) -> str | None:
    known = "the formula for water holds from {:g} to {:g} °C".format(*VISCOSITY_RANGE)
    if prover.retained is None:
        return "that needs the contained and the delivered volume from one calibration."
    if prover.retained <= 0:
        return "the calibration found no liquid left on the walls."
    if prover.water_temperature is None:
        return "the report does not give the temperature of its water."
    if outside(prover.water_temperature, *VISCOSITY_RANGE):
        return f"{known}, and the calibration's water was outside that."
    if viscosity is None:
        return f"{known}. Enter the viscosity." if is_water else "enter the liquid's viscosity."
    return None


def _neck_caveat(prover: Prover, reading: float) -> str | None:
    if not reading:
        return None
    if prover.neck is None:
        return "The neck scale was not calibrated, so each division counts as marked."
    if prover.neck.span and outside(reading, *prover.neck.span):
        low, high = (f"{end:+g}".replace("-", "−") for end in prover.neck.span)
        return (
            f"The neck scale was calibrated from {low} to {high} divisions. "
            "Its correction is carried on beyond that."
        )
    return None
