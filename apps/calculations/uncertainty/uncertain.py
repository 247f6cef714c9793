"""Arithmetic that serves plain numbers, uncertain numbers and Monte Carlo trials alike."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from .first_order import FirstOrder

# A float, a `FirstOrder`, or an array of trials whose first element is the estimate.
Uncertain: TypeAlias = Any


def value_of(number: Uncertain) -> float:
    """The best estimate. Use it for every comparison and for every number that is shown."""
    if type(number) is FirstOrder:
        return float(number.x)
    if isinstance(number, int | float):
        return float(number)
    return float(number[0]) if isinstance(number, np.ndarray) else float(number.x)


def exp(number: Uncertain) -> Uncertain:
    if isinstance(number, int | float):
        return math.exp(number)
    if isinstance(number, FirstOrder):
        return number.through(math.exp(number.x), math.exp(number.x))
    return np.exp(number) if isinstance(number, np.ndarray) else math.e**number


def mean(numbers: Sequence[Uncertain]) -> Uncertain:
    return sum(numbers[1:], numbers[0]) / len(numbers)


def standard_deviation(numbers: Sequence[float]) -> float:
    """With n − 1. Equal numbers give exactly 0, as in `statistics.stdev`, which is far slower.

    >>> standard_deviation([0.1, 0.1, 0.1]), standard_deviation([1.0, 2.0, 3.0])
    (0.0, 1.0)
    """
    offsets = [number - numbers[0] for number in numbers]
    centre = math.fsum(offsets) / len(offsets)
    return math.sqrt(math.fsum((offset - centre) ** 2 for offset in offsets) / (len(offsets) - 1))


def polynomial(coefficients: Sequence[float], x: Uncertain) -> Uncertain:
    """c₀ + c₁x + c₂x² + …

    >>> polynomial([1, 2, 3], 2.0)
    17.0
    """
    total = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        total = total * x + coefficient
    return total
