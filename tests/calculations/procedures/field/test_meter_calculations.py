import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from .sheets import codes, outcome, refusal

DISPENSER, RACK, VAPOR = "dispenser-complete", "loading-rack", "loading-rack-vapor-return"


def test_a_complete_test_has_no_findings():
    assert codes(outcome(DISPENSER)) == codes(outcome(VAPOR)) == {}


@settings(max_examples=40)
@given(st.integers(1, 3000), st.integers(1, 9), st.sampled_from([1, -1]))
def test_an_error_at_the_tolerance_passes_and_one_past_it_fails(gallons, base, sign):
    def verdict(beyond):
        run = {"flow": "normal", "indicated": f"{gallons} gal"}
        changes = {
            "prover.volume": f"{gallons} gal",
            "tolerances.normal.base": f"{base} in³",
            "runs": [run | {"scale_reading": sign * (base + gallons + beyond)}],
        }
        return outcome(DISPENSER, changes)["runs"][0]["verdict"]

    assert (verdict(0), verdict(0.01)) == ("pass", "fail")


def test_the_certified_volume_and_the_indication_both_count():
    changes = {"prover.volume": "4.9977 gal", "runs.0.indicated": "5.010 gal"}
    run = outcome(DISPENSER, changes)["runs"][0]
    assert run["error"]["value"] == pytest.approx((4.9977 - 5.010) * 231 - 0.5)
    assert run["tolerance"]["value"] == pytest.approx(7.01)


def test_a_cold_measure_holds_less():
    changes = {
        "prover.expansion": "0.0000265 /°F",
        "prover.reference_temperature": "60 °F",
        "runs.0.prover_temperature": "21 °F",
        "temperature_correction": "-1 °F",
    }
    error = outcome(DISPENSER, changes)["runs"][0]["error"]["value"]
    assert error == pytest.approx(1154.5 * (1 - 40 * 0.0000265) - 1155)


@pytest.mark.parametrize(
    ("changes", "code", "verdict"),
    [
        ({"runs.2.scale_reading": 5.61}, "repeat-test", "pass"),
        ({"runs.0.sale": 2.01}, "price-mismatch", "fail"),
        ({"runs.0.sale_other_face": 1.98}, "price-mismatch", "fail"),
        ({"unit_price": None}, "no-price-check", "pass"),
        ({"checklist.anti_drain": "fail"}, "failure-without-note", "fail"),
        ({"checklist.fraud": None}, "checklist-incomplete", "pass"),
        ({"totalizer.after": "48231.6 gal"}, "totalizer-mismatch", "pass"),
        ({"totalizer.after": None}, "no-totalizer", "pass"),
        ({"wet_down": None}, "no-wet-down", "pass"),
        ({"runs.1.excluded": "Spilled"}, "too-few-runs", "pass"),
        ({"runs.0.scale_reading": 24}, "implausible-volume", "fail"),
        ({"tolerances.slow": None}, "no-tolerance", None),
        ({"prover.basis": "contain"}, "prover-basis", "pass"),
        ({"runs.0.time": "30 s", "runs.2.time": "40 s"}, "flow-rate", "pass"),
        ({"runs.0.time": "30 s", "instrument": {"rated_flow": "9 gal/min"}}, "flow-rate", "pass"),
    ],
)
def test_each_check_of_a_dispenser(changes, code, verdict):
    calculated = outcome(DISPENSER, changes)
    assert (codes(calculated)[code], calculated["verdict"]) == ("warning", verdict)


@pytest.mark.parametrize(
    "changes",
    [
        {"runs.2.scale_reading": 5.6},
        {"runs.0.sale": 2.005},
        {"runs.0.sale": 1.985},
        {"totalizer.after": "48231.5 gal"},
        {"totalizer.after": "48236.4 gal", "totalizer.other": "5 gal"},
        {"wet_down": None, "already_wet": True, "totalizer.after": "48226.4 gal"},
    ],
)
def test_a_limit_is_met_at_the_limit(changes):
    assert codes(outcome(DISPENSER, changes)) == {}


def test_an_excluded_run_counts_only_on_the_totalizer():
    calculated = outcome(DISPENSER, {"runs.0.scale_reading": 30, "runs.0.excluded": "Foam"})
    assert calculated["results"]["normal_error"]["value"] == pytest.approx(-0.7)
    assert calculated["results"]["dispensed"]["value"] == pytest.approx(20)
    assert calculated["verdict"] == "pass"


def test_a_guard_band_uses_the_uncertainty_of_the_prover_and_the_meniscus():
    changes = {
        "prover.expanded_uncertainty": "0.6 in³",
        "prover.k": 2,
        "uncertainty": {"k": 2},
        "runs.2.scale_reading": 6.5,
    }
    simple, guarded = (
        outcome(DISPENSER, changes | {"decision_rule": rule}) for rule in ("simple", "guard-band")
    )
    assert simple["results"]["test_uncertainty"]["value"] == pytest.approx(
        2 * math.hypot(0.3, 0.25)
    )
    assert (simple["verdict"], guarded["verdict"]) == ("pass", "fail")
    rounded_up = outcome(DISPENSER, changes | {"uncertainty": {"k": 2, "rounding": "up"}})
    texts = [one["results"]["test_uncertainty"]["text"] for one in (simple, rounded_up)]
    assert texts == ["0.78", "0.79"]


@pytest.mark.parametrize(
    ("name", "changes", "field"),
    [
        (DISPENSER, {"totalizer.after": "231.4 gal"}, "totalizer.after"),
        (DISPENSER, {"runs.0.scale_reading": -1155}, "runs.0.scale_reading"),
        (DISPENSER, {"tolerances.slow": {"base": "0 in³"}}, "tolerances.slow.base"),
        (DISPENSER, {"runs.0.prover_temperature": "70 °F"}, "prover.expansion"),
        (DISPENSER, {"notes": [{"item": "hose", "text": "Worn"}]}, "notes.0.item"),
        (RACK, {"runs.0.compensator": "off"}, "runs.0.net"),
        (RACK, {"runs.0.compensator": "on", "runs.0.net": None}, "runs.0.net"),
        (RACK, {"runs.0.gross": None, "runs.0.net": None}, "runs.0.gross"),
        (RACK, {"runs.0.meter_temperature": None}, "runs.0.meter_temperature"),
        (RACK, {"runs.0.prover_table_factor": 0.992}, "runs.0.meter_table_factor"),
        (
            RACK,
            {"runs.0.prover_temperature": "302 °F", "temperature_correction": "1 °F"},
            "runs.0.prover_temperature",
        ),
    ],
)
def test_what_cannot_be_calculated_is_refused_at_its_field(name, changes, field):
    assert list(refusal(name, changes)) == [field]


def test_pressure_at_the_meter_shrinks_what_passed_through_it():
    """The standard's example: CPL = 1.001646525 for this product, temperature and pressure."""
    run = {"flow": "normal", "gross": "1545.5 gal", "scale_reading": 0}
    run |= {"prover_temperature": "85 °F", "meter_temperature": "85 °F"}
    changes = {"product.relative_density": 0.7943, "runs": [run | {"meter_pressure": "247.3 psig"}]}
    in_prover = 1545.55 * (1 + 25 * 0.0000186)
    error = outcome(RACK, changes)["runs"][0]["error"]["value"]
    assert error == pytest.approx(in_prover / 1.001646525 - 1545.5, abs=1e-5)

    shell = {
        "prover.diameter": "95 in",
        "prover.wall_thickness": "1 in",
        "prover.modulus": "30000000 psi",
    }
    both = run | {"meter_pressure": "247.3 psi", "prover_pressure": "247.3 psi"}
    error = outcome(RACK, changes | shell | {"runs": [both]})["runs"][0]["error"]["value"]
    assert error == pytest.approx(in_prover * (1 + 247.3 * 95 / 30e6) - 1545.5, abs=1e-6)


def test_a_single_register_is_tested_with_its_compensator_on_and_off():
    """Exhibit 15: 1000.2 gal at 45 °F, with the table's 1.0097, is 1009.9 gal."""
    run = {"flow": "normal", "scale_reading": 0, "prover_temperature": "45 °F"}
    run |= {"prover_table_factor": 1.0097}
    on = run | {"compensator": "on", "net": "1013.0 gal"}
    off = run | {"compensator": "off", "gross": "1000 gal", "meter_temperature": "45 °F"}
    changes = {"product": None, "prover.volume": "1000.2 gal", "prover.expansion": "0 /°F"}
    assert "compensator-test" in codes(outcome(RACK, changes | {"runs": [on]}))
    both = outcome(RACK, changes | {"runs": [on, off | {"meter_table_factor": 1.0097}]})
    assert "compensator-test" not in codes(both)
    assert both["runs"][0]["net_error"]["value"] == pytest.approx(-3.1, abs=0.005)
    assert both["runs"][1]["error"]["value"] == pytest.approx(0.2)
    assert [run["verdict"] for run in both["runs"]] == ["fail", "pass"]


def test_a_wrong_net_register_fails_a_run_whose_gross_is_right():
    calculated = outcome(RACK, {"runs.0.net": "1536.0 gal"})
    assert calculated["runs"][0]["verdict"] == "fail"
    repeats = [f["field"] for f in calculated["findings"] if f["code"] == "repeat-test"]
    assert repeats == ["runs.0.scale_reading", "runs.2.scale_reading"]


def test_a_metric_prover_with_a_net_register_asks_for_the_base_temperature():
    changes = {"runs.0.net": "2019 L"}
    assert "base-temperature" in codes(outcome("loading-rack-metric", changes))
    stated = outcome("loading-rack-metric", changes | {"product.base_temperature": "15 °C"})
    assert "base-temperature" not in codes(stated)


def test_the_posted_temperature_stands_in_with_a_warning():
    posted = outcome(RACK, {"runs.0.meter_temperature": None, "posted_temperature": "72.3 °F"})
    assert posted["runs"][0]["error"]["value"] == pytest.approx(-1.5912, abs=0.002)
    assert codes(posted)["posted-temperature"] == "warning"


def test_an_open_prover_does_not_set_the_factor_of_a_meter_with_vapor_return():
    calculated = outcome(VAPOR)
    factor = (1545.55 + (8.3 + 7.5) / 2 * 25 / 231) / 1545.5
    assert calculated["results"]["meter_factor"]["value"] == pytest.approx(factor, abs=1e-10)
    plot = calculated["plots"][0]
    assert plot["x_label"] == "Rate of flow (gal/min)"
    assert [len(series["x"]) for series in plot["series"]] == [4, 2]
    assert plot["series"][0]["x"][0] == pytest.approx(1545.5 * 60 / 155)
