import pytest

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.records.examples import load_example

from ..field.sheets import codes
from .sheets import outcome


def meter_test(tolerances, *runs, **changes):
    """Each run is a rate in ft³/h, and the meter's correction in %."""
    sheet = {
        "format": 1,
        "procedure": "meter-against-prover",
        "instrument": {"rated_capacity": "250 ft³/h"},
        "tolerances": tolerances,
        "runs": [
            {"rate": f"{rate} ft³/h", "meter": "2 ft³", "prover": f"{2 + correction / 50:.4f} ft³"}
            for rate, correction in runs
        ],
    }
    return calculate(sheet | changes)


ONE_PERCENT = {"normal": {"proportional": "1 %"}}


def test_a_run_that_is_out_fails_a_meter_whose_mean_is_within():
    found = meter_test(ONE_PERCENT, (50, 1.2), (50, 0.6))
    assert [run["verdict"] for run in found["runs"]] == ["fail", "pass"]
    assert found["verdict"] == "fail"
    assert "that of run 1" in found["conformity"]["rule_text"]


@pytest.mark.parametrize(
    ("correction", "verdict"), [(1.4, "pass"), (1.6, "fail"), (-0.4, "pass"), (-0.6, "fail")]
)
def test_each_side_has_its_own_limit(correction, verdict):
    unequal = {"normal": {"proportional": "1.5 %", "minus": {"proportional": "0.5 %"}}}
    assert meter_test(unequal, (50, correction))["verdict"] == verdict


@pytest.mark.parametrize(
    ("key", "rates"), [("repeatability", (50, 50)), ("between_rates", (50, 250))]
)
@pytest.mark.parametrize(("span", "verdict"), [(0.25, "pass"), (0.35, "fail")])
def test_a_records_limit_on_the_span_decides(key, rates, span, verdict):
    limits = ONE_PERCENT | {key: {"proportional": "0.3 %"}}
    assert meter_test(limits, (rates[0], 0), (rates[1], span))["verdict"] == verdict


def test_a_limit_on_repeatability_asks_for_a_repeat():
    limits = ONE_PERCENT | {"repeatability": {"proportional": "0.3 %"}}
    assert "repeatability-not-tested" in codes(meter_test(limits, (50, 0), (250, 0)))


def test_a_guard_band_holds_each_run_with_its_own_uncertainty():
    bell = {"correction": "0 %", "expanded_uncertainty": "0.3 %", "k": 2}
    known = {"standard": bell, "uncertainty": {"temperature_difference": "0.001 °C", "k": 2}}
    runs = ((50, 0.75), (50, 0.55), (50, 0.55), (50, 0.55))
    found = meter_test(ONE_PERCENT, *runs, decision_rule="guard-band", **known)
    assert [run["verdict"] for run in found["runs"]] == ["fail", "pass", "pass", "pass"]


def test_a_record_for_other_meters_gives_no_verdict():
    found = meter_test(ONE_PERCENT | {"covers": {"rate_up_to": "100 ft³/h"}}, (50, 0))
    assert found["verdict"] is None
    assert "tolerance-not-for-this" in codes(found)
    with pytest.raises(SheetError, match="in %, with no volume"):
        meter_test({"normal": {"base": "2 in³"}}, (50, 0))


def test_a_seal_that_yields_is_allowed_for_by_boyles_law():
    sheet = load_example("meters/stillman-residual-pressure")["sheet"]
    found = calculate(sheet | {"seal_yield": {"volume": "0.001 ft³", "pressure": "0.3 inH2O"}})
    share, seal = 0.150 * 249 / 100_300, 0.0005
    in_bottle, besides_the_stroke = 0.12 + 1.0001 - 0.0003, 0.12 - 0.0002
    to_bell = in_bottle / (1 - share) + seal - besides_the_stroke
    to_bottle = (in_bottle + seal) * (1 + share) - besides_the_stroke
    strokes = [run["volume"]["value"] for run in found["runs"][:2]]
    assert strokes == pytest.approx([to_bell, to_bottle], abs=1e-6)
    assert "residual-pressure" not in codes(found)


@pytest.mark.parametrize(("read", "gauge"), [(None, 1.10), ("1.26 inH2O", 1.26)])
def test_a_factor_at_the_outlet_is_larger_by_the_drop_across_the_meter(read, gauge):
    inlet = outcome("d1071-aspirator")
    outlet = outcome("d1071-aspirator", {"factor_at": "outlet", "runs.0.outlet_pressure": read})
    dry_air = (29.92 - 0.98) * 13.61  # in inH2O. Water's vapor has 0.98 inHg at 78.4 °F.
    ratio = outlet["results"]["factor"]["value"] / inlet["results"]["factor"]["value"]
    assert ratio == pytest.approx((dry_air + 1.42) / (dry_air + gauge), abs=2e-6)
    assert [one["certificate"]["conditions"] for one in (inlet, outlet)] == ["inlet", "outlet"]


def test_a_wet_meter_against_a_bell_gets_a_certificate():
    run = {"rate": "5 ft³/h", "meter": "2 ft³", "prover_temperature": "20 °C"}
    runs = [run | {"meter_temperature": "20 °C", "prover": f"{v} ft³"} for v in (2.008, 2.012)]
    air = {"pressure": "100 kPa", "prover_humidity": "50 %"}
    found = meter_test({}, instrument={"kind": "wet-meter"}, runs=runs, **air)
    swelling = (100 - 2.339 / 2) / (100 - 2.339)  # water's vapor has 2.339 kPa at 20 °C
    correction = float(found["certificate"]["correction"].removesuffix(" %"))
    assert correction == pytest.approx(100 * (1.005 * swelling - 1), abs=0.01)
    assert found["certificate"]["conditions"] == "inlet"


def test_the_certificate_of_a_bell_holds_its_25th_interval():
    travels = [1.0] * 24 + [0.99]
    runs = [
        {"begin": f"{start:.3f} ft³", "stop": f"{start + way * travel:.3f} ft³"}
        for foot, travel in enumerate(travels)
        for start, way in ((foot, 1), (foot + 1, -1))
    ]
    bell = {"format": 1, "procedure": "bell-prover", "standard_volume": "1.000 ft³", "runs": runs}
    certificate = calculate(bell)["certificate"]
    keys = ("correction", "capacity", "interval", "further_departures")
    standard = {key: certificate[key] for key in keys}
    standard["departures"] = [certificate[f"departure_{number}"] for number in range(1, 21)]
    run = {"rate": "50 ft³/h", "meter": "1 ft³", "prover": "1 ft³"}
    for start, expected in (("23 ft³", 0), ("24 ft³", 100 * (1 / 0.99 - 1))):
        found = meter_test({}, standard=standard, runs=[run | {"prover_start": start}])
        assert found["results"]["correction"]["value"] == pytest.approx(expected, abs=1e-4)
