"""Least-squares polynomials, through values that may carry errors of their own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from .uncertain import Uncertain, polynomial, value_of

# Not from a source: one sound fit in a thousand has a point questioned.
STRAY_CHANCE = 0.001


class TooFewPoints(ValueError):
    """The points do not fix the polynomial: it needs `degree` + 1 distinct values of x."""


@dataclass(frozen=True)
class Fit:
    """y = c₀ + c₁x + c₂x² + …

    The coefficients carry the errors of y, with their correlation. The scatter of the points
    is not among those: add `standard_errors[i]` or `standard_error_at(x)` as one term with `dof`.
    """

    coefficients: list[Uncertain]
    residuals: list[float]  # y minus the curve
    dof: int
    sd: float | None  # of the residuals; None if the curve has to pass through every point
    _influence: np.ndarray  # ∂cᵢ/∂yⱼ

    def at(self, x: Uncertain) -> Uncertain:
        return polynomial(self.coefficients, x)

    @property
    def standard_errors(self) -> list[float | None]:
        return [self._scatter_through(row) for row in self._influence]

    def standard_error_at(self, x: float) -> float | None:
        """Of the curve at `x`, and not of one new point there."""
        return self._scatter_through(x ** np.arange(len(self.coefficients)) @ self._influence)

    def stray_point(self, x: Sequence[float], least: float) -> tuple[int, float] | None:
        """The point that the curve through all the others misses by more than their scatter
        explains, and by more than `least`; and by how much (its studentized deleted residual).

        >>> x = [0, 1, 2, 3, 4, 5]
        >>> index, miss = fit_polynomial(x, [0.0, 1.01, 1.99, 3.0, 4.01, 5.9]).stray_point(x, 0.1)
        >>> index, round(miss, 2)
        (5, 0.89)
        """
        if self.dof < 2:
            return None
        design = np.vander(np.array(x, dtype=float), len(self.coefficients), increasing=True)
        free = np.maximum(1 - np.einsum("ij,ji->i", design, self._influence), 1e-9)
        residuals = np.array(self.residuals)
        index = int(np.argmax(residuals**2 / free))
        own = float(residuals[index] ** 2 / free[index])
        of_others = max(float(residuals @ residuals) - own, 0.0) / (self.dof - 1)
        limit = stdtrit(self.dof - 1, 1 - STRAY_CHANCE / (2 * len(x)))
        miss = float(residuals[index] / free[index])
        return (index, miss) if own > limit**2 * of_others and abs(miss) > least else None

    def _scatter_through(self, weights: np.ndarray) -> float | None:
        return None if self.sd is None else self.sd * math.hypot(*weights)


def fit_polynomial(x: Sequence[float], y: Sequence[Uncertain], degree: int = 1) -> Fit:
    """Ordinary least squares with exact x. Raises `TooFewPoints`.

    >>> fit = fit_polynomial([0, 1, 2, 3], [1.0, 3.5, 4.5, 7.0])
    >>> [round(c, 9) for c in fit.coefficients], round(fit.sd, 4), fit.dof
    ([1.15, 1.9], 0.4743, 2)
    """
    influence = _influence(np.array(x, dtype=float), degree)
    coefficients = [
        sum(weight * one for weight, one in zip(row, y, strict=True)) for row in influence.tolist()
    ]
    plain = [value_of(coefficient) for coefficient in coefficients]
    noise = 1e-13 * max(abs(value_of(one)) for one in y)
    residuals = [value_of(one) - polynomial(plain, at) for at, one in zip(x, y, strict=True)]
    # Points that lie on the curve leave only the noise of the arithmetic, which is no scatter.
    residuals = [residual if abs(residual) > noise else 0.0 for residual in residuals]
    dof = len(x) - degree - 1
    sd = math.hypot(*residuals) / math.sqrt(dof) if dof else None
    return Fit(coefficients, residuals, dof, sd, influence)


def _influence(x: np.ndarray, degree: int) -> np.ndarray:
    if len(x) > degree:
        size = float(np.abs(x).max()) or 1.0  # keeps the powers of x alike, whatever its unit
        design = np.vander(x / size, degree + 1, increasing=True)
        if np.linalg.matrix_rank(design, rtol=1e-10) > degree:
            return np.linalg.pinv(design) / (size ** np.arange(degree + 1))[:, None]
    raise TooFewPoints(f"This fit needs points at {degree + 1} or more different readings.")
