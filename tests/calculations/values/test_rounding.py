from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.calculations.values.rounding import round_result


@pytest.mark.parametrize(
    ("value", "expanded", "round_up", "expected"),
    [
        (100.1234, 0.0996, False, ("100.12", "0.10")),
        (378541.2, 123.4, False, ("378540", "120")),
        (2.675, 0.25, False, ("2.68", "0.25")),
        (2.665, 0.125, False, ("2.66", "0.12")),
        (1.0, 0.07, True, ("1.000", "0.070")),
        (1.0, 0.0701, True, ("1.000", "0.071")),
        (1.0, 0.0991, True, ("1.00", "0.10")),
        (-0.0001, 0.25, False, ("0.00", "0.25")),
        (1e-7, 1.234e-9, False, ("0.0000001000", "0.0000000012")),
    ],
)
def test_reported_digits(value, expanded, round_up, expected):
    assert round_result(value, expanded, round_up=round_up) == expected


@given(st.floats(-1e6, 1e6), st.floats(1e-6, 9))
def test_u_has_two_digits_and_the_value_ends_at_the_same_place(value, expanded):
    number, uncertainty = map(Decimal, round_result(value, expanded))
    assert len(uncertainty.as_tuple().digits) == 2
    assert number.as_tuple().exponent == uncertainty.as_tuple().exponent
    assert abs(float(number) - value) <= 0.051 * float(uncertainty) + 1e-7
