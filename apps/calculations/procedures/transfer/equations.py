"""The equations of a transfer. Any consistent units will do."""

from ...uncertainty.uncertain import Uncertain


def water_mass(
    density: Uncertain, volume: Uncertain, expansion: Uncertain, t: Uncertain, t_ref: float
) -> Uncertain:
    """The water in a vessel that holds `volume`, V_s + h_s, at its reference temperature.

        m = ρ(t) (V_s + h_s) [1 + α (t − t_ref)]        NIST SP 250-72, eq. 1C

    >>> round(water_mass(1.0, 5.0, 26.5e-6, 75.0, 60.0), 7)
    5.0019875
    """
    return density * volume * (1 + expansion * (t - t_ref))


def volume_to_level(
    mass: Uncertain, density: Uncertain, expansion: Uncertain, t: Uncertain, t_ref: float
) -> Uncertain:
    """What a vessel holds at its reference temperature, up to the level that `mass` reaches.

        V + h = m / (ρ(t) [1 + β (t − t_ref)])     NIST SP 250-72, eq. 10′; NBSIR 73-287, eq. 12

    >>> round(volume_to_level(5.0019875, 1.0, 18.6e-6, 75.0, 60.0), 5)
    5.00059
    """
    return mass / (density * (1 + expansion * (t - t_ref)))


def correct_reading(to_level: float, nominal: float, division: float) -> float:
    """What a true scale would show at the water's level, in divisions.   NBSIR 77-1214, 8.1.0

    >>> round(correct_reading(1155.1369, 1155.0, 1.0), 4)
    0.1369
    """
    return (to_level - nominal) / division
