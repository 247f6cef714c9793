"""Whether a factor that was copied from a printed table fits its temperature."""

from ...outcomes.worksheet import Worksheet
from ...values.limits import outside
from ...values.rounding import fixed, significant
from .api_mpms import Liquid

ONE_FAHRENHEIT = 1 / 1.8
# Per °F. From heavy oil to liquefied gas; or, for a known liquid, within a fifth of its own.
_ANY_PETROLEUM, _BETWEEN_EDITIONS = (0.0002, 0.002), (0.8, 1.2)
_TABLE_ROUNDING = 0.0001
_GASOLINE = 0.0007  # per °F: the most of the products that the tables are used for
_SHOWS_ITS_SLOPE = 5.0  # °F from the base


def expected_factors(t: float, base: float, liquid: Liquid | None) -> tuple[float, float]:
    """The least and the greatest factor that a table, entered at a whole degree, could give.

    >>> [round(factor, 4) for factor in expected_factors(25, 15, None)]
    [0.9619, 0.9967]
    """
    alphas = [liquid.expansion * share for share in _BETWEEN_EDITIONS] if liquid else _ANY_PETROLEUM
    rise = (t - base) / ONE_FAHRENHEIT
    factors = [1 - alpha * (rise + step) for alpha in alphas for step in (-1, 1)]
    return min(factors) - _TABLE_ROUNDING, max(factors) + _TABLE_ROUNDING


def slope_of_table(factor: float, t: float, base: float) -> float:
    """How fast a factor falls per °C, where the product is not known.

    Near the base temperature a factor is 1 for any product, and gasoline's slope is taken.

    >>> round(slope_of_table(0.9880, 25, 15), 5), round(slope_of_table(1.0, 15, 15), 5)
    (0.0012, 0.00126)
    """
    rise = (t - base) / ONE_FAHRENHEIT
    alpha = (1 - factor) / rise if abs(rise) >= _SHOWS_ITS_SLOPE else _GASOLINE
    return min(max(alpha, _ANY_PETROLEUM[0]), _ANY_PETROLEUM[1]) / ONE_FAHRENHEIT


def check_table_factor(
    factor: float, t: float, base: float, liquid: Liquid | None, field: str, work: Worksheet
) -> None:
    low, high = expected_factors(t, base, liquid)
    if outside(factor, low, high):
        cause = (
            f"At this temperature a table gives {fixed(low, 4)} to {fixed(high, 4)}, not "
            f"{significant(factor)}. Check the factor, the temperature and the base temperature."
        )
        work.finding("implausible-factor", field, cause)
