"""Spellings, balances' lines and slips, with the value that the person or the balance meant."""

from decimal import Decimal
from itertools import product
from string import ascii_letters

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.calculations.values.balance_lines import read_from_port
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_number, parse_quantity
from apps.calculations.values.units import UNITS, find_unit

READ = {
    "25 x 10^(-6) per degree Fahrenheit": "0.000025 /°F",
    "2.5 E−5 1/K": "0.000025 /K",
    "25⋅10⁻⁶ °C⁻¹": "0.000025 /°C",
    "10⁻⁵ /degC": "0.00001 /°C",
    "－２２．８ ℃": "-22.8 °C",
    "22.8 oC": "22.8 °C",
    "73.04 degrees Fahrenheit": "73.04 °F",
    "1/2 gal": "0.5 gal",
    "2½ Gallons": "2.5 gal",
    "-1 1/4 cu. in.": "-1.25 in³",
    "7.95 grams per cubic centimetre": "7.95 g/cm³",
    "6 cubic feet per hour": "6 ft³/h",
    "25 PSI (g)": "25 psig",
    "2 bara": "2 bar(a)",
    "3 lbs/hr": "3 lb/h",
    "43 per cent": "43 %",
    "747.6 mm/Hg": "747.6 mmHg",
    "1 min 30,5 s": "90.5 s",
    "\u200e+.5 ml": "0.5 mL",
    "2648.747\tg": "2648.747 g",
    "S S     -0.003 g\r\n": "-0.003 g",
    "s s   2.648747 KG": "2.648747 kg",
    "S      654.729 g": "654.729 g",
    "N     -    0.003 g  ": "-0.003 g",
    "G#    +  654.72[9]g": "654.729 g",
    "+  654,729 g  ": "654.729 g",
    "ST,-0000.003  g": "-0.003 g",
    "ST,+0654.729,  g": "654.729 g",
    "ST,N ,+0654.729 lb": "654.729 lb",
    "ST,OK,+0001.278 ct": "1.278 ct",
    "LAB-1,No,012,2020/07/01,12:34:56,ST,+01.234567,  g": "1.234567 g",
    "WT   +654.729  g": "654.729 g",
    "   654.729     g   N": "654.729 g",
    "654.729 g N": "654.729 g",
    "654.729 g\tN": "654.729 g",
    "   654.729 g    G": "654.729 g",
    "  -0,654729 kg NET": "-0.654729 kg",
    "Net:   654.729 g N": "654.729 g",
    "   654,729    mg   B": "654.729 mg",
    "   654.729    GN   N": "654.729 grain",
    "654.729 GN": "654.729 grain",
    "+ 654.729 G S": "654.729 g",
    "+2648.747 G S": "2648.747 g",
    "-  12.345CT S": "-12.345 ct",
    "654.72[9] g S": "654.729 g",
    "25 psi G": "25 psig",
}
REFUSED = {
    "654.729, g": "not one number",
    "654,729. g": "not one number",
    "654\t729 g": "not a unit",
    "5\n1 g": "not a unit",
    "1e0011 g": "not a unit",
    "3/12 gal": "not a unit",
    "1 Mg/m3": "not a unit",
    "±0.6 mL": "without the plus-or-minus",
    "1:30": "1 min 30 s",
    "S D    654.729 g": "not settled",
    "US,+0654.729  g": "not settled",
    "US   +654.729  g": "not settled",
    "12:34:56,US,+0654.729,  g": "not settled",
    "N     +  654.729": "not settled",
    "+  654.729": "not settled",
    "+ 2648.747": "not settled",
    "654.729 g ?": "not settled",
    "S +": "overload",
    "SI+": "overload",
    "Stat       High": "overload",
    "OL,+9999999E+19": "overload",
    "+99999999": "overload",
    "S -": "underload",
    "OL,-9999999E+19": "underload",
    "S I": "busy",
    "T S    100.000 g": "tare",
    "T1    +  100.000 g": "tare",
    "ST,TR,+0100.000  g": "tare",
    "QT,+00000123 PC": "counting",
    "ES": "error",
    "EC,E11": "error",
    "Err 054": "error",
    "S S  Error 10b": "error",
    "S S    654.729": "lost its unit",
    "+ 654.729 G U": "not settled",
    "   654.729     g ? N": "not settled",
    "+ 654.729 G E": "error",
    "   100.000     g   T": "tare",
    "   100.000    oz   T": "sent its tare",
    "   100.000     g  PT": "tare",
    "100.000 oz t": "troy ounces or a tare",
    "   654.729         N": "no unit",
    "654.729gN": "not a unit",
    "654.729 g (N)": "not a unit",
    "654.729 g. N.": "not a unit",
}


@pytest.mark.parametrize("typed", READ)
def test_a_spelling_means_the_same_under_any_setting(typed):
    assert {parse_quantity(typed, decimal_mark=m).text for m in (None, ".", ",")} == {READ[typed]}


@pytest.mark.parametrize("typed", REFUSED)
def test_a_doubtful_entry_is_refused_with_its_reason(typed):
    with pytest.raises(UnreadableError, match=REFUSED[typed]):
        parse_quantity(typed, bare_unit="g", decimal_mark=".")


def test_a_sign_that_a_person_types_is_no_balances_line():
    assert parse_quantity("- 0.5", bare_unit="g").text == "-0.5 g"


@given(
    st.decimals(-9999, 9999, places=3),
    st.sampled_from(["g", "kg", "mg", "lb"]),
    st.sampled_from(".,"),
    st.sampled_from(".,"),
)
def test_each_balances_line_gives_its_reading(number, unit, sent_mark, setting):
    sign = "-" if number < 0 else "+"
    digits = f"{abs(number):f}".replace(".", sent_mark)
    lines = [
        f"S S {sign.strip('+') + digits:>10} {unit}",
        f"N     {sign} {digits:>8} {unit:<3}",
        f"{sign} {digits:>8} {unit:<3}",
        f"ST,{sign}{digits:0>8}{unit:>3}",
        f"WT{sign + digits:>11}{unit:>3}",
        *(f"{sign.strip('+') + digits:>11} {unit:>5}   {load}" for load in ("N", "G", "NET")),
        f"{sign}{digits:>8}{unit.upper():>2} S",
    ]
    for line in lines:
        quantity = parse_quantity(f"{line}\r\n", decimal_mark=setting)
        assert (quantity.number, quantity.unit) == (number, unit)
        assert parse_quantity(read_from_port(line)).text == quantity.text


def test_no_letter_after_a_unit_changes_its_size():
    for unit in UNITS.values():
        for spelling, letter in product(
            filter(None, (unit.symbol, *unit.spellings)), ascii_letters
        ):
            found = find_unit(f"{spelling}   {letter}")
            if found and found.dimension is unit.dimension:
                assert found.size == unit.size, (spelling, letter)


@pytest.mark.parametrize(
    ("line", "reason"),
    [("654.729", "no unit"), ("S S 12 pcs", "not a mass"), ("22.8 C", "not a mass"), ("", "not a")],
)
def test_a_port_gives_nothing_but_a_mass_with_its_unit(line, reason):
    with pytest.raises(UnreadableError, match=reason):
        read_from_port(line)


@given(
    st.decimals(-999, 999, places=2),
    st.integers(-9, 9),
    st.sampled_from(["e{}", "E{:+03}", " × 10^{}", "*10**{}", " x 10^({})"]),
    st.sampled_from([(s, u.symbol) for u in UNITS.values() for s in (u.symbol, *u.spellings)]),
)
def test_any_power_of_ten_with_any_spelling_of_a_unit(mantissa, power, notation, unit):
    typed = f"{mantissa:f}{notation.format(power)}".replace("-", "−")
    quantity = parse_quantity(f"{typed} {unit[0]}")
    assert (quantity.number, quantity.unit) == (mantissa * Decimal(10) ** power, unit[1])


PIECES = [*"0159.,;+-/ \t:[]()^?½⁻⁶'", "S ", "ST,", "N ", "US", "10", "e", "×", "g", " min ", "s"]


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_nothing_crashes_the_parser(text):
    for parse in (parse_quantity, parse_number):
        try:
            read = parse(text)
        except UnreadableError as error:
            assert str(error).endswith(".")
        else:
            assert parse(getattr(read, "text", None) or f"{read:f}") == read
