"""The equations of the gravimetric method (ISO 8655-6:2022, seen second-hand)."""

from collections.abc import Sequence
from itertools import pairwise

from ...uncertainty.uncertain import Uncertain
from .sheet import Weighing

# In kg/m³: the density of the weights with which a balance is adjusted.
BALANCE_WEIGHT_DENSITY = 8000.0
TEST_SHARES = (1.0, 0.5, 0.1)


def z_factor(water_density: Uncertain, air_density: Uncertain) -> Uncertain:
    """The volume of water for each unit that a balance indicates, in m³/kg.

        Z = (1 − ρ_a/ρ_b) / (ρ_w − ρ_a)

    >>> round(z_factor(998.207, 1.2) * 1000, 4)
    1.0029
    """
    return (1 - air_density / BALANCE_WEIGHT_DENSITY) / (water_density - air_density)


def weighed_masses(readings: Sequence[float], weighing: Weighing) -> list[float]:
    """What the balance gained or lost in each delivery.

    >>> weighed_masses([0, 10, 21], "adding"), weighed_masses([21, 10, 0], "removing")
    ([10, 11], [11, 10])
    """
    if weighing == "tared":
        return list(readings)
    steps = [after - before for before, after in pairwise(readings)]
    return steps if weighing == "adding" else [-step for step in steps]


def delivered_mass(weighed: Uncertain, evaporated: Uncertain, weighing: Weighing) -> Uncertain:
    """Evaporation hides a part of what is added, and passes for a part of what is removed."""
    return weighed - evaporated if weighing == "removing" else weighed + evaporated


def volumes_to_test(
    nominal: float, lowest_setting: float = 0, shares: Sequence[float] = TEST_SHARES
) -> list[float]:
    """100 %, 50 % and 10 % of the nominal volume, and none below the lowest setting.

    >>> volumes_to_test(200), volumes_to_test(300, 50), volumes_to_test(20, 20)
    ([200.0, 100.0, 20.0], [300.0, 150.0, 50], [20.0])
    """
    volumes: dict[str, float] = {}
    for share in shares:
        volume = max(nominal * share, min(lowest_setting, nominal))
        volumes.setdefault(f"{volume:.9g}", volume)
    return list(volumes.values())
