"""A point that is off a rate meter's curve. The limits are VolCal's own."""

from collections.abc import Sequence

from ...outcomes.worksheet import Worksheet
from ...sheets.slips import question
from ...uncertainty.fitting import Fit
from ...values.limits import exceeds
from ..meters.agreement import Reading, percent

OFF_THE_CURVE = 0.02  # of the point's rate, and half of it of the highest
# A slip is named if it moves a rate by this much, and leaves that share of the scatter.
LEAST_SLIP, SCATTER_LEFT = 0.005, 0.25


def check_curve(
    fit: Fit,
    rates: Sequence[float],
    readings: Sequence[Sequence[Reading]],
    x: Sequence[float],
    work: Worksheet,
) -> None:
    """`rates`, their `readings` and the indications `x` are those of the points of `fit`."""
    if not fit.sd:
        return
    squares = sum(residual**2 for residual in fit.residuals)
    slips = []
    for at, rate, residual, typed in zip(x, rates, fit.residuals, readings, strict=True):
        # With leverage h, a change d of one point adds 2 d r + d² (1 − h) to the sum of squares.
        free = 1 - ((fit.standard_error_at(at) or 0.0) / fit.sd) ** 2
        for reading in typed if fit.dof > 1 else ():
            for meant, factor in reading.slips():
                change = rate * (factor - 1)
                left = squares + 2 * change * residual + change**2 * free
                if abs(factor - 1) > LEAST_SLIP and left < SCATTER_LEFT**2 * squares:
                    slips.append((left, reading.field, meant))
    if slips:
        _, field, meant = min(slips)
        cause = "This point is off the curve of the others, and one slip of the hand would explain"
        work.finding("likely-slip", field, f"{cause} that.{question([meant])}")
        return
    residual, rate, typed = max(zip(map(abs, fit.residuals), rates, readings, strict=True))
    if exceeds(residual, OFF_THE_CURVE * max(rate, max(rates) / 2)):
        cause = (
            f"This point is {percent(residual / rate)} from the curve. Check the readings, repeat "
            "it, or fit a curve of a higher degree."
        )
        work.finding("off-the-curve", typed[0].field, cause)
