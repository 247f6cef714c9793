"""How the viscosity of a liquid changes what a prover delivers (NIST SP 250-72, section 5)."""

from ..uncertainty.uncertain import Uncertain, polynomial

# In °C: the span over which equation 16 was fitted.
VISCOSITY_RANGE = (10.0, 30.0)


def water_viscosity(t: Uncertain) -> Uncertain:
    """The kinematic viscosity of water in m²/s, for 10 to 30 °C.        NIST SP 250-72, eq. 16

        ν = 1.76263·10⁻⁶ − 5.4994·10⁻⁸ t + 1.04326·10⁻⁹ t² − 9.178·10⁻¹² t³

    >>> round(water_viscosity(20.0) * 1e6, 5)
    1.00663
    """
    return polynomial((1.76263e-6, -5.4994e-8, 1.04326e-9, -9.178e-12), t)


def retained_at(retained: Uncertain, viscosity: Uncertain, other_viscosity: Uncertain) -> Uncertain:
    """The film that stays on the walls grows with the root of the kinematic viscosity.

        V_r′ = V_r (ν′/ν)^½        NIST SP 250-72, eq. 13 to 15

    >>> retained_at(10.0, 1e-6, 4e-6)
    20.0
    """
    return retained * (other_viscosity / viscosity) ** 0.5


def viscosity_corrected(
    contained: Uncertain, retained: Uncertain, t_water: Uncertain, t_ref: float
) -> Uncertain:
    """What the prover would deliver if the water were at `t_ref` too.

        V_d(t_ref) = V_c(t_ref) − [V_c(t_w) − V_d(t_w)] [ν(t_ref)/ν(t_w)]^½      SP 250-72, eq. 15

    `contained` is V_c(t_ref), and `retained` is the first bracket. Section 5's 100 gal prover:

    >>> round(viscosity_corrected(100.0, 0.02, 22.0, 15.56), 4)
    99.9783
    """
    return contained - retained_at(retained, water_viscosity(t_water), water_viscosity(t_ref))
