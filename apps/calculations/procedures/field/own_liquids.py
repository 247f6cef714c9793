"""Products that the petroleum tables do not cover: water, and one with its own coefficients.

Temperatures are in °C and gauge pressures in Pa.
"""

from ...physics.water import tanaka
from ...uncertainty.uncertain import Uncertain, exp, polynomial

WATER_SOURCE = "Tanaka et al. (2001)"
WATER_RANGE = (0.0, 40.0)


def water_ctl(t: Uncertain, base: float) -> Uncertain:
    """CTL = ρ(t) / ρ(t_base)

    >>> round(1 - water_ctl(16.0, 15.0), 6)
    0.000157
    """
    return tanaka(t) / tanaka(base)


def water_compressibility(t: Uncertain) -> Uncertain:
    """κ = (50.74 − 0.326 t + 0.00416 t²)·10⁻¹¹ per Pa        Tanaka et al., 2001

    >>> round(water_compressibility(20.0) * 1e11, 1)
    45.9
    """
    return 1e-11 * polynomial((50.74, -0.326, 0.00416), t)


def own_ctl(expansion: float, t: Uncertain, base: float) -> Uncertain:
    """CTL = exp{−αΔ (1 + 0.8αΔ)}: the tables' curve, with α per °C at the base temperature.

    >>> round(own_ctl(0.00108, 25.0, 15.0), 5)
    0.98917
    """
    change = expansion * (t - base)
    return exp(-change * (1 + 0.8 * change))
