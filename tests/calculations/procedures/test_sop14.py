import copy
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.physics.air import AIR_FORMULAS
from apps.calculations.physics.water import WATER_FORMULAS
from apps.calculations.uncertainty.monte_carlo import confirm_intervals
from apps.records.examples import load_example
from tests.calculations.findings import findings_on_readings


@pytest.fixture
def sheet():
    return load_example("glassware/sop14-as-printed")["sheet"]


def volume(sheet):
    return calculate(sheet)["results"]["volume"]


def codes(sheet):
    return [finding["code"] for finding in findings_on_readings(sheet)]


def refused(sheet):
    with pytest.raises(SheetError) as error:
        calculate(sheet)
    return [problem.field for problem in error.value.problems]


@given(st.floats(0, 40))
def test_the_water_formulas_agree_within_10_ppm(t):
    densities = [formula.density(t) for formula in WATER_FORMULAS.values()]
    assert max(densities) - min(densities) < 0.01


@given(st.floats(18, 27), st.floats(80e3, 105e3), st.floats(0.2, 0.7))
def test_the_air_formulas_agree_within_a_thousandth(t, p, h):
    densities = [formula.density(t, p, h) for formula in AIR_FORMULAS.values()]
    assert max(densities) / min(densities) < 1.001


@given(st.floats(5, 20000), st.floats(5, 35), st.floats(0.9995, 1.0005))
def test_a_simulated_weighing_gives_back_its_volume(true_ml, t, gain):
    """The readings are made from forces on the pan, not from the equation under test."""
    air, water = 0.0012, 0.998
    held = true_ml * (1 + 25e-6 * (t - 20))
    empty = 600 - air * 600 / 2.5
    filled = empty + held * water - held * air
    standard = 2000.000123 - air * 2000.000123 / 7.95
    sheet = load_example("glassware/sop14-as-printed")["sheet"]
    readings = {"zero": 0, "standard": standard, "empty": empty, "filled": filled}
    run = {name: f"{gain * force:.9f} g" for name, force in readings.items()}
    sheet |= {"air_density": "1.2 kg/m³", "water_density": "998 kg/m³"}
    sheet["runs"] = [run | {"water_temperature": f"{t:.9f} °C"}]
    # SOP 14 takes 1 − x for 1/(1 + x), which differs by x².
    assert volume(sheet)["value"] == pytest.approx(true_ml, rel=2e-7)


def test_all_errors_come_at_once(sheet):
    sheet["runs"][0] |= {"filled": "1 g", "standard": "0 g"}
    sheet["runs"][1] |= {"empty": "", "water_temperature": "73 °C"}
    sheet["colour"] = ""
    expected = {"runs.0.filled", "runs.0.standard", "runs.1.empty", "runs.1.water_temperature"}
    assert set(refused(sheet)) == expected | {"colour"}


def test_no_room_is_never_replaced_by_a_default(sheet):
    del sheet["air"], sheet["air_density"]
    assert refused(sheet) == ["air"]


def test_corrections_act_as_changed_readings_do(sheet):
    del sheet["air_density"]
    moved = copy.deepcopy(sheet)
    moved["air"] = [{"temperature": "22.0 °C", "pressure": "749.8 mmHg", "humidity": "50 %"}]
    moved["runs"][0]["water_temperature"], moved["runs"][1]["water_temperature"] = (
        "22.9 °C",
        "22.7 °C",
    )
    sheet["air_corrections"] = {"temperature": "-0.9 °F", "pressure": "2 mmHg", "humidity": "5 %"}
    sheet["water_temperature_correction"] = "0.18 °F"
    assert volume(sheet)["value"] == pytest.approx(volume(moved)["value"], rel=1e-12)


def test_a_runs_own_density_wins_and_the_report_says_so(sheet):
    sheet["water_density"], sheet["runs"][1]["water_density"] = "997 kg/m³", "998 kg/m³"
    outcome = calculate(sheet)
    assert [run["water_density"]["value"] for run in outcome["runs"]] == [997, 998]
    assert (
        "The density of water is a stated value, not one from a formula." in outcome["statements"]
    )


def test_the_weights_of_one_load_add_linearly(sheet):
    half = sheet["weights"][0] | {"nominal": "1 kg", "correction": "0 g"}
    sheet |= {"weights": [half | {"id": "1"}, half | {"id": "2"}], "uncertainty": {}}
    sheet["runs"][1] = sheet["runs"][0]
    assert volume(sheet)["standard_uncertainty"] == pytest.approx(0.002 * 2000.75 / 2000, rel=1e-5)
    sheet["weights"][1]["id"] = "1"
    assert refused(sheet) == ["weights.1.id"]


@pytest.mark.parametrize(("choice", "divisor"), [("run", 1), ("mean", math.sqrt(2))])
def test_repeatability_of_the_printed_runs(sheet, choice, divisor):
    sheet["uncertainty"] = {"repeatability": choice}
    spread = (2000.750244 - 2000.667209) / math.sqrt(2)
    assert volume(sheet)["standard_uncertainty"] == pytest.approx(
        math.hypot(spread / divisor, 0.001), rel=1e-3
    )
    assert volume(sheet)["k"] == pytest.approx(12.706, abs=0.001)


@pytest.mark.parametrize(
    ("times", "found"), [((), True), (("9:00", "10:00"), True), (("9:00", "11:00"), False)]
)
def test_the_room_may_change_by_one_degree_an_hour(sheet, times, found):
    sheet["air"][0]["temperature"] = "20.6 °C"
    for reading, time in zip(sheet["air"], times, strict=False):
        reading["time"] = time
    assert ("environment" in codes(sheet)) is found


def test_an_excluded_run_raises_no_finding_and_not_all_can_be_excluded(sheet):
    spoilt = sheet["runs"][0] | {"water_temperature_after": "25 °C", "excluded": "Warmed"}
    sheet["runs"].append(spoilt)
    assert codes(sheet) == []
    assert refused(sheet | {"runs": [spoilt]}) == ["runs"]


def test_a_wrong_weight_on_the_sheet_is_found(sheet):
    sheet["weights"][0]["nominal"] = "2.01 kg"
    assert "standard-reading" in codes(sheet)


@pytest.mark.parametrize(
    ("tolerance", "rule", "verdict"),
    [
        ("0.60 mL", "simple", "fail"),
        ("0.75 mL", "simple", "pass"),
        ("0.75 mL", "guard-band", "fail"),
        ("0.04 %", "guard-band", "pass"),
        ("0.75 mL", "ilac-g8", "conditional pass"),
        ("0.65 mL", "ilac-g8", "conditional fail"),
        ("0.60 mL", "ilac-g8", "fail"),
    ],
)
def test_conformity_of_an_error_of_0_709_with_u_of_0_084(sheet, tolerance, rule, verdict):
    sheet["instrument"]["tolerance"] = tolerance
    assert calculate(sheet | {"decision_rule": rule})["verdict"] == verdict


def test_us_and_imperial_gallons_stand_side_by_side(sheet):
    also = volume(sheet | {"report_units": ["gal", "imperial gallons"]})["also"]
    assert [shown["reported"] for shown in also] == [
        "0.528531 gal ± 0.000022 gal",
        "0.440094 imp gal ± 0.000018 imp gal",
    ]


def test_monte_carlo_confirms_a_normal_budget_and_not_a_heavy_tailed_one(sheet):
    [check] = confirm_intervals(sheet)
    assert check.confirmed
    assert check.monte_carlo == pytest.approx((2000.7087 - 0.0828, 2000.7087 + 0.0828), abs=0.001)
    assert confirm_intervals(sheet) == [check]
    assert not confirm_intervals(load_example("glassware/two-point")["sheet"])[0].confirmed
