from decimal import Decimal

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import UNITS, Dimension, find_unit

PINT = pint.UnitRegistry()
PINT_NAMES = {
    "imp gal": "imperial_gallon",
    "/imp gal": "1/imperial_gallon",
    "bbl": "oil_barrel",
    "fl oz": "fluid_ounce",
    "°": "degree",
    "/°C": "1/delta_degC",
    "/°F": "1/delta_degF",
    "ppm/°C": "ppm/delta_degC",
    "ppm/°F": "ppm/delta_degF",
    "Torr": "torr",
    **dict.fromkeys(["psia", "psig"], "psi"),
    **dict.fromkeys(["kPa(a)", "kPa(g)"], "kPa"),
    **dict.fromkeys(["bar(a)", "bar(g)"], "bar"),
    "inH2O": "inch * g_0 * kg / L",
    "mmH2O": "mm * g_0 * kg / L",
}


@pytest.mark.parametrize(
    "unit", [unit for unit in UNITS.values() if unit.symbol], ids=lambda u: u.symbol
)
def test_a_unit_has_the_size_that_pint_gives_it(unit):
    name = PINT_NAMES.get(unit.symbol, f"1{unit.symbol}" if unit.symbol[0] == "/" else unit.symbol)
    quantity = PINT.Quantity(7.5, name)
    si = (
        quantity.to("degC") if unit.dimension is Dimension.TEMPERATURE else quantity.to_base_units()
    )
    assert unit.to_si(7.5) == pytest.approx(si.magnitude, rel=1e-12)


def test_no_spelling_serves_two_units():
    for unit in UNITS.values():
        assert [find_unit(spelling) for spelling in unit.spellings] == [unit] * len(unit.spellings)
        assert unit.symbol == "" or find_unit(f"{unit.symbol} ") == unit


@given(
    st.decimals(-(10**9), 10**9, places=4),
    st.sampled_from([("", "."), (" ", "."), (",", "."), ("", ","), (" ", ","), (".", ",")]),
)
def test_a_number_means_the_same_in_any_notation(number, marks):
    typed = f"{number:,f}".translate({ord(","): marks[0], ord("."): marks[1]})
    assert parse_quantity(f"{typed} g").number == number


@given(st.text("0123456789.,+-eE×^ gkmL°C/³", max_size=14) | st.text(max_size=20))
def test_any_text_is_read_for_good_or_refused(text):
    try:
        quantity = parse_quantity(text)
    except UnreadableError as error:
        assert str(error)
    else:
        assert parse_quantity(quantity.text, decimal_mark=",") == quantity


def test_only_the_ambiguous_comma_follows_the_setting():
    assert parse_quantity("654,729 g", decimal_mark=",").number == Decimal("654.729")
    assert parse_quantity("654,729 g", decimal_mark=".").number == 654729
    assert parse_quantity("20,15 °C", decimal_mark=".").number == Decimal("20.15")
    assert parse_quantity("0,125 g").number == Decimal("0.125")


@pytest.mark.parametrize("typed", ["22 8 °C", "1.2.3 g", "12,34,56 g", "5 mPa", "1e99 g", "inf g"])
def test_a_doubtful_number_is_refused(typed):
    with pytest.raises(UnreadableError):
        parse_quantity(typed)


def test_a_difference_of_temperature_has_no_offset():
    assert parse_quantity("0.09 °F", difference=True) == pytest.approx(0.05)


@given(
    st.from_regex(r"-?[0-9]{1,7}(\.[0-9]{1,15})?", fullmatch=True), st.sampled_from(sorted(UNITS))
)
def test_the_quick_way_reads_a_plain_value_as_the_full_one_does(number, unit):
    text = f"{number} {unit}".strip()
    quick, full = parse_quantity(text), parse_quantity(f" {text} ")  # the spaces rule it out
    assert (quick, quick.text) == (full, full.text)
