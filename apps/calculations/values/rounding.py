"""Numbers as text. This is the only place where a value is rounded."""

from decimal import ROUND_HALF_EVEN, ROUND_UP, Context, Decimal

from .units import in_unit

_WIDE = Context(prec=700)  # any two floats fit side by side


def _decimal(number: float) -> Decimal:
    # Thirteen digits drop the noise that a change of unit leaves in the last binary places.
    return Decimal(f"{number:.13g}")


def _at_place(number: Decimal, place: int, rounding: str = ROUND_HALF_EVEN) -> Decimal:
    rounded = number.quantize(Decimal(1).scaleb(place), rounding, _WIDE)
    return rounded if rounded else abs(rounded)


def round_result(value: float, expanded: float, *, round_up: bool = False) -> tuple[str, str]:
    """U to two significant digits and the value to the same last place, half to even.

    >>> round_result(100.1234, 0.0996), round_result(378541.2, 123.4)
    (('100.12', '0.10'), ('378540', '120'))
    """
    uncertainty = _decimal(expanded)
    place = uncertainty.adjusted() - 1
    rounded = _at_place(uncertainty, place, ROUND_UP if round_up else ROUND_HALF_EVEN)
    if rounded.adjusted() > uncertainty.adjusted():  # 0.0996 became 0.100
        place += 1
        rounded = _at_place(rounded, place)
    return f"{_at_place(_decimal(value), place):f}", f"{rounded:f}"


def reported_text(value: float, expanded: float, unit: str, *, round_up: bool = False) -> str:
    """
    >>> reported_text(2000.708727, 0.084024, "mL")
    '2000.709 mL ± 0.084 mL'
    """
    if expanded == 0:
        return with_unit(significant(value), unit)
    number, uncertainty = round_result(value, expanded, round_up=round_up)
    return f"{with_unit(number, unit)} ± {with_unit(uncertainty, unit)}"


def fixed(number: float, places: int) -> str:
    """
    >>> fixed(2.675, 2), fixed(-0.0001, 2)
    ('2.68', '0.00')
    """
    return f"{_at_place(_decimal(number), -places):f}"


def significant(number: float, digits: int = 7) -> str:
    """At most `digits` significant digits, with no exponent and no trailing zeros.

    >>> significant(0.000025), significant(2000.750244)
    ('0.000025', '2000.75')
    """
    text = f"{number + 0.0:.{digits}g}"
    return f"{Decimal(text):f}" if "e" in text else text


def with_unit(number: str, unit: str) -> str:
    return f"{number}{unit}" if unit in ("", "°") else f"{number} {unit}"


def shown(value: float, unit: str, digits: int = 10, *, difference: bool = False) -> str:
    """An SI value in `unit`, for a message or a step of the worked calculation.

    >>> shown(0.002, "mL")
    '2000 mL'
    """
    return with_unit(significant(in_unit(value, unit, difference=difference), digits), unit)
