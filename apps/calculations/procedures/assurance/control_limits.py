"""A control chart's limits, and what it says of new values (NIST SOP 14, section 4)."""

import math
import statistics
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from ...outcomes.outcome import Level
from ...values.limits import exceeds

BASELINE_NEEDED = 12
WARNING_AT, ACTION_AT = 2, 3  # standard deviations
RUN_LENGTH, TREND_LENGTH = 8, 6


def float_noise(*values: float) -> float:
    """What binary rounding can leave in a small difference between such values."""
    return 16 * math.ulp(max(map(abs, values)))


class Band(NamedTuple):
    """Where a charted statistic should lie. A spread can only be too large."""

    centre: float
    sd: float
    upper_only: bool = False

    def score(self, value: float) -> float:
        """The distance from the centre, in standard deviations. On a line, it is exactly whole."""
        distance = value - self.centre
        for line in range(-ACTION_AT, ACTION_AT + 1):
            if abs(distance - line * self.sd) <= float_noise(value, self.centre):
                return float(line)
        return distance / self.sd

    def verdict(self, value: float) -> str:
        """
        >>> [Band(10.0, 0.1).verdict(value) for value in (10.2, 9.79, 10.3, 10.31)]
        ['pass', 'warning', 'warning', 'fail']
        """
        distance = self.score(value) if self.upper_only else abs(self.score(value))
        if exceeds(distance, ACTION_AT):
            return "fail"
        return "warning" if exceeds(distance, WARNING_AT) else "pass"

    def limits(self, multiple: int) -> list[float]:
        signs = (1,) if self.upper_only else (-1, 1)
        return [self.centre + sign * multiple * self.sd for sign in signs]

    def levels(self) -> list[Level]:
        return [
            Level(label="Centre", y=self.centre, style="centre"),
            *(Level(label="Warning limit", y=y, style="warning") for y in self.limits(WARNING_AT)),
            *(Level(label="Action limit", y=y, style="limit") for y in self.limits(ACTION_AT)),
        ]


class Spread(NamedTuple):
    """A standard deviation with its degrees of freedom."""

    sd: float
    dof: float


def spread_of_values(values: Sequence[float]) -> Spread:
    """s_p from a check standard's values (SOP 14, 4.4)."""
    sd = statistics.stdev(values)  # 2.0007 L and 2000.7 mL differ in the last binary place
    return Spread(sd if sd > float_noise(*values) else 0.0, len(values) - 1)


def pooled_spread(deviations: Sequence[tuple[float, int]]) -> Spread:
    """s_p = √[Σ (n − 1) s² / Σ (n − 1)], from pairs of s and n (SOP 14, 5.2).

    >>> pooled_spread([(1.0, 4), (3.0, 2)]) == (math.sqrt(3), 4)
    True
    """
    dof = sum(n - 1 for _, n in deviations)
    return Spread(math.sqrt(sum((n - 1) * s**2 for s, n in deviations) / dof), dof)


def spread_of_ranges(ranges: Sequence[tuple[float, int]]) -> Spread:
    """s_p = mean of R / d₂, from pairs of R and n (SOP 14, 5.2).

    A range tells less than a standard deviation. The degrees of freedom are those of an s
    with the same relative variance v: ν ≈ 1/(2v) + 1/4, and at most Σ (n − 1).

    >>> round(spread_of_ranges([(1.0, 2)] * 12).dof, 1)
    10.8
    """
    bands = [range_band(1.0, n) for _, n in ranges]
    sd = statistics.fmean(r / band.centre for (r, _), band in zip(ranges, bands, strict=True))
    variance = sum((band.sd / band.centre) ** 2 for band in bands) / len(bands) ** 2
    return Spread(sd, min(1 / (2 * variance) + 0.25, sum(n - 1 for _, n in ranges)))


def deviation_band(process_sd: float, n: int) -> Band:
    """The standard deviation of n runs has the mean c₄ s_p, and scatters by s_p √(1 − c₄²).

    >>> round(deviation_band(1.0, 5).centre, 4)
    0.94
    """
    c4 = math.sqrt(2 / (n - 1)) * math.exp(math.lgamma(n / 2) - math.lgamma((n - 1) / 2))
    return Band(c4 * process_sd, math.sqrt(1 - c4**2) * process_sd, upper_only=True)


def range_band(process_sd: float, n: int) -> Band:
    """The range of n runs has the mean d₂ s_p, and scatters by d₃ s_p.

    >>> band = range_band(1.0, 2)
    >>> round(band.centre, 3), round(band.limits(ACTION_AT)[0] / band.centre, 3)
    (1.128, 3.267)
    """
    d2, d3 = _range_moments(n)
    return Band(d2 * process_sd, d3 * process_sd, upper_only=True)


@cache
def _range_moments(n: int) -> tuple[float, float]:
    """From P(R ≤ r) = n ∫ φ(x) [Φ(x + r) − Φ(x)]ⁿ⁻¹ dx, so that no table limits n."""
    dx, dr = 0.1, 0.004
    x, r = np.arange(-8, 8, dx), np.arange(dr / 2, 12, dr)
    density = np.exp(-(x**2) / 2) / math.sqrt(2 * math.pi)
    beyond = 1 - n * dx * ((ndtr(x + r[:, None]) - ndtr(x)) ** (n - 1) @ density)
    mean = float(beyond.sum() * dr)
    return mean, math.sqrt(float(2 * (r @ beyond) * dr) - mean**2)


def signals(scores: Sequence[float], *, upper_only: bool = False) -> list[list[str]]:
    """The patterns that end at each value. A score is a distance from the centre, in s.

    >>> signals([2.5, 0.1, 2.2])
    [[], [], ['2 of 3 beyond a warning limit']]
    """
    sides = [(1, "above", "rising"), *([] if upper_only else [(-1, "below", "falling")])]
    found: list[list[str]] = [[] for _ in scores]
    for sign, side, direction in sides:
        for index, words in enumerate(found):
            last = [sign * score for score in scores[max(0, index + 1 - RUN_LENGTH) : index + 1]]
            if len(last) == RUN_LENGTH and min(last) > 1e-9:
                words.append(f"{RUN_LENGTH} in a row {side} the centre")
            trend = last[-TREND_LENGTH:]
            if len(trend) == TREND_LENGTH and all(exceeds(b, a) for a, b in pairwise(trend)):
                words.append(f"{TREND_LENGTH} in a row {direction}")
            beyond = [exceeds(score, WARNING_AT) for score in last[-3:]]
            if beyond[-1] and sum(beyond) >= 2:
                words.append("2 of 3 beyond a warning limit")
    return found
