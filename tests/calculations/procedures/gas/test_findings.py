"""Each limit is met at the limit, and gives its finding just past it."""

import pytest

from .sheets import outcome, sheet

WET, ASPIRATOR = "d1071-wet-meter-note-10", "d1071-aspirator"
BELL, METER, ROTARY = "d1071-bell-prover", "diaphragm-meter", "rotary-meter"
TIGHT = {"leak_check": {"pressure_change": "0 inH2O", "duration": "5 min"}}
WARM = {"runs.0.prover_temperature": "70 °F", "runs.0.meter_temperature": "70 °F"}
PRESSED = {
    "pressure": "29.9 inHg",
    "runs.0.prover_gauge_pressure": "1.5 inH2O",
    "runs.0.meter_gauge_pressure": "1 inH2O",
}
SLOW = {"slow_transfer": {"indication": "0.0999 ft³", "duration": "11 min"}}
BIG = {"standard": {"correction": "0 %", "capacity": "2 ft³"}}
NO_WELL = {"seal.well_diameter": "0 in"}
ROOM = {"runs.0.room_temperature": "70 °F"}

# code, example, what else it needs, key, a value at the limit, a value past it
LIMITS = [
    ("temperature-difference", WET, {}, "runs.0.bottle_temperature", "71.6 °F", "71.7 °F"),
    ("temperature-difference", WET, {}, "runs.0.meter_temperature", "69.6 °F", "69.5 °F"),
    ("temperature-difference", WET, {}, "runs.0.saturator_temperature", "73.6 °F", "73.7 °F"),
    ("temperature-difference", WET, {}, "water_temperature_correction", "0.6 °F", "0.7 °F"),
    ("temperature-difference", ASPIRATOR, {}, "runs.0.room_temperature", "77.4 °F", "77.3 °F"),
    ("temperature-difference", BELL, ROOM, "runs.4.prover_temperature", "72 °F", "72.1 °F"),
    ("temperature-difference", METER, WARM, "room_temperature", "68 °F", "67.9 °F"),
    ("temperature-difference", "orifice-meter", {}, "room_temperature", "73 °F", "73.1 °F"),
    # 288/36 s is 8 ft³/h, and 288/57.6 s is 5.
    ("test-rate", WET, {"rate_time": "57.6 s"}, "use_rate", "7.142857142 ft³/h", "7.15 ft³/h"),
    ("test-rate", WET, {"rate_time": "36 s"}, "use_rate", "6.153846154 ft³/h", "6.15 ft³/h"),
    ("test-rate", ASPIRATOR, {}, "use_rate", "5.5 ft³/h", "5.6 ft³/h"),
    ("no-test-rate", WET, {"rate_time": "36 s"}, "use_rate", "7 ft³/h", None),
    ("use-aspirator", WET, {}, "use_rate", "8 ft³/h", "8.1 ft³/h"),
    ("too-few-revolutions", WET, {}, "runs.0.transfers", 4, 3),
    ("too-few-revolutions", WET, {}, "instrument.revolution", "0.1 ft³", "0.2 ft³"),
    (
        "adjust-sealing-water",
        WET,
        {"runs.0.meter_temperature": "71.0 °F"},
        "runs.0.end",
        "0.4008 ft³",
        "0.4009 ft³",
    ),
    ("leak", WET, TIGHT, "leak_check.pressure_change", "0 inH2O", "-0.01 inH2O"),
    ("short-leak-check", WET, TIGHT, "leak_check.duration", "300 s", "299 s"),
    ("no-leak-check", METER, {}, "leak_check", TIGHT["leak_check"], None),
    ("no-leak-check", BELL, {}, "leak_check", TIGHT["leak_check"], None),
    ("drum-leak", WET, SLOW, "slow_transfer.indication", "0.0989 ft³", "0.0988 ft³"),
    ("short-leak-check", WET, SLOW, "slow_transfer.duration", "10 min", "9.9 min"),
    ("part-revolution", ASPIRATOR, {}, "instrument.revolution", "0.1 ft³", "0.25 ft³"),
    ("implausible-volume", ASPIRATOR, {}, "runs.0.water", "18.9 lb", "18.6974 kg"),
    ("implausible-volume", BELL, {}, "runs.0.stop", "0.981 ft³", "0.98 ft³"),
    ("implausible-volume", METER, {}, "runs.0.prover", "2.2 ft³", "2.21 ft³"),
    ("implausible-volume", "orifice-meter", {}, "runs.0.inlet_temperature", "90 °F", "71.8 °C"),
    ("environment", "stillman", {}, "runs.3.room_temperature", "71.7 °F", "71.71 °F"),
    ("environment", BELL, ROOM, "runs.16.room_temperature", "74 °F", "74.1 °F"),
    ("adjust-stroke", "stillman", {}, "bottle_volume", "1.0000 ft³", "1.0001 ft³"),
    ("no-drainage", "stillman", {}, "bell_drainage", sheet("stillman")["bell_drainage"], []),
    ("off-the-mark", BELL, {"runs.0.stop": "1.09 ft³"}, "runs.0.begin", "0.1 ft³", "0.11 ft³"),
    ("one-direction", BELL, {"runs.1.excluded": "x"}, "runs.3.excluded", None, "x"),
    ("scale-not-covered", BELL, {}, "instrument.nominal_volume", "5 ft³", "10 ft³"),
    ("sections-disagree", "bell-strapping", {}, "circumferences.0", "94.97 in", "94.98 in"),
    ("too-few-sections", "bell-strapping", {}, "circumferences", ["9 in"] * 3, ["9 in"] * 2),
    ("rates-not-covered", METER, {}, "runs.0.rate", "75 ft³/h", "76 ft³/h"),
    ("rates-not-covered", METER, {}, "runs.1.rate", "200 ft³/h", "199 ft³/h"),
    ("rates-not-covered", ROTARY, {}, "runs.0.rate", "400 ft³/h", "401 ft³/h"),
    ("rates-not-covered", ROTARY, {"runs.3.excluded": "x"}, "use_rate", "2400 ft³/h", None),
    ("repeat-test", METER, {}, "instrument.tolerance", "1.25 %", "1.24 %"),
    ("drops-not-covered", "orifice-meter", {}, "use_pressure_drops", ["4.4 inH2O"], ["4.5 inH2O"]),
    (
        "drops-not-covered",
        "orifice-meter",
        {"use_pressure_drops": ["1 inH2O", "7 inH2O"]},
        "runs.1.pressure_drop",
        "7 inH2O",
        "7.1 inH2O",
    ),
    ("implausible-coefficient", "orifice-meter", {}, "instrument.diameter", "0.3 in", "0.25 mm"),
    ("too-few-points", "capillary-meter", {"runs.0.excluded": "x"}, "runs.1.excluded", None, "x"),
    ("tolerance-not-judged", "capillary-meter", {}, "instrument.tolerance", None, "2 %"),
    ("ideal-gas", "standard-volume-si", {}, "runs.0.pressure", "2 atm", "2.01 atm"),
    ("mixed-conditions", "standard-volume-si", {}, "runs.0.volume", "1 m³", "1 ft³"),
    ("implausible-pressure", ASPIRATOR, {}, "runs.0.bottle_pressure", "1.42 inH2O", "1.43 inH2O"),
    (
        "implausible-pressure",
        "aspirator-curve",
        {},
        "runs.0.bottle_pressure",
        "-0.9 inH2O",
        "0.9 inH2O",
    ),
    ("implausible-pressure", METER, PRESSED, "runs.0.meter_gauge_pressure", "1.5 inH2O", "1 inHg"),
    (
        "implausible-pressure",
        "orifice-meter",
        {},
        "runs.0.inlet_pressure",
        "29.13 inHg",
        "29.12 inHg",
    ),
    ("implausible-rate", "float-meter", {}, "runs.0.indicated_rate", "9 L/min", "10 ft³/h"),
    ("implausible-rate", "capillary-meter", {}, "runs.1.duration", "200 s", "22.23 s"),
    ("implausible-dimension", "bell-strapping", {}, "tape_thickness", "1 mm", "0.2 in"),
    ("implausible-dimension", "bell-strapping", {}, "wall_thickness", "0.3 in", "0.31 in"),
    # The wall displaces 94.36 × 0.05 × 48 = 226.5 in³, and the inside is 706.2 in².
    ("implausible-dimension", "bell-strapping", NO_WELL, "seal.level_rise", "0.48 in", "0.49 in"),
    (
        "air-saturation-range",
        ASPIRATOR,
        {"air_saturated": True},
        "runs.0.bottle_temperature",
        "77 °F",
        "77.1 °F",
    ),
    # Sections 7 to 11
    ("operating-range", "standard-volume-si", {}, "runs.0.temperature", "130 °F", "77.2 °C"),
    ("operating-range", BELL, {}, "prover_gauge_pressure", "10 inH2O", "10.1 inH2O"),
    ("operating-range", BELL, {}, "instrument.nominal_volume", "100 ft³", "101 ft³"),
    (
        "operating-range",
        METER,
        BIG | {"instrument.rated_capacity": "1000 ft³/h"},
        "runs.1.rate",
        "990 ft³/h",
        "991 ft³/h",
    ),
    ("operating-range", WET, {}, "runs.0.meter_temperature", "120 °F", "120.1 °F"),
    ("operating-range", WET, {}, "instrument.revolution", "7 ft³", "7.1 ft³"),
    ("operating-range", ASPIRATOR, {}, "runs.0.meter_pressure", "-1 inHg", "-1.01 inHg"),
    ("operating-range", METER, WARM, "runs.0.meter_temperature", "130 °F", "130.1 °F"),
    ("operating-range", METER, WARM, "runs.0.meter_temperature", "0 °F", "-0.1 °F"),
    ("operating-range", METER, PRESSED, "runs.0.meter_gauge_pressure", "3 inHg", "3.1 inHg"),
    ("operating-range", METER, {}, "runs.1.rate", "275 ft³/h", "276 ft³/h"),
    ("operating-range", ROTARY, {}, "runs.0.meter_temperature", "400 °F", "401 °F"),
    ("operating-range", ROTARY, {}, "runs.0.meter_gauge_pressure", "125 psig", "126 psig"),
    ("operating-range", "capillary-meter", {}, "runs.0.duration", "1000 s", "1003 s"),
    ("operating-range", "capillary-meter", {}, "runs.3.pressure_drop", "10 inH2O", "11 inH2O"),
    ("operating-range", "orifice-meter", {}, "pressure", "29.2 inHg", "29.1 inHg"),
]


def codes(name, changes):
    return {found["code"] for found in outcome(name, changes)["findings"]}


@pytest.mark.parametrize(("code", "name", "needs", "key", "within", "past"), LIMITS)
def test_a_limit(code, name, needs, key, within, past):
    assert code not in codes(name, needs | {key: within})
    assert code in codes(name, needs | {key: past})


def test_an_excluded_run_gives_no_finding_and_no_condition():
    cold = sheet(WET, {"runs.0.room_temperature": "50.0 °F", "runs.0.excluded": "Door open"})
    found = outcome(WET, {"runs": [*sheet(WET)["runs"], *cold["runs"]]})
    assert "temperature-difference" not in {one["code"] for one in found["findings"]}
    assert {"label": "Room temperature", "text": "70.6 °F"} in found["conditions"]
    assert found["runs"][1]["excluded"] == "Door open"


@pytest.mark.parametrize(
    ("name", "key", "slip", "sd"),
    [
        ("stillman", "residual_pressure", "0.5 inH2O", "1 mL"),
        (BELL, "stop", "0.985 ft³", "10 mL"),
        (WET, "end", "0.3969 ft³", "0.01 %"),
        (ASPIRATOR, "water", "18.7964 lb", "0.01 %"),
        (METER, "prover", "1.89 ft³", "0.1 %"),
        ("float-meter", "duration", "111.8 s", "0.01 L/min"),
        ("orifice-meter", "duration", "142.1 s", "0.01 %"),
    ],
)
def test_a_slip_among_repeats_is_flagged(name, key, slip, sd):
    run = sheet(name)["runs"][0]
    found = outcome(name, {"runs": [run] * 5 + [run | {key: slip}]})["findings"]
    assert [one["field"] for one in found if one["code"] == "outlier"] == ["runs.5"]
    process = {"uncertainty.process": {"sd": sd, "dof": 50}}
    assert "scatter-beyond-process" not in codes(name, process | {"runs": [run, run]})
    assert "scatter-beyond-process" in codes(name, process | {"runs": [run, run | {key: slip}]})


def test_a_leak_stops_submission_and_a_factor_test_only_notes_the_water():
    changes = {"purpose": "factor", "leak_check": {"pressure_change": "5 Pa", "duration": "5 min"}}
    found = {
        f["code"]: f["severity"] for f in outcome("d1071-wet-meter-note-13", changes)["findings"]
    }
    assert (found["leak"], found["adjust-sealing-water"]) == ("error", "note")
