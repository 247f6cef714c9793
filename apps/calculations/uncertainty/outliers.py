"""Whether runs agree with each other and with their process. No run is ever dropped."""

import statistics
from collections.abc import Mapping

from scipy.special import fdtri, ndtri

from ..outcomes.worksheet import Worksheet
from ..values.rounding import fixed, shown
from ..values.units import UNITS
from .uncertain import Uncertain, standard_deviation, value_of

# Not from the sources: one sound sheet in a hundred is questioned.
SCATTER_CONFIDENCE = 0.99
# Equal runs differ by the noise of the arithmetic.
_NOISE = 1e-12


def chauvenet_limit(count: int) -> float:
    """The distance from the mean, in standard deviations, past which half a run is expected.

    >>> round(chauvenet_limit(5), 2), round(chauvenet_limit(10), 2)
    (1.64, 1.96)
    """
    return float(ndtri(1 - 1 / (4 * count)))


def check_scatter(results: Mapping[str, Uncertain], unit: str, work: Worksheet) -> None:
    """`results` are those of the runs that count towards one mean, by their run's field."""
    _check_against_process([value_of(result) for result in results.values()], unit, work)
    check_outliers(results, unit, work)


def _check_against_process(numbers: list[float], unit: str, work: Worksheet) -> None:
    """With a process's standard deviation in the budget, a wrong run no longer widens U."""
    process = work.sheet.uncertainty.process
    if not process or len(numbers) < 2 or process.sd.dimension is not UNITS[unit].dimension:
        return
    spread = standard_deviation(numbers)
    largest = process.sd * fdtri(len(numbers) - 1, process.dof, SCATTER_CONFIDENCE) ** 0.5
    if spread > max(largest, _NOISE * abs(numbers[0])):
        cause = (
            f"The runs have a standard deviation of {shown(spread, process.sd.unit, 3)}, too much "
            f"for the process's {process.sd.text} (F-test at 99 %). The uncertainty does not "
            "cover this. Check the readings, or make another run."
        )
        work.finding("scatter-beyond-process", "runs", cause)


def check_outliers(results: Mapping[str, Uncertain], unit: str, work: Worksheet) -> None:
    """Chauvenet's criterion (NIST SP 250-72, section 4). `results` are by their run's field."""
    numbers = {field: value_of(result) for field, result in results.items()}
    if len(numbers) < 3:
        return
    centre, spread = statistics.fmean(numbers.values()), standard_deviation([*numbers.values()])
    if spread <= _NOISE * abs(centre):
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
