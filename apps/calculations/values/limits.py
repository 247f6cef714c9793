"""Comparisons with a limit. A limit is met at the limit, whatever binary rounding does."""

_SLACK = 1e-9


def exceeds(value: float, limit: float) -> bool:
    """Whether `value` is past `limit` by more than the noise of floating-point arithmetic.

    >>> 22.6 - 22.4 > 0.2, exceeds(22.6 - 22.4, 0.2), exceeds(0.2001, 0.2)
    (True, False, True)
    """
    return value - limit > _SLACK * max(abs(value), abs(limit)) + 1e-18


def outside(value: float, low: float, high: float) -> bool:
    return exceeds(low, value) or exceeds(value, high)
