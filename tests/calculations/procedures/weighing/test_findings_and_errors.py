import pytest
from pytest import approx

from apps.calculations.engine import calculate

from .sheets import codes, conditions, example, refused, results, terms

DIRECT, POUR, BOTTLE = "direct-weighing", "check-standard-pour", "cubic-foot-bottle"
WEIGHT, SCALE, PRINTED = "weight-calibration", "scale-calibration", "nbsir-73-287-gravimetric"
TO_ASTM = {"cubic_foot_bottle": True, "emptying_time": "3 min", "drain_time": "185 s"}
BOTTLE_BASE = {BOTTLE: TO_ASTM}


@pytest.mark.parametrize(
    ("name", "changes", "code"),
    [
        (DIRECT, {"runs.4.excluded": "Spilt"}, "too-few-runs"),
        (DIRECT, {"runs.1.full": "152.348 kg"}, "implausible-volume"),
        (DIRECT, {"dry": "40.066 kg"}, "implausible-volume"),
        (DIRECT, {"neck_points.1.full": "152.222 kg"}, "implausible-volume"),
        (DIRECT, {"runs.1.full": "125.384 kg"}, "swapped-digits"),
        (DIRECT, {"runs.1.full": "125.384 kg"}, "outlier"),
        (DIRECT, {"dry": "45.066 kg"}, "much-retained"),
        (DIRECT, {"dry": "46.166 kg"}, "drained-below-dry"),
        (DIRECT, {"dry": None}, "no-dry-weight"),
        (DIRECT, {"scale_fit": None}, "no-scale-fit"),
        (DIRECT, {"scale_fit.largest_reading": "60 kg"}, "beyond-scale-fit"),
        (DIRECT, {"runs.0.water_temperature.1": "22.395 °C"}, "thermometers-disagree"),
        (DIRECT, {"thermometers": [{"correction": "0.01 °C"}]}, "thermometer-missing"),
        (DIRECT, {"instrument.reference_temperature": "40 °F"}, "viscosity-range"),
        (DIRECT, {"neck_points.0.excluded": "Bubble"}, "too-few-neck-points"),
        (POUR, {"runs.0.emptying_time": None}, "no-emptying-time"),
        (POUR, {"runs.0.drain_time": None}, "no-drain-time"),
        (POUR, {"uncertainty": None}, "no-repeatability"),
        (POUR, {"runs.0.check_pour.scale_reading": 1.4}, "check-standard"),
        (POUR, {"runs.0.check_pour": None}, "check-standard"),
        (POUR, {"runs.0.full.standards.6": None}, "weight-not-used"),
        (POUR, {"runs.0.full.points": [9.825, 11.925, 10.7, 11.5]}, "sensitivity"),
        (POUR, {"runs.0.empty.standards": ["N-2kg2 to N-5g"]}, "implausible-volume"),
        (
            "nbsir-73-287-from-readings",
            {"air_corrections": {"temperature": "0.1 °C"}},
            "correction-not-applied",
        ),
        (BOTTLE, {"drain_time": "30 s"}, "bottle-conditions"),
        (BOTTLE, {"instrument.reference_temperature": "20 °C"}, "bottle-conditions"),
        (WEIGHT, {"weights.2": None}, "implausible-mass"),
        (WEIGHT, {"sensitivity_weight.mass": "0.1 kg"}, "sensitivity"),
        (SCALE, {"points.3.reading": "108.002 kg"}, "standard-reading"),
        (SCALE, {f"points.{i}.excluded": "Draught" for i in range(7)}, "too-few-points"),
    ],
)
def test_a_slip_gets_its_finding(name, changes, code):
    base = BOTTLE_BASE.get(name, {})
    assert code not in codes(example(name, base))
    assert code in codes(example(name, base | changes))


@pytest.mark.parametrize(
    ("name", "changes", "fields"),
    [
        (DIRECT, {"runs.1.drained": "", "runs.2.full": "46 kg"}, ["runs.1.drained", "runs.2.full"]),
        (DIRECT, {"runs.0.scale_reading": None}, ["runs.0.scale_reading"]),
        (DIRECT, {"runs.0.water_temperature.1": "72 °C"}, ["runs.0.water_temperature"]),
        (DIRECT, {"runs.0.water_temperature.0": ""}, ["runs.0.water_temperature"]),
        (DIRECT, {"dry": "146.066 kg"}, ["dry"]),
        (DIRECT, {"dry": None, "instrument.basis": "contain"}, ["dry"]),
        (DIRECT, {"scale_fit.c": None}, ["scale_fit.c"]),
        (DIRECT, {"air": None}, ["air"]),
        (
            DIRECT,
            {"thermometers": [{"correction": "0.1 °C"}], "water_temperature_correction": "0.1 °C"},
            ["water_temperature_correction"],
        ),
        ("slicker-plate", {"runs.0.scale_reading": 2}, ["runs.0.scale_reading"]),
        ("preweighed-water", {"runs.0.loads.1.full": "4 kg"}, ["runs.0.loads.1.full"]),
        ("preweighed-water", {"runs.1.loads": []}, ["runs.1.loads"]),
        (BOTTLE, {"instrument.basis": "contain"}, ["instrument.basis"]),
        (BOTTLE, {"runs.0.empty": "", "runs.1.full": "7 lb"}, ["runs.0.empty", "runs.1.full"]),
        (
            BOTTLE,
            {"runs.0.full": None, "runs.0.loads": [{"empty": "1 lb", "full": "2 lb"}]},
            ["runs.0.full"],
        ),
        (PRINTED, {"runs.0.full.points.2": 11.925}, ["runs.0.full.points"]),
        (PRINTED, {"runs.0.full.points.3": None}, ["runs.0.full.points"]),
        (PRINTED, {"runs.0.empty.points.1.left": None}, ["runs.0.empty.points.1.left"]),
        (PRINTED, {"runs.0.full.standards_volume": "2804.89 L"}, ["runs.0.full.standards_volume"]),
        (PRINTED, {"runs.0.drained": None}, ["runs.0.drained"]),
        (POUR, {"runs.0.full.standards.0": "N-30kg"}, ["runs.0.full.standards"]),
        (POUR, {"runs.0.full.standards.0": "N-1kg"}, ["runs.0.full.standards"]),
        (POUR, {"runs.0.full.standards_mass": "23554 g"}, ["runs.0.full.standards_mass"]),
        (
            POUR,
            {"runs.0.full.standards": ["N-20kg"], "runs.0.empty.standards": ["N-20kg to N-2g2"]},
            ["runs.0.full"],
        ),
        (POUR, {"check_standard": None}, ["check_standard.id"]),
        (WEIGHT, {"runs.1.readings.2": "45.0055 kg"}, ["runs.1.readings.2"]),
        (WEIGHT, {"runs.1.readings.0": ""}, ["runs.1.readings.0"]),
        (SCALE, {f"points.{i}.excluded": "Draught" for i in range(10)}, ["points"]),
    ],
)
def test_a_sheet_that_cannot_be_right_is_refused_at_its_cause(name, changes, fields):
    assert refused(example(name, changes)) == fields


def test_an_excluded_outlier_is_shown_and_leaves_the_result():
    excluded = calculate(example("outlier", {"runs.4.excluded": "A wet flange"}))
    assert excluded["results"] == results(example("outlier", {"runs.4": None}))
    assert excluded["runs"][4]["excluded"] == "A wet flange"
    assert "outlier" not in [finding["code"] for finding in excluded["findings"]]


@pytest.mark.parametrize("name", [DIRECT, PRINTED])
@pytest.mark.parametrize(("basis", "key"), [("contain", "contained"), ("deliver", "delivered")])
def test_the_basis_decides_what_leads_is_judged_and_is_certified(name, basis, key):
    tolerance = {DIRECT: "0.025 %", PRINTED: "0.02 %"}[name]
    sheet = example(name, {"instrument.basis": basis, "instrument.tolerance": tolerance})
    outcome = calculate(sheet)
    assert next(iter(outcome["results"])) == key
    assert outcome["certificate"]["basis"] == basis
    certified = float(outcome["certificate"]["volume"].split()[0])
    assert certified == approx(outcome["results"][key]["value"], rel=1e-11)
    # 21.0067 and 20.9961 gal; 5.00048 and 4.99775 gal.
    passes = (name, basis) in [(DIRECT, "deliver"), (PRINTED, "contain")]
    assert outcome["verdict"] == ("pass" if passes else "fail")


def test_a_measure_to_contain_needs_no_third_weighing():
    found = results(example(PRINTED, {"instrument.basis": "contain", "runs.0.drained": None}))
    assert found["contained"]["value"] == approx(5.0004769771, abs=1e-9)
    assert "delivered" not in found


def test_viscosity_is_a_term_of_the_delivered_volume_alone():
    sheet = example(DIRECT)
    term = terms(sheet, "delivered")["Viscosity"]
    assert term["contribution"] == approx((20.996115313 - 20.995251181) / 3**0.5, rel=0.01)
    assert term["distribution"] == "rectangular"
    assert "Viscosity" not in terms(sheet, "contained") | terms(
        sheet, "delivered_viscosity_corrected"
    )


def test_the_less_certain_thermometer_sets_the_term():
    pair = [{"correction": "0 °C", "u": "0.02 °C"}, {"correction": "0 °C", "u": "0.08 °C"}]
    term = terms(example(DIRECT, {"thermometers": pair}), "delivered")["Water temperature"]
    assert term["standard_uncertainty"] == approx(0.08)


@pytest.mark.parametrize(("full", "verdict"), [("72.320 lb", "pass"), ("72.323 lb", "fail")])
def test_a_bottle_is_held_to_five_parts_in_ten_thousand(full, verdict):
    """1 ft³ is 62.290 lb here, so the limit is 0.031 lb more."""
    changes = {"instrument.tolerance": None, "runs.0.full": full, "runs.1.full": full}
    assert calculate(example(BOTTLE, TO_ASTM | changes))["verdict"] == verdict


def test_the_times_and_the_pour_are_reported():
    reported = conditions(example(POUR))
    times = [reported[k] for k in ("Mix time", "Emptying time", "Drain time after the main flow")]
    assert times == ["5 min", "30 s", "10 s"]
    assert reported["Pour into check standard CS-5"].endswith(": agrees")
