import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import linregress

from apps.calculations.engine import calculate
from apps.calculations.uncertainty.monte_carlo import confirm_intervals

from .transfers import VOLUME_UNITS, example, findings, litres, refusals, rewritten

READINGS = [-10.5, -6.4, -2.2, 2.2, 6.2, 10.3]


@pytest.fixture
def sheet():
    return example("nbsir-73-287-neck")


def results(sheet):
    return calculate(sheet)["results"]


def weighed(division_ml, readings):
    """A neck of `division_ml`, whose water weighs 0.997 g a millilitre in air."""
    weights = [f"{30_000 + reading * division_ml * 0.997:.9f} g" for reading in readings]
    return {
        "format": 1,
        "procedure": "neck-scale",
        "instrument": {"division": "10 mL"},
        "water_temperature": "20 °C",
        "water_density": "0.9982 g/cm³",
        "air_density": "1.2 kg/m³",
        "initial_weight": weights[0],
        "initial_reading": readings[0],
        "steps": [
            {"weight": weight, "scale_reading": reading}
            for weight, reading in zip(weights[1:], readings[1:], strict=True)
        ],
    }


@settings(max_examples=25)
@given(st.floats(5, 20), st.lists(st.integers(-200, 200), min_size=2, max_size=8, unique=True))
def test_a_simulated_weighing_gives_back_its_division(division, readings):
    found = results(weighed(division, sorted(readings)))
    assert found["division"]["value"] == pytest.approx(division, rel=1e-8)
    assert found["division_fitted"]["value"] == pytest.approx(division, rel=1e-8)


def test_a_weighed_division_is_referred_to_the_reference_temperature():
    sheet = weighed(10, [-40, 0, 40])
    sheet["instrument"] |= {"expansion": "0.00005 /°C", "reference_temperature": "10 °C"}
    assert results(sheet)["division"]["value"] == pytest.approx(9.995)


def test_a_weighed_division_follows_the_scales_fit():
    """The curve's slope at the middle reading, 30 kg, is B + 2 C × 30 kg = 0.99985 + 0.0006."""
    sheet = weighed(10, [-40, 0, 40]) | {"scale_fit": {"a": "7 g", "b": 0.99985, "c": "1e-5 /kg"}}
    assert results(sheet)["division"]["value"] == pytest.approx(10.0045, rel=1e-9)
    unweighed = example("neck-spheres") | {"scale_fit": sheet["scale_fit"]}
    assert list(refusals(unweighed)) == ["scale_fit"]


def test_the_budgets_agree_with_a_calculation_by_hand(sheet):
    sheet["standard"] = {"volume": "4.19 in³", "expanded_uncertainty": "0.04 in³", "k": 2}
    line = linregress(READINGS, [4.19 * level for level in range(6)])
    spread = math.sqrt(sum(r * r for r in READINGS) - sum(READINGS) ** 2 / 6)
    one_level = math.hypot(0.25, line.stderr * spread)
    found = results(sheet)
    assert found["division"]["standard_uncertainty"] == pytest.approx(
        math.hypot(math.sqrt(2) * one_level, 5 * 0.02) / 20.8
    )
    assert found["division_fitted"]["standard_uncertainty"] == pytest.approx(
        math.hypot(one_level / spread, line.slope * 0.02 / 4.19)
    )
    residuals = [4.19 * i - line.intercept - line.slope * r for i, r in enumerate(READINGS)]
    assert [row["residual"]["value"] for row in found["levels"]] == pytest.approx(residuals)
    points, fitted = calculate(sheet)["plots"][0]["series"]
    assert fitted["y"] == pytest.approx([(line.slope - 1) * end for end in (-10.5, 10.3)])
    assert points["y"][0] - fitted["y"][0] == pytest.approx(residuals[0])


def test_a_step_without_a_size_is_one_sphere_of_the_standard():
    sheet = example("neck-spheres") | {"uncertainty": {"meniscus": "0 in³"}}
    sheet["standard"] = {"diameter": "2 in", "expanded_uncertainty": "0.02 in", "k": 2}
    sheet["steps"] = [{"scale_reading": -10.5 + 4 * step} for step in (1, 2, 3)]
    division = results(sheet)["division"]
    assert division["value"] == pytest.approx(math.pi / 3)
    assert division["standard_uncertainty"] == pytest.approx(math.pi / 3 * 3 * 0.01 / 2)


@pytest.mark.parametrize("unit", VOLUME_UNITS)
@pytest.mark.parametrize("name", ["nbsir-73-287-neck", "neck-spheres"])
def test_a_change_of_units_changes_no_result(name, unit):
    before, after = results(example(name)), results(rewritten(example(name), unit))
    for key in ("division", "division_fitted"):
        for part in ("value", "expanded_uncertainty"):
            assert litres(after[key][part], unit) == pytest.approx(litres(before[key][part], "in³"))


def test_monte_carlo_confirms_both_intervals_of_each_method():
    spheres = example("neck-spheres")
    spheres["standard"] = {"expanded_uncertainty": "0.002 in", "k": 2}
    by_weighing = weighed(10.1, READINGS) | {"uncertainty": {"balance": "1 g"}}
    for sheet in (spheres, by_weighing):
        sheet.setdefault("uncertainty", {})["meniscus"] = "0.6 in³"
        assert [check.confirmed for check in confirm_intervals(sheet)] == [True, True]


def test_each_plate_of_a_double_scale_gets_its_own_value(sheet):
    sheet["instrument"]["second_division"] = "20 mL"
    assert "Only the first plate" in calculate(sheet)["statements"][-1]
    sheet["initial_second_reading"] = -8
    assert "steps.4.second_reading" in refusals(sheet)
    for level, step in enumerate(sheet["steps"], 1):
        step["second_reading"] = -8 + 3.4 * level
    outcome = calculate(sheet)
    assert outcome["results"]["second_division"]["value"] == pytest.approx(4.19 * 16.387064 / 3.4)
    assert outcome["results"]["division"]["value"] == pytest.approx(20.95 / 20.8)
    assert "Both plates" in outcome["statements"][-1]
    assert len(outcome["plots"]) == 2
    assert outcome["certificate"] == {"division": "1.007212 in³"}
    del sheet["instrument"]["second_division"]
    assert list(refusals(sheet)) == ["instrument.second_division"]


def test_slips_are_refused_where_they_stand(sheet):
    assert list(refusals(sheet | {"initial_reading": 10.5})) == ["steps.0.scale_reading"]
    scale = {"expanded_uncertainty": "1 g", "k": 2}
    assert list(refusals(sheet | {"standard": scale})) == ["standard.expanded_uncertainty"]
    sheet["steps"][1]["sphere_diameter"] = "2 in"
    del sheet["steps"][3]["added"]
    assert list(refusals(sheet)) == ["steps.1.added", "steps.3.added"]
    lighter = weighed(10, [-40, 0, 40]) | {"initial_weight": "31 kg", "water_temperature": ""}
    assert set(refusals(lighter)) == {"steps.0.weight", "water_temperature"}


def test_doubtful_readings_are_pointed_out(sheet):
    assert findings(sheet) == {}
    assert "implausible-volume" in findings(sheet | {"instrument": {"division": "2 in³"}})
    assert "too-few-runs" in findings(sheet | {"steps": sheet["steps"][:1]})
    flask = {"expanded_uncertainty": "0.1 mL", "k": 2, "basis": "contain"}
    assert "standard-basis" in findings(sheet | {"standard": flask})
    sheet["steps"][2]["scale_reading"] = 3.2
    assert findings(sheet)["uneven-neck"]["field"] == "steps.2.scale_reading"
