"""Arithmetic that serves plain numbers, uncertain numbers and Monte Carlo trials alike."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import GTC
import numpy as np

# A float, a GTC uncertain real, or an array of trials whose first element is the estimate.
Uncertain: TypeAlias = Any


def value_of(number: Uncertain) -> float:
    """The best estimate. Use it for every comparison and for every number that is shown."""
    if isinstance(number, int | float):
        return float(number)
    return float(number[0]) if isinstance(number, np.ndarray) else float(number.x)


def exp(number: Uncertain) -> Uncertain:
    if isinstance(number, int | float):
        return math.exp(number)
    return np.exp(number) if isinstance(number, np.ndarray) else GTC.exp(number)


def mean(numbers: Sequence[Uncertain]) -> Uncertain:
    return sum(numbers[1:], numbers[0]) / len(numbers)


def polynomial(coefficients: Sequence[float], x: Uncertain) -> Uncertain:
    """c₀ + c₁x + c₂x² + …

    >>> polynomial([1, 2, 3], 2.0)
    17.0
    """
    total = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        total = total * x + coefficient
    return total
