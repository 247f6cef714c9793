"""Wrong entries that give a believable result, in each of the methods that could meet them."""

import copy

import pytest

from apps.calculations.engine import calculate
from apps.records.examples import load_example

from .sheets import changed, codes, conditions, example, refused, results

FLASK, BURET = "glassware/sop14-current-formulas", "glassware/buret"
DIRECT, TANKS = "provers/direct-weighing", "provers/preweighed-water"
SUBSTITUTION, WEIGHT = "provers/nbsir-73-287-from-readings", "provers/weight-calibration"
FILLING, EMPTYING = "provers/transfer-two-standards", "provers/reverse-transfer"


def sheet_of(name, changes=None):
    return changed(load_example(name)["sheet"], changes)


def fields_with(code, sheet):
    return [found["field"] for found in calculate(sheet)["findings"] if found["code"] == code]


def room(temperature, time=None):
    return [{"temperature": temperature, "pressure": "99.7 kPa", "humidity": "45 %", "time": time}]


@pytest.mark.parametrize(
    ("name", "path", "slip", "code", "field"),
    [
        (FLASK, "runs.0.filled", "2684.747 g", "scatter-beyond-process", "runs"),
        (FLASK, "runs.0.water_temperature", "28.2 °C", "water-unsettled", None),
        (SUBSTITUTION, "runs.0.water_temperature", "2.4835 °C", "water-unsettled", None),
        (TANKS, "runs.2.water_temperature", "12.80 °C", "water-unsettled", None),
        (FILLING, "runs.1.fills.4.water_temperature", "13.89 °C", "temperatures-differ", None),
        (EMPTYING, "runs.0.standard_water_temperature", "14.9 °C", "temperatures-differ", None),
        (FLASK, "runs.1.water_density", "0.996734 g/cm³", "density-disagrees", None),
        (SUBSTITUTION, "runs.0.full.water_density", "0.997904 g/cm³", "density-disagrees", None),
        (FILLING, "runs.0.fills.1.water_density", "0.9958 g/cm³", "density-disagrees", None),
        (DIRECT, "air_density", "1.2 kg/m³", "density-disagrees", None),
        (DIRECT, "scale_fit.c", "-0.00000004 /g", "implausible-fit", "scale_fit"),
        (DIRECT, "instrument.division", "0.4 mL", "implausible-volume", None),
        (WEIGHT, "weights.0.correction", "-17.511 g", "large-correction", None),
    ],
)
def test_a_slip_is_pointed_out_where_it_stands(name, path, slip, code, field):
    assert fields_with(code, sheet_of(name)) == []
    assert fields_with(code, sheet_of(name, {path: slip})) == [field or path]


@pytest.mark.parametrize(("sd", "is_flagged"), [(0.0359, False), (0.0357, True)])
def test_two_runs_may_differ_by_what_the_f_table_allows(sd, is_flagged):
    """The runs are 0.1606 mL apart, so s = 0.1136 mL = 0.0358 mL × √10.04, and that is F(1, 10)."""
    sheet = sheet_of("glassware/sop14-as-printed", {"runs.0.filled": "2648.8243 g"})
    sheet["uncertainty"]["process"] = {"sd": f"{sd} mL", "dof": 10}
    assert ("scatter-beyond-process" in codes(sheet)) is is_flagged


@pytest.mark.parametrize("name", [BURET, DIRECT, TANKS, FILLING, EMPTYING, WEIGHT])
def test_every_method_holds_its_runs_against_the_process(name):
    sheet = sheet_of(name)
    for number, expected in (("0.0001", True), ("500", False)):
        process = {"sd": f"{number} {'g' if name == WEIGHT else 'mL'}", "dof": 30}
        found = codes(sheet | {"uncertainty": {"process": process}})
        assert ("scatter-beyond-process" in found) is expected


def test_chauvenet_flags_one_of_five_fillings_of_a_flask():
    sheet = sheet_of(FLASK)
    fillings = ("2648.747", "2648.750", "2648.947", "2648.741", "2648.752")
    sheet["runs"] = [sheet["runs"][0] | {"filled": f"{mass} g"} for mass in fillings]
    assert fields_with("outlier", sheet) == ["runs.2.filled"]


@pytest.mark.parametrize("name", [FLASK, "provers/cubic-foot-bottle"])
def test_a_blank_scale_reading_beside_an_entered_one_is_not_zero(name):
    on_the_mark = sheet_of(name, {"instrument.division": "1 mL"})
    assert results(on_the_mark)["volume"]["value"] == results(sheet_of(name))["volume"]["value"]
    assert refused(changed(on_the_mark, {"runs.0.scale_reading": 1.5})) == ["runs.1.scale_reading"]


@pytest.mark.parametrize("name", [FLASK, DIRECT, TANKS, SUBSTITUTION, FILLING, EMPTYING])
def test_an_excluded_run_leaves_no_trace_on_the_report(name):
    sheet = sheet_of(name)
    before = calculate(sheet)
    spoilt = {"water_temperature": "31 °C", "water_density": "0.9990 g/cm³", "air": room("35 °C")}
    sheet["runs"].insert(0, copy.deepcopy(sheet["runs"][0]) | spoilt | {"excluded": "Sunlight"})
    after = calculate(sheet)
    assert conditions(sheet) == {line["label"]: line["text"] for line in before["conditions"]}
    assert after["statements"] == before["statements"]
    assert codes(sheet) == {found["code"] for found in before["findings"]}


@pytest.mark.parametrize("name", [FLASK, DIRECT, TANKS, WEIGHT])
def test_a_runs_corrections_do_not_drop_the_sheets_in_silence(name):
    changes = {
        "air_corrections": {"pressure": "3 hPa"},
        "runs.1.air_corrections": {"humidity": "2 %"},
    }
    found = fields_with("correction-not-applied", sheet_of(name, changes))
    assert found == ["runs.1.air_corrections.pressure"]


def test_the_room_is_followed_from_one_run_to_the_next():
    def warming(first, second):
        rooms = {"runs.0.air": room("20.5 °C", first), "runs.1.air": room("22 °C", second)}
        return fields_with("environment", sheet_of(FLASK, rooms))

    assert warming("09:00", "10:00") == ["runs.1.air.0.temperature"]
    assert warming("09:00", "10:30") == []
    assert warming(None, None) == []


def test_weights_of_one_set_may_go_by_its_id():
    sheet = example("weight-calibration", {"weights.2.id": "20a"})
    assert results(sheet)["mass"]["value"] == pytest.approx(45.006019208, abs=5e-7)
    assert refused(changed(sheet, {"weights.1.id": "20a"})) == ["weights.1.id"]


def test_a_wrong_weight_does_not_hide_the_other_errors():
    sheet = sheet_of(FLASK, {"weights.0.correction": "123 g", "runs.0.mark": "2000 mL"})
    assert refused(sheet) == ["weights.0.correction", "runs.1.mark"]


@pytest.mark.parametrize(("tolerance", "verdict"), [("5.5 g", "pass"), ("5.0 g", "fail")])
def test_a_weight_is_judged_on_its_conventional_mass(tolerance, verdict):
    # Its true mass is 6.02 g over. At 7.2 g/cm³, its conventional mass is 0.75 g less than that.
    found = calculate(sheet_of(WEIGHT, {"instrument.tolerance": tolerance}))
    assert found["verdict"] == verdict
