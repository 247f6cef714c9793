"""The fewest fills that bring the water onto a neck scale."""

from collections.abc import Sequence

import numpy as np

from apps.calculations.values.limits import exceeds

MAX_FILLS = 200
_SECONDS_TO_SEARCH = 2


class SearchTooLong(Exception):
    """The search was cut off before it could prove a plan to be the best."""


def fewest_fills(
    volumes: Sequence[float], uncertainties: Sequence[float], target: float, reach: float
) -> list[int] | None:
    """How often to empty each standard so that the total is within `reach` of `target`.

    Of the plans with the fewest fills, it is the one whose uncertainties have the least sum.
    Taking the largest standard first is not always best:

    >>> fewest_fills([50, 30, 5], [1, 1, 1], 60, 0.1), fewest_fills([50], [1], 60, 0.1)
    ([0, 2, 0], None)
    """
    usable = [i for i, volume in enumerate(volumes) if not exceeds(volume, target + reach)]
    if not usable or exceeds(target - reach, MAX_FILLS * max(volumes[i] for i in usable)):
        return None
    from scipy.optimize import LinearConstraint, milp  # a slow import, for one page

    # The solver's tolerances are absolute, so every row is brought to the order of one.
    sizes = np.array([volumes[i] for i in usable]) / target
    costs = np.array([uncertainties[i] for i in usable])
    ones, scale = np.ones(len(usable)), 1000
    lands = LinearConstraint(
        scale * sizes, scale * (1 - reach / target), scale * (1 + reach / target)
    )

    def cheapest(cost: np.ndarray, most: int) -> list[int] | None:
        found = milp(
            cost,
            integrality=ones,
            constraints=[lands, LinearConstraint(ones, 1, most)],
            options={"time_limit": _SECONDS_TO_SEARCH, "mip_rel_gap": 0},
        )
        if found.status == 1:
            raise SearchTooLong
        return [round(count) for count in found.x] if found.success else None

    fewest = cheapest(ones, MAX_FILLS)
    if fewest is None:
        return None
    best = cheapest(scale * costs / (costs.max() or 1), sum(fewest)) or fewest
    counts = dict(zip(usable, best, strict=True))
    return [counts.get(index, 0) for index in range(len(volumes))]


def fills_of_one(volume: float, target: float, reach: float) -> int | None:
    """
    >>> fills_of_one(5.001, 100, 0.1), fills_of_one(30, 100, 0.1)
    (20, None)
    """
    count = round(target / volume)
    fits = 1 <= count <= MAX_FILLS and not exceeds(abs(count * volume - target), reach)
    return count if fits else None


def build_up_uncertainty(
    count: int, uncertainty: float, volume: float, expansion_uncertainty: float, warming: float
) -> float:
    """U_x = N U_s + U_α ΔT N V_s        NBSIR 77-1214, section 5

    >>> round(build_up_uncertainty(2, 0.00574, 100, 2.22e-6, 20), 5)
    0.02036
    """
    return count * uncertainty + expansion_uncertainty * abs(warming) * count * volume
