"""Chauvenet's criterion. It flags a run, and never drops one."""

import statistics
from collections.abc import Mapping

from scipy.special import ndtri

from .rounding import fixed, shown
from .uncertain import Uncertain, value_of
from .worksheet import Worksheet


def chauvenet_limit(count: int) -> float:
    """The distance from the mean, in standard deviations, past which half a run is expected.

    >>> round(chauvenet_limit(5), 2), round(chauvenet_limit(10), 2)
    (1.64, 1.96)
    """
    return float(ndtri(1 - 1 / (4 * count)))


def check_outliers(results: Mapping[str, Uncertain], unit: str, work: Worksheet) -> None:
    """Chauvenet's criterion (NIST SP 250-72, section 4). `results` are by their run's field."""
    numbers = {field: value_of(result) for field, result in results.items()}
    if len(numbers) < 3:
        return
    centre, spread = statistics.fmean(numbers.values()), statistics.stdev(numbers.values())
    if spread <= 1e-12 * abs(centre):  # equal runs, but for the noise of the arithmetic
        return
    limit = chauvenet_limit(len(numbers))
    for field, number in numbers.items():
        if (distance := abs(number - centre) / spread) > limit:
            cause = (
                f"{shown(number, unit, 7)} is {fixed(distance, 2)} standard deviations from the "
                f"mean, and Chauvenet's criterion allows {fixed(limit, 2)} for {len(numbers)} "
                "runs. The run still counts. To replace it, exclude it and add another."
            )
            work.finding("outlier", field, cause)
