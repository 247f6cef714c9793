"""A change of units, or of the order of the runs, changes no result."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.calculations.engine import calculate
from apps.calculations.outcomes.outcome import walk_values
from apps.calculations.values.units import UNITS

from .sheets import NAMES, sheet

# Each unit in the first of its family, from the definitions of the inch and the pound.
FAMILIES = [
    {"L": 1, "ft³": 28.316846592, "m³": 1000, "in³": 0.016387064},
    {"Pa": 1, "kPa": 1000, "inHg": 3386.388640341, "inH2O": 249.08891, "mbar": 100},
    {"mm": 1, "in": 25.4, "m": 1000},
    {"kg": 1, "lb": 0.45359237, "g": 0.001},
    {"s": 1, "min": 60},
    {"L/h": 1, "ft³/h": 28.316846592, "L/min": 60, "m³/h": 1000},
    {"/°C": 1, "/°F": 1.8},
]
# These are written in terms of a unit: a coefficient of x, or a volume for an inch or a centimetre.
BY_THE_UNIT = ("results.curve", "results.volume_per_height")


def in_other_units(node, generator):
    if isinstance(node, dict):
        return {key: in_other_units(child, generator) for key, child in node.items()}
    if isinstance(node, list):
        return [in_other_units(child, generator) for child in node]
    number, _, unit = str(node).partition(" ")
    if unit in ("°F", "°C"):
        celsius = float(number) if unit == "°C" else (float(number) - 32) / 1.8
        forms = [(celsius, "°C"), (celsius * 1.8 + 32, "°F"), (celsius + 273.15, "K")]
        return "{:.12f} {}".format(*generator.choice(forms))
    for family in FAMILIES:
        if unit in family:
            other = generator.choice(list(family))
            return f"{float(number) * family[unit] / family[other]:.14e} {other}"
    return node


def numbers(document):
    outcome = calculate(document)
    found = {}
    for path, result in walk_values({"results": outcome["results"]}):
        if not path.startswith(BY_THE_UNIT):
            size = UNITS[result["unit"]].size
            found[path] = result["value"] * size
            found[f"{path}.U"] = result.get("expanded_uncertainty", 0) * size
    codes = {one["code"] for one in outcome["findings"]} - {"mixed-conditions"}
    return found, codes, outcome["verdict"]


def assert_same(changed, original):
    (values, *words), (expected, *expected_words) = numbers(changed), numbers(original)
    assert values == pytest.approx(expected, rel=1e-7, abs=1e-13)
    assert words == expected_words


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=8)
@given(generator=st.randoms(use_true_random=True))
def test_units_do_not_matter(name, generator):
    assert_same(in_other_units(sheet(name), generator), sheet(name))


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=4)
@given(generator=st.randoms(use_true_random=True))
def test_the_order_does_not_matter(name, generator):
    shuffled = sheet(name)
    for key in ("runs", "circumferences", "bottle_drainage", "bell_drainage"):
        generator.shuffle(shuffled.get(key, []))
    assert_same(shuffled, sheet(name))


@pytest.mark.parametrize(
    ("conditions", "temperature", "pressure"),
    [("inch-pound", "60 °F", "14.73 psia"), ("si", "288.15 K", "101.325 kPa")],
)
@pytest.mark.parametrize(("moisture", "humidity"), [("dry", "0 %"), ("saturated", "100 %")])
def test_gas_at_standard_conditions_keeps_its_volume(
    conditions, temperature, pressure, moisture, humidity
):
    run = {"volume": "3 m³", "temperature": temperature, "pressure": pressure, "humidity": humidity}
    changes = {"standard_conditions": conditions, "moisture": moisture, "runs": [run]}
    total = calculate(sheet("standard-volume-si", changes))["results"]["standard_volume"]
    assert total["value"] == pytest.approx(3, rel=1e-12)
