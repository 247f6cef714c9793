"""The density of pure water, in kg/m³, from its temperature in °C (0 to 40 °C)."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from ..uncertainty.uncertain import Uncertain, polynomial

WaterFormula = Literal["tanaka-2001", "patterson-morris-1994", "wagenbreth-blanke-1971"]


def tanaka(t: Uncertain) -> Uncertain:
    """ρ = a₅ [1 − (t + a₁)² (t + a₂) / (a₃ (t + a₄))]        Tanaka et al., 2001

    >>> round(tanaka(20.0), 6)
    998.206746
    """
    return 999.974950 * (1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))


def patterson_morris(t: Uncertain) -> Uncertain:
    """ρ = ρ₀ [1 − (A d + B d² + C d³ + D d⁴ + E d⁵)], d = t − 3.9818     NIST SP 250-72, eq. 2

    >>> round(patterson_morris(22.8), 5)
    997.58695
    """
    coefficients = (0, 7.0134e-8, 7.926504e-6, -7.575677e-8, 7.314894e-10, -3.596458e-12)
    return 999.97358 * (1 - polynomial(coefficients, t - 3.9818))


def wagenbreth_blanke(t: Uncertain) -> Uncertain:
    """ρ = Σ Cₙ tⁿ        NBSIR 77-1214, section 4; Table 1 of NBSIR 73-287

    >>> round(wagenbreth_blanke(24.8), 3)
    997.094
    """
    coefficients = (
        999.8395639,
        0.06798299989,
        -0.009106025564,
        1.005272999e-4,
        -1.126713526e-6,
        6.591795606e-9,
    )
    return polynomial(coefficients, t)


AIR_SATURATION_LIMIT = 25.0


def dissolved_air(t: Uncertain) -> Uncertain:
    """What saturation with air adds to the density: (−4.612 + 0.106 t)·10⁻³, for 0 to 25 °C.

    >>> round(dissolved_air(20.0), 6)
    -0.002492
    """
    return (-4.612 + 0.106 * t) * 1e-3


class NamedFormula(NamedTuple):
    title: str
    density: Callable[..., Uncertain]


WATER_FORMULAS: dict[str, NamedFormula] = {
    "tanaka-2001": NamedFormula("Tanaka et al. (2001)", tanaka),
    "patterson-morris-1994": NamedFormula("Patterson and Morris (1994)", patterson_morris),
    "wagenbreth-blanke-1971": NamedFormula("Wagenbreth and Blanke (1971)", wagenbreth_blanke),
}
