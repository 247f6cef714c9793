"""The rest point of a swinging equal-arm balance, from the turning points of its pointer."""

import statistics
from collections.abc import Sequence

from ..sheets import fields as f
from ..sheets.sheet import Part
from ..values.rounding import significant


def rest_point(left: Sequence[float], right: Sequence[float]) -> float:
    """O = (mean of the left turning points + mean of the right ones) / 2     NBSIR 77-1214, 4.0

    >>> round(rest_point([9.6, 9.7], [11.0]), 3)
    10.325
    """
    return (statistics.fmean(left) + statistics.fmean(right)) / 2


def rest_point_text(left: Sequence[float], right: Sequence[float]) -> str:
    """The numbers of `rest_point`, for a worked step.

    >>> rest_point_text([9.6, 9.7], [11.0])
    '(9.65 + 11) / 2'
    """
    return f"({significant(statistics.fmean(left))} + {significant(statistics.fmean(right))}) / 2"


class TurningPoints(Part):
    """One swing, in divisions of the balance's scale. A run may mix it in."""

    left: f.SomeRows[f.Number]
    right: f.SomeRows[f.Number]

    @property
    def rest_point(self) -> float:
        return rest_point(self.left, self.right)
