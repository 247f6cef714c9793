"""The effect of temperature and pressure on petroleum liquids: API MPMS 11.1 (2004), 11.1.6.

The constants come from two public implementations that agree, not from the standard itself.
Densities are in kg/m³, temperatures in °C and gauge pressures in Pa.
"""

import math
from typing import Literal, NamedTuple

from ...uncertainty.uncertain import Uncertain, exp, polynomial
from ...values.limits import exceeds
from ...values.units import UNITS

SOURCE = "API MPMS 11.1 (2004)"
Group = Literal["crude", "refined", "lubricant"]

WATER_AT_60F = 999.016
SIXTY_FAHRENHEIT = (60 - 32) / 1.8
HIGHEST_DENSITY = 1163.5
TEMPERATURE_RANGE = (-50.0, 150.0)


class Commodity(NamedTuple):
    name: str
    lowest_density: float
    k0: float
    k1: float
    k2: float


COMMODITIES: dict[Group, list[Commodity]] = {
    "crude": [Commodity("crude oils", 610.6, 341.0957, 0, 0)],
    "refined": [
        Commodity("gasolines", 610.6, 192.4571, 0.2438, 0),
        Commodity("the transition zone", 770.3520, 1489.0670, 0, -0.00186840),
        Commodity("jet fuels", 787.5195, 330.3010, 0, 0),
        Commodity("fuel oils", 838.3127, 103.8720, 0.2701, 0),
    ],
    "lubricant": [Commodity("lubricating oils", 800.9, 0, 0.34878, 0)],
}

_TO_IPTS_68 = (
    *(0, -0.148759, -0.267408, 1.080760, 1.269056),
    *(-4.089591, -1.871251, 7.438081, -3.536296),
)
_SHIFT = 0.01374979547  # δ, in °F
_SIXTY_ON_IPTS_68 = 60.0068749


def relative_density_of(api_gravity: float) -> float:
    """d = 141.5 / (API + 131.5), at 60/60 °F

    >>> relative_density_of(10)
    1.0
    """
    return 141.5 / (api_gravity + 131.5)


def commodity_of(group: Group, density: float) -> Commodity:
    """The row of constants for a density at 60 °F. A boundary belongs to the heavier row."""
    rows = COMMODITIES[group]
    return next((r for r in reversed(rows) if not exceeds(r.lowest_density, density)), rows[0])


def fahrenheit_68(t: Uncertain) -> Uncertain:
    """The temperature in °F on the scale of 1968, on which the constants were fitted."""
    return 1.8 * (t - polynomial(_TO_IPTS_68, t / 630)) + 32


class Liquid(NamedTuple):
    """A petroleum liquid of known density at 60 °F."""

    commodity: Commodity
    density: float
    shifted_density: float  # ρ*, at 60 °F on the scale of 1968
    expansion: float  # α, per °F

    @classmethod
    def of(cls, group: Group, density: float) -> "Liquid":
        row = commodity_of(group, density)
        a = _SHIFT / 2 * (row.k0 / density**2 + row.k1 / density + row.k2)
        b = (2 * row.k0 + row.k1 * density) / (row.k0 + row.k1 * density + row.k2 * density**2)
        shifted = density * (1 + math.expm1(a * (1 + 0.8 * a)) / (1 + a * (1 + 1.6 * a) * b))
        return cls(row, density, shifted, row.k0 / shifted**2 + row.k1 / shifted + row.k2)

    def ctl(self, t: Uncertain) -> Uncertain:
        """CTL = exp{−αΔ [1 + 0.8α (Δ + δ)]}, with Δ the difference from 60 °F

        >>> round(Liquid.of("refined", 0.7943 * WATER_AT_60F).ctl((85 - 32) / 1.8), 12)
        0.986832406683
        """
        alpha, difference = self.expansion, fahrenheit_68(t) - _SIXTY_ON_IPTS_68
        return exp(-alpha * difference * (1 + 0.8 * alpha * (difference + _SHIFT)))

    def compressibility(self, t: Uncertain) -> Uncertain:
        """F_p, in 10⁻⁵ per psi."""
        f = fahrenheit_68(t)
        return exp(-1.9947 + 0.00013427 * f + (793920 + 2326 * f) / self.shifted_density**2)

    def cpl(self, t: Uncertain, pressure: float) -> Uncertain:
        """CPL = 1 / (1 − 10⁻⁵ F_p P), with P in psi. A negative gauge pressure counts as 0."""
        return 1 / (1 - 1e-5 * self.compressibility(t) * UNITS["psi"].from_si(max(pressure, 0)))


def density_at_60f(group: Group, density: float, t: float) -> float:
    """The density at 60 °F of a liquid that has `density` at `t`, from ρ_t = ρ_60 CTL."""
    estimate = density
    for _ in range(60):
        estimate = density / Liquid.of(group, estimate).ctl(t)
    return estimate


def density_from_observed(group: Group, observed: float, t: float, pressure: float) -> float:
    """ρ_60 from ρ_obs = ρ_60 CTL CPL (11.1.6.2). One outside the range comes out outside it.

    Halving finds it where substitution would not: in the transition zone, far from 60 °F.

    >>> round(density_from_observed("refined", 731.4795152, (139 - 32) / 1.8, 689475.7), 2)
    770.35
    """
    low, high = COMMODITIES[group][0].lowest_density - 10, HIGHEST_DENSITY + 10
    for _ in range(48):
        liquid = Liquid.of(group, (low + high) / 2)
        if liquid.density * liquid.ctl(t) * liquid.cpl(t, pressure) < observed:
            low = liquid.density
        else:
            high = liquid.density
    return (low + high) / 2
