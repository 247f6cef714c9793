"""A slip that gives a believable result is questioned, and a sound sheet is not."""

import pytest

from .sheets import codes, outcome, refusal, sheet

RACK, DISPENSER = "loading-rack", "dispenser-complete"
CLINGAGE, DESIGN = "nbsir-77-1214-clingage", "nbsir-77-1214-design"
FACTORS = {"runs.2.prover_table_factor": 0.9917, "runs.2.meter_table_factor": 0.9918}
TIMED = {"runs.0.time": "180 s", "runs.0.flow_rate": "550 gal/min"}
METRIC = {"runs.0.temperature": "15 °C", "product.base_temperature": "15 °C"}
PROCESS = {"uncertainty": {"process": {"sd": "0.1 in³", "dof": 20}}}


@pytest.mark.parametrize(
    ("name", "sound", "slip", "code"),
    [
        # 3 °F from the prover's 72.6 °F is at the limit.
        (
            RACK,
            {"runs.2.meter_temperature": "75.6 °F"},
            {"runs.2.meter_temperature": ["72.4 °F", "92.6 °F"]},
            "temperatures-disagree",
        ),
        (RACK, {}, {"prover.expansion": "0.000186 /°F"}, "implausible-expansion"),
        (RACK, {}, {"prover.expansion": "0.0000062 /°F"}, "implausible-expansion"),
        (RACK, FACTORS, {"runs.2.meter_table_factor": 0.9871}, "implausible-factor"),
        (RACK, FACTORS, {"runs.2.meter_table_factor": 0.9901}, "implausible-factor"),
        (RACK, {}, {"runs.0.meter_pressure": "50 psi"}, "no-meter-pressure"),
        (
            RACK,
            {"runs.0.prover_pressure": "5 psi"},
            {"runs.0.prover_pressure": "50 psi"},
            "prover-pressure",
        ),
        (RACK, TIMED, {"runs.0.flow_rate": "55 gal/min"}, "flow-rate"),
        (DISPENSER, {}, {"tolerances.slow.base": "2 gal"}, "implausible-tolerance"),
        ("stated-factor", {}, {"runs.0.factor": 0.9903}, "implausible-factor"),
        ("stated-factor", {}, {"runs.0.factor": 1.097}, "implausible-factor"),
        (
            "stated-factor",
            {"product": {"group": "refined", "relative_density": 0.725}, "runs.1": None},
            {"runs.0.factor": 1.0072},
            "implausible-factor",
        ),
        ("api-11-1-refined-19-4", METRIC, {"product.base_temperature": ""}, "base-temperature"),
        (DESIGN, {}, {"instrument.radius": "11 in"}, "implausible-volume"),
        (CLINGAGE, {"runs.0.trim": "0.035 lb"}, {"runs.1.trim": "0.4 lb"}, "outlier"),
        (CLINGAGE, PROCESS, {"runs.1.trim": "0.4 lb"}, "scatter-beyond-process"),
    ],
)
def test_a_slip_is_questioned(name, sound, slip, code):
    assert code not in codes(outcome(name, sound))
    assert codes(outcome(name, sound | slip))[code] == "warning"


@pytest.mark.parametrize(
    ("name", "item"),
    [
        (DISPENSER, "anti_drain"),
        ("loading-rack-vapor-return", "meter_seal"),
        ("inspection-dented", "leaks"),
        ("measure-specification", "joints"),
        ("prover-specification", "grounding"),
    ],
)
def test_an_item_that_always_applies_is_not_waived_in_silence(name, item):
    code, waived = "not-applicable-without-note", {f"checklist.{item}": "not-applicable"}
    notes = [*sheet(name).get("notes", []), {"item": item, "text": "By agreement."}]
    assert code not in codes(outcome(name))
    assert code in codes(outcome(name, waived))
    assert code not in codes(outcome(name, waived | {"notes": notes}))


def test_an_item_that_does_not_apply_is_not_called_examined():
    checks = outcome(DISPENSER, {"checklist.pointer": "not-applicable"})["results"]["checks"]
    assert checks[-1]["found"] == "14 of 15 items examined; 0 failed; 1 not applicable."


def test_a_report_says_what_was_not_measured():
    assert "No pressure was read" in str(outcome(RACK))
    assert "calibration and the product's temperature, for which" in str(outcome(RACK))
    assert "product's temperature, for which" not in str(outcome("nbsir-77-1214-dispenser"))
    uncalibrated = outcome("prover-specification", {"dimensions.calibrated_volume": None})
    assert "no part of the verdict: calibrated less nominal capacity" in str(uncalibrated)


def test_a_stated_water_density_is_not_ignored_beside_another_liquid():
    assert "water_density" in refusal("clingage-kerosene", {"water_density": "0.998 g/cm³"})


def test_a_dispenser_has_a_meter_factor():
    factor = outcome("nbsir-77-1214-dispenser")["runs"][0]["meter_factor"]["value"]
    assert factor == pytest.approx(1158.5 / 1155, abs=1e-12)


@pytest.mark.parametrize(
    ("key", "measured", "limit", "verdict"),
    [
        ("rupture_pressure", "70 kPa", "35 kPa ± 5 %", "fail"),
        ("cover_opening", "254 mm", "250 mm ± 5 %", "pass"),
    ],
)
def test_the_cover_and_the_rupture_disc_are_judged(key, measured, limit, verdict):
    changes = {"instrument.nominal_volume": "2000 dm³", "dimensions": {key: measured}}
    rows = outcome("prover-specification", changes)["results"]["requirements"]
    assert [(r["limit"], r["verdict"]) for r in rows if r.get("measured") == measured] == [
        (limit, verdict)
    ]
    assert {tuple(row) for row in rows} == {("requirement", "limit", "measured", "verdict")}
