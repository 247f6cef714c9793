"""The t-test and the F-test, both two-sided at 95 %."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

from scipy.special import fdtri, stdtrit

from ...values.limits import exceeds
from .control_limits import Spread, spread_of_values


class Comparison(NamedTuple):
    statistic: float
    critical: float
    dof: tuple[float, ...]

    @property
    def differs(self) -> bool:
        return exceeds(abs(self.statistic), self.critical)


def t_test(values: Sequence[float], accepted: float, u_accepted: float = 0.0) -> Comparison | None:
    """t = (mean − accepted) / √(s²/n + u²), or None where the values have no spread.

    >>> round(t_test([1.0, 2.0, 3.0], 0.0).statistic, 3)
    3.464
    """
    if len(values) < 2 or not (of_mean := spread_of_values(values).sd ** 2 / len(values)):
        return None
    variance = of_mean + u_accepted**2
    dof = (len(values) - 1) * (variance / of_mean) ** 2  # Welch-Satterthwaite
    t = (statistics.fmean(values) - accepted) / math.sqrt(variance)
    return Comparison(t, float(stdtrit(dof, 0.975)), (dof,))


def f_test(one: Spread, other: Spread) -> Comparison | None:
    """F = the larger variance over the smaller, or None where one of them is zero.

    >>> test = f_test(Spread(1.0, 10), Spread(2.0, 5))
    >>> test.statistic, round(test.critical, 2), test.differs
    (4.0, 4.24, False)
    """
    smaller, larger = sorted((one, other))
    if not smaller.sd:
        return None
    critical = float(fdtri(larger.dof, smaller.dof, 0.975))
    return Comparison((larger.sd / smaller.sd) ** 2, critical, (larger.dof, smaller.dof))
