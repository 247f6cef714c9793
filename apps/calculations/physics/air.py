"""The density of moist air, in kg/m³.

Each formula takes the temperature `t` in °C, the pressure `p` in Pa and the relative humidity
`h` as a fraction.
"""

from typing import Literal

from ..uncertainty.uncertain import Uncertain, exp
from ..values.units import MM_OF_MERCURY, ZERO_CELSIUS
from .water import NamedFormula

AirFormula = Literal["cipm-2007", "jaeger-davis-1984", "bowman-schoonover-1967", "nbsir-77-1214"]


def vapour_pressure(t: Uncertain) -> Uncertain:
    """The pressure of saturated water vapour in Pa: exp(A T² + B T + C + D/T)        CIPM-2007

    >>> round(vapour_pressure(20.0))
    2339
    """
    kelvin = t + ZERO_CELSIUS
    return exp(1.2378847e-5 * kelvin**2 - 1.9121316e-2 * kelvin + 33.93711047 - 6343.1645 / kelvin)


def cipm_2007(t: Uncertain, p: Uncertain, h: Uncertain) -> Uncertain:
    """ρ = p Mₐ / (Z R T) [1 − x (1 − Mᵥ/Mₐ)]        CIPM-2007

    >>> round(cipm_2007(22.5, 747.8 * MM_OF_MERCURY, 0.45), 6)
    1.169709
    """
    gas_constant, dry_air, water = 8.314472, 0.02896546, 0.01801528
    kelvin = t + ZERO_CELSIUS
    enhancement = 1.00062 + 3.14e-8 * p + 5.6e-7 * t * t
    x = h * enhancement * vapour_pressure(t) / p
    first_order = (
        1.58123e-6
        - 2.9331e-8 * t
        + 1.1043e-10 * t * t
        + (5.707e-6 - 2.051e-8 * t) * x
        + (1.9898e-4 - 2.376e-6 * t) * x * x
    )
    compressibility = (
        1 - p / kelvin * first_order + (p / kelvin) ** 2 * (1.83e-11 - 0.765e-8 * x * x)
    )
    return p * dry_air / (compressibility * gas_constant * kelvin) * (1 - x * (1 - water / dry_air))


def jaeger_davis(t: Uncertain, p: Uncertain, h: Uncertain) -> Uncertain:
    """ρ = 3.4848·10⁻³ / T [p − 6.65287·10⁸ H exp(−5315.56/T)], H in %     NIST SP 250-72, eq. 1

    >>> round(jaeger_davis(20.0, 101325.0, 0.5), 3)
    1.199
    """
    kelvin = t + ZERO_CELSIUS
    return 3.4848e-3 / kelvin * (p - 6.65287e8 * 100 * h * exp(-5315.56 / kelvin))


def bowman_schoonover(t: Uncertain, p: Uncertain, h: Uncertain) -> Uncertain:
    """ρ = [464.56 B − H (0.085594 t² − 1.8504 t + 34.47)] / (1000 (t + 273.16))

    NBSIR 73-287, section VI, with B in mmHg and H in %.

    >>> round(bowman_schoonover(25.65, 751.32 * MM_OF_MERCURY, 0.351), 6)
    1.162989
    """
    moisture = 100 * h * (0.085594 * t * t - 1.8504 * t + 34.47)
    return (464.56 * p / MM_OF_MERCURY - moisture) / (1000 * (t + 273.16))


def nbsir_77_1214(t: Uncertain, p: Uncertain, h: Uncertain) -> Uncertain:
    """ρ = [0.464554 B − H (0.00252 t − 0.020582)] / (t + 273.16)

    NBSIR 77-1214, section 4, with B in mmHg and H in %.

    >>> round(nbsir_77_1214(22.45, 749.43 * MM_OF_MERCURY, 0.176), 6)
    1.175594
    """
    return (0.464554 * p / MM_OF_MERCURY - 100 * h * (0.00252 * t - 0.020582)) / (t + 273.16)


AIR_FORMULAS: dict[str, NamedFormula] = {
    "cipm-2007": NamedFormula("CIPM-2007", cipm_2007),
    "jaeger-davis-1984": NamedFormula("Jaeger and Davis (1984)", jaeger_davis),
    "bowman-schoonover-1967": NamedFormula("Bowman and Schoonover (1967)", bowman_schoonover),
    "nbsir-77-1214": NamedFormula("NBSIR 77-1214, section 4", nbsir_77_1214),
}
