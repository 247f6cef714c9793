"""One change to a sound example for each finding, past the limit that the manual gives."""

import pytest

from apps.calculations.engine import calculate
from apps.records.examples import load_example

from .weighing.sheets import changed

FLASK, NECKED = "glassware/sop14-as-printed", "defensible/flask-neck-diameter"
DIRECT, TANKS = "provers/direct-weighing", "provers/preweighed-water"
PLATE, SCALE = "defensible/reading-as-volume", "provers/scale-calibration"
PIPETTE = "pipettes/three-volumes"
RACK, VAPOR = "field/loading-rack", "meters/open-run-is-not-judged"
DISPENSER, CLINGAGE = "field/dispenser-complete", "field/clingage-kerosene"


def in_both_runs(key, value):
    return {f"runs.{run}.{key}": value for run in (0, 1)}


VESSELS = [
    ("unusual-tolerance", FLASK, {"instrument.tolerance": "0.5 L"}, "Did you mean 0.5 mL?"),
    ("unusual-tolerance", PLATE, {"instrument.tolerance": "4.6 gal"}, "Did you mean 4.6 in³?"),
    ("unusual-uncertainty", FLASK, {"uncertainty.process.sd": "0.042 L"}, "U is 84 mL"),
    ("unusual-uncertainty", FLASK, {"weights.0.expanded_uncertainty": "2 g"}, "its unit"),
    ("unusual-neck", NECKED, {"instrument.neck_diameter": "13 cm"}, "Did you mean 13 mm?"),
    ("unusual-neck", NECKED, {"instrument.neck_diameter": "1.3 mm"}, "1.3 cm"),
    ("far-beyond-tolerance", FLASK, {"instrument.tolerance": "0.2 mL"}, "3.5 times"),
    ("far-from-nominal", FLASK, {"instrument.nominal_volume": "1980 mL"}, "20.7 mL"),
    ("runs-far-apart", FLASK, {"runs.0.filled": "2648.447 g", "runs.1.empty": "666.351 g"}, ""),
    ("unusual-density", FLASK, {"weights.0.density": "9.75 g/cm³"}, "7.95 g/cm³"),
    ("unusual-reference", FLASK, {"instrument.reference_temperature": "20 °F"}, "20 °C?"),
    ("linear-coefficient", FLASK, {"instrument.expansion": "3.3 ppm/°C"}, "9.9 ppm/°C?"),
    ("unusual-pressure", FLASK, {"air.0.pressure": "747.6 hPa"}, "747.6 mmHg?"),
    ("room-readings-disagree", FLASK, {"air.1.pressure": "784.0 mmHg"}, "748.0 mmHg"),
    ("unusual-division", DIRECT, {"instrument.division": "0.4 mL"}, "one division"),
    ("unusual-film", DIRECT, {"runs.0.drained": "46.405 kg"}, "keeps 340 mL"),
    ("scale-marking-unknown", PLATE, in_both_runs("scale_reading", 4), "Did you mean 4 in³"),
    ("slow-filling", TANKS, {"runs.0.filling_time": "3.5 h"}, "allows 3 h"),
    ("point-off-the-line", SCALE, {"points.1.reading": "90.090 kg"}, "off the curve"),
]
PIPETTES = [
    ("series-repeated", PIPETTE, {"series.1.set_volume": "1000 µL"}, "twice"),
    ("above-nominal", PIPETTE, {"instrument.nominal_volume": "900 µL"}, "900 µL"),
    ("water-read-once", PIPETTE, {"water_temperature": ["21.0 °C"]}, "before and after"),
]
METERS = [
    ("ticket-mismatch", RACK, {"runs.0.ticket_gross": "1554.5 gal"}, "1545.5 gal"),
    ("compensator-error", RACK, {"runs.0.net": "1545.0 gal"}, "compensator is out"),
    ("shell-pressure", RACK, {"runs.0.prover_pressure": "5 psi"}, "not corrected"),
    ("unusual-line-pressure", VAPOR, {"runs.0.meter_pressure": "275 psi"}, "275 kPa?"),
    ("odd-reading", RACK, {"runs.0.prover_temperature": "27.0 °F"}, "72.0 °F?"),
    ("not-repeatable", RACK, {"runs.0.scale_reading": 21.4}, "Did you mean -21.4?"),
    ("likely-slip", DISPENSER, {"runs.0.scale_reading": -5}, "Did you mean -0.5?"),
    ("open-prover", VAPOR, in_both_runs("vapor_return", False), "Make one with it"),
    ("blends-not-covered", DISPENSER, {"blended": True}, "highest grade"),
    ("repeats-disagree", DISPENSER, {"runs.0.scale_reading": -7.4}, "make a third"),
    ("far-outside-tolerance", DISPENSER, {"runs.2.scale_reading": -28}, "4.0 times"),
    ("rates-disagree", DISPENSER, {"runs.2.scale_reading": 18}, "repeat the run"),
    ("implausible-film", CLINGAGE, {"runs.0.wet_mass": "4822.1 g"}, "film"),
    ("mixed-units", "field/nbsir-77-1214-clingage", {"runs.0.trim": "0.03 kg"}, "0.03 lb?"),
    ("gauge-or-absolute", "gas/standard-volume-si", {"runs.0.pressure": "20 psi"}, "psia"),
    ("beyond-capacity", "gas/float-meter", {"instrument.rated_capacity": "5 L/min"}, "5 L/min"),
    ("off-the-curve", "gas/capillary-meter", {"runs.1.duration": "251.0 s"}, "from the curve"),
]


def messages(code, name, changes=None):
    findings = calculate(changed(load_example(name)["sheet"], changes))["findings"]
    return [found["message"] for found in findings if found["code"] == code]


@pytest.mark.parametrize(("code", "name", "changes", "words"), [*VESSELS, *PIPETTES, *METERS])
def test_the_change_is_questioned_and_the_sound_sheet_is_not(code, name, changes, words):
    assert messages(code, name) == []
    assert any(words in message for message in messages(code, name, changes))


@pytest.mark.parametrize(
    ("code", "name", "changes"),
    [
        ("unusual-tolerance", FLASK, {"instrument.tolerance": "20 mL"}),  # a cylinder's
        ("unusual-tolerance", PLATE, {"instrument.tolerance": "0.5 %"}),
        ("unusual-neck", NECKED, {"instrument.neck_diameter": "6 mm"}),  # a pipet's
        ("unusual-neck", NECKED, {"instrument.neck_diameter": "29 mm"}),  # a cylinder's
        ("slow-filling", TANKS, {"runs.0.filling_time": "3 h"}),
        ("ticket-mismatch", RACK, {"runs.0.ticket_gross": "1545 gal"}),  # a printer cuts off
    ],
)
def test_what_is_rare_and_right_is_let_pass(code, name, changes):
    assert messages(code, name, changes) == []
