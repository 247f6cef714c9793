import copy
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.calculations.engine import calculate
from apps.calculations.physics.water import tanaka
from apps.calculations.uncertainty.monte_carlo import confirm_intervals
from tests.calculations.findings import OF_AN_EXAMPLE

from .transfers import VOLUME_UNITS, example, findings, litres, refusals, rewritten

BOTH_WAYS = ["transfer-two-standards", "reverse-transfer"]
TIMES = {"emptying_time": "45 s", "drain_time": "30 s"}


def at_60(*readings, basis="deliver", **instrument):
    """A 5 gal measure filled from a 5 gal slicker plate at 60 °F: it holds 1155 in³ − reading."""
    sheet = example("nbsir-77-1214-warmer-water") | TIMES
    sheet["instrument"] |= {"basis": basis, "nominal_volume": "1155 in³"} | instrument
    sheet["runs"] = [
        {"fills": [{"water_temperature": "60 °F"}], "water_temperature": "60 °F"}
        | (reading if isinstance(reading, dict) else {"scale_reading": reading})
        for reading in readings
    ]
    return sheet


def result(sheet, key="volume"):
    return calculate(sheet)["results"][key]


@settings(max_examples=30)
@given(
    st.lists(st.tuples(st.floats(5, 35), st.floats(-20, 20)), min_size=1, max_size=6),
    st.floats(5, 35),
    st.floats(0.998, 1.002),
)
def test_a_simulated_transfer_gives_back_its_volume(fills, t, size):
    """Steel vessels are swelled by their linear coefficients, and the water is weighed across."""

    def swelling(linear, warming):
        return (1 + linear * warming) ** 3

    true = 20 * len(fills) * size
    water = sum(tanaka(t_s) * (20 + n * 0.01) * swelling(16e-6, t_s - 20) for t_s, n in fills)
    reading = (water / tanaka(t) / swelling(11e-6, t - 15) - true) / 0.02
    standard = {"id": "S", "volume": "20 L", "division": "10 mL", "expanded_uncertainty": "2 mL"}
    sheet = at_60(
        {
            "fills": [{"water_temperature": f"{a:.10f} °C", "scale_reading": n} for a, n in fills],
            "water_temperature": f"{t:.10f} °C",
            "scale_reading": reading,
        },
        nominal_volume=f"{20 * len(fills)} L",
        division="20 mL",
        expansion="33 ppm/°C",
        reference_temperature="15 °C",
    )
    sheet["formulas"] = {}
    sheet["standards"][0] |= standard | {"expansion": "48 ppm/°C", "reference_temperature": "20 °C"}
    assert result(sheet)["value"] == pytest.approx(true, rel=4e-7)


@pytest.mark.parametrize("unit", VOLUME_UNITS)
@pytest.mark.parametrize("name", [*BOTH_WAYS, "nbsir-73-287-transfer"])
def test_a_change_of_units_changes_no_result(name, unit):
    sheet = example(name)
    other = rewritten(sheet, unit)
    before, after = result(sheet), result(other)
    assert after["unit"] == unit
    for key in ("value", "expanded_uncertainty"):
        assert litres(after[key], unit) == pytest.approx(litres(before[key], "gal"), rel=1e-8)
    assert findings(other).keys() == findings(sheet).keys()


@settings(max_examples=12)
@given(st.sampled_from(BOTH_WAYS), st.randoms(use_true_random=True), st.booleans())
def test_the_order_of_runs_fills_and_standards_changes_no_result(name, generator, has_dry_run):
    sheet = example(name)
    if has_dry_run and "standards" in sheet:
        sheet["runs"][0] |= {"dry": True}
    other = copy.deepcopy(sheet)
    for rows in (other["runs"], other.get("standards", [])):
        generator.shuffle(rows)
    for run in other["runs"]:
        generator.shuffle(run.get("fills", []))
    before, after = calculate(sheet)["results"], calculate(other)["results"]
    assert before.keys() == after.keys()
    for key, shown in before.items():
        for part in shown.keys() & {"value", "expanded_uncertainty", "dof"}:
            assert after[key][part] == pytest.approx(shown[part], rel=1e-8)


@pytest.mark.parametrize("name", ["twenty-fills-one-standard", "reverse-transfer"])
def test_monte_carlo_confirms_the_interval(name):
    sheet = example(name)
    sheet["uncertainty"] = {"water_temperature": "0.05 °C", "expansion": "0.000001 /°C"}
    for standard in sheet.get("standards") or [sheet["standard"]]:
        del standard["dof"]
    (check,) = confirm_intervals(sheet)
    assert check.confirmed
    assert check.monte_carlo[1] - check.monte_carlo[0] > 0.008


def test_a_scale_set_as_the_sheet_says_reads_true():
    found = at_60(-1.3, -1.1)
    assert result(found)["value"] == pytest.approx(1156.2)
    message = findings(found)["scale-setting"]["message"]
    assert "down by 1.20 divisions" in message
    assert "run 2 reads +0.10 instead of −1.10" in message
    assert "uncertainty" not in message
    left = at_60(-0.1, 0.1)
    assert result(left, "error")["value"] == pytest.approx(0, abs=1e-9)
    assert findings(left) == {}
    message = findings(at_60(0.3, 0.3))["scale-setting"]["message"]
    assert "up by 0.30" in message
    assert "less than the uncertainty" in message


def test_runs_may_span_half_a_division_and_no_more():
    assert "runs-disagree" not in findings(at_60(0.1, 0.6))
    assert "runs-disagree" in findings(at_60(0.1, 0.61))
    assert findings(at_60(0.1, 0.1, {"scale_reading": 40, "excluded": "Spilt"})) == {}


def test_an_outlier_is_flagged_and_still_counts():
    sheet = at_60({"scale_reading": -0.9, "dry": True}, 0, 0, 0.4, 0, 0)
    assert findings(sheet)["outlier"]["field"] == "runs.3"
    assert result(sheet)["value"] == pytest.approx(1154.92)


@pytest.mark.parametrize(("repeatability", "share"), [("run", 1), ("mean", 1 / math.sqrt(3))])
def test_a_dry_first_run_gives_the_contained_volume(repeatability, share):
    sheet = at_60({"scale_reading": -0.9, "dry": True}, 0.1, -0.1, 0.0)
    sheet["uncertainty"] = {"repeatability": repeatability}
    outcome = calculate(sheet)
    results = outcome["results"]
    assert results["volume"]["value"] == pytest.approx(1155)
    assert results["contained"]["value"] == pytest.approx(1155.9)
    assert results["retained"]["value"] == pytest.approx(0.9)
    type_b = math.hypot(0.25, 0.00025 * 231)
    assert results["contained"]["standard_uncertainty"] == pytest.approx(math.hypot(type_b, 0.1))
    assert results["volume"]["standard_uncertainty"] == pytest.approx(
        math.hypot(type_b, 0.1 * share)
    )
    assert {found["code"] for found in outcome["findings"]} <= OF_AN_EXAMPLE
    assert outcome["certificate"]["basis"] == "deliver"


def test_an_item_to_contain_counts_its_dry_runs():
    assert "contained" in result(at_60(0.0, 0.2, basis="contain"))["label"]
    dry, wet = {"scale_reading": -1, "dry": True}, {"scale_reading": 0, "dry": False}
    sheet = at_60(dry, wet, wet, basis="contain")
    assert result(sheet)["value"] == pytest.approx(1156)
    assert result(sheet, "delivered")["value"] == pytest.approx(1155)
    assert list(refusals(at_60(dry, 0, basis="contain"))) == ["runs.1.dry"]
    assert list(refusals(at_60(wet, wet, basis="contain"))) == ["runs"]
    assert "too-few-runs" in findings(at_60(dry, wet))
    assert "contained-below-delivered" in findings(at_60(dry | {"scale_reading": 1}, wet, wet))


def test_a_slicker_plate_item_is_refused_with_the_reason():
    sheet = at_60(0, 0)
    del sheet["instrument"]["division"]
    assert "shears off" in refusals(sheet)["instrument.division"].cause


def test_a_reverse_transfer_cannot_give_a_contained_volume_or_fill_a_slicker_plate():
    sheet = example("reverse-transfer")
    to_contain = sheet | {"instrument": sheet["instrument"] | {"basis": "contain"}}
    assert list(refusals(to_contain)) == ["instrument.basis"]
    del sheet["standard"]["division"]
    assert list(refusals(sheet)) == ["standard.division"]


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [(BOTH_WAYS[0], "deliver", "contain"), (BOTH_WAYS[1], "contain", "deliver")],
)
def test_a_standards_basis_has_to_fit_its_use(name, right, wrong):
    sheet = example(name)
    standard = sheet.get("standard") or sheet["standards"][1]
    standard["basis"] = right
    assert "standard-basis" not in findings(sheet)
    standard["basis"] = wrong
    assert findings(sheet)["standard-basis"]["severity"] == "error"


def test_each_fill_needs_a_known_standard_and_its_reading():
    sheet = example("transfer-two-standards")
    fills = sheet["runs"][1]["fills"]
    del fills[2]["scale_reading"]
    assert refusals(sheet)["runs.1.fills.2.scale_reading"].blank
    fills[0]["standard"], fills[1]["standard"] = "C", ""
    sheet["standards"].append(sheet["standards"][0])
    assert {"runs.1.fills.0.standard", "runs.1.fills.1.standard", "standards.2.id"} <= set(
        refusals(sheet)
    )
    slicker = at_60(0, 0)
    slicker["runs"][0]["fills"][0]["scale_reading"] = 2
    assert list(refusals(slicker)) == ["runs.0.fills.0.scale_reading"]


def test_a_forgotten_fill_and_an_idle_standard_are_pointed_out():
    sheet = example("twenty-fills-one-standard")
    sheet["runs"][1]["fills"].pop()
    sheet["standards"].append(sheet["standards"][0] | {"id": "Spare"})
    found = findings(sheet)
    assert "19 × S5; 20 × S5" in found["fills-differ"]["message"]
    assert found["implausible-volume"]["field"] == "runs.1"
    assert found["standard-unused"]["field"] == "standards.1.id"


def test_the_standards_may_have_their_own_thermometer():
    sheet = example("nbsir-77-1214-warmer-water")
    assert result(sheet)["value"] > 5.001
    sheet["standard_temperature_correction"] = "2 °F"
    sheet["uncertainty"] = {"water_temperature": "0.01 °C", "standard_water_temperature": "0.3 °C"}
    outcome = calculate(sheet)
    assert outcome["results"]["volume"]["value"] == pytest.approx(5, abs=1e-12)
    terms = {term["name"]: term["standard_uncertainty"] for term in outcome["budget"][0]["terms"]}
    assert terms["Water temperature, standard U"] == pytest.approx(0.3)
    assert terms["Water temperature"] == pytest.approx(0.01)


def test_stated_densities_give_the_printed_correction_of_nbsir_77_1214():
    sheet = example("nbsir-77-1214-warmer-water")
    for run in sheet["runs"]:
        run["water_density"] = "0.99721 g/cm³"
    assert "stated-density" in findings(sheet)
    for run in sheet["runs"]:
        run["fills"][0]["water_density"] = "0.99747 g/cm³"
    assert "stated-density" not in findings(sheet)
    assert result(sheet, "scale_correction")["value"] == pytest.approx(0.2583, abs=0.0003)
    assert "stated-density" in findings(at_60(0, 0) | {"water_density": "0.999 g/cm³"})


def test_a_delivered_volume_is_reported_with_both_of_its_times():
    conditions = {c["label"]: c["text"] for c in calculate(at_60(0, 0))["conditions"]}
    assert conditions["Emptying time"] == "45 s"
    assert conditions["Drain time after the main flow"] == "30 s"
    untimed = {"emptying_time": ""}
    assert findings(at_60(0, 0) | untimed)["no-emptying-time"]["field"] == "emptying_time"
    assert findings(at_60(0, 0, basis="contain") | untimed) == {}


def test_us_and_imperial_gallons_stand_apart():
    also = result(at_60(0, 0) | {"report_units": ["US gal", "imperial gallons", "L"]})["also"]
    assert [(shown["text"], shown["unit"]) for shown in also] == [
        ("5.0000", "gal"),
        ("4.1634", "imp gal"),
        ("18.9271", "L"),
    ]
