"""Expected values are the source's, or are worked out here from its equations."""

import math

import pytest
from pytest import approx

from apps.calculations.uncertainty.monte_carlo import confirm_intervals

from .sheets import outcome, refusals, result, sheet

BELL, METER, WET = "d1071-bell-prover", "diaphragm-meter", "d1071-wet-meter-note-13"
# The means of ΔV_s in Table 2.
INDICATED = [0.99175, 0.9965, 1.00225, 0.99475, 0.99825]
PROVER = {
    "correction": "0.3 %",
    "capacity": "3 ft³",
    "interval": "1 ft³",
    "departures": ["0.5 %", "0.1 %", "-0.6 %"],
}


def test_table_2_prints_these_spans():
    spans = [{"start": f"{a} ft³", "end": f"{b} ft³"} for a, b in ((0, 2), (2, 4), (0.5, 1.25))]
    rows = outcome(BELL, {"spans": spans})["results"]["spans"]
    assert [row["volume"]["value"] for row in rows[:2]] == approx([2.012, 2.003], abs=0.001)
    assert [row["correction"]["value"] for row in rows[:2]] == approx([0.6, 0.2], abs=0.051)
    assert rows[2]["volume"]["value"] == approx(0.5 / INDICATED[0] + 0.25 / INDICATED[1])


def test_a_span_needs_its_intervals():
    assert "spans.0.end" in refusals(BELL, {"spans": [{"start": "4 ft³", "end": "5.5 ft³"}]})


def test_the_standards_error_counts_once_and_is_shared_by_all_intervals():
    standard = {
        "standard_volume": "1.002 ft³",
        "standard": {"expanded_uncertainty": "2 in³", "k": 2},
    }
    found = outcome(BELL, standard)
    total = sum(1 / one for one in INDICATED)
    assert found["results"]["volume"]["value"] == approx(1.002 * total)
    terms = {term["name"]: term["contribution"] for term in found["budget"][0]["terms"]}
    assert terms["Standard"] == approx(total / 1728)


def test_a_bottle_expands_and_several_fills_make_one_interval():
    changes = {
        "standard_volume": "0.1 ft³",
        "transfers": 10,
        "standard": {"expansion": "0.00003 /°F", "reference_temperature": "60 °F"},
        "runs.0.standard_temperature": "80 °F",
    }
    assert result(BELL, "results.intervals.0.volume", changes) == approx(1.0006 / INDICATED[0])


def test_the_oils_difference_widens_the_budget():
    oils = {"runs.0.standard_temperature": "82.0 °F", "runs.0.prover_temperature": "82.7 °F"}
    terms = {term["name"]: term for term in outcome(BELL, oils)["budget"][0]["terms"]}
    u = terms["Difference between the oils' temperatures"]["standard_uncertainty"]
    assert u == approx(100 * 0.7 / 541.67 / math.sqrt(3))


def test_a_bells_certificate_gives_back_each_intervals_k():
    certificate = outcome(BELL)["certificate"]
    number = {key: float(text.split()[0]) for key, text in certificate.items()}
    each = [number["correction"] + number[f"departure_{n}"] for n in range(1, 6)]
    assert each == approx([100 / one - 100 for one in INDICATED], abs=1e-6)


def bell_runs(spacing, move, unit, count=2):
    ends = [(i * spacing, i * spacing + move) for i in range(count)]
    ends += [((i + 1) * spacing, (i + 1) * spacing - move) for i in range(count)]
    return [{"begin": f"{a:.6g} {unit}", "stop": f"{b:.6g} {unit}"} for a, b in ends]


@pytest.mark.parametrize(
    ("standard", "unit", "spacing", "move"),
    [
        (0.99, "ft³", 1, 0.995),
        (1.006, "ft³", 1, 1.001),
        (25.06, "L", 25, 25.1),
        (28.32, "L", 30, 28.2),
    ],
)
def test_the_intervals_are_the_scales_whatever_the_standard_holds(standard, unit, spacing, move):
    changes = {"standard_volume": f"{standard} {unit}", "runs": bell_runs(spacing, move, unit)}
    found = outcome(BELL, changes)
    assert found["certificate"]["interval"] == f"{spacing} {unit}"
    assert found["results"]["volume"]["value"] == approx(2 * spacing * standard / move)


def test_a_transfer_back_from_where_the_bell_stopped_sets_no_interval():
    runs = [{"begin": "0 ft³", "stop": "0.99 ft³"}, {"begin": "0.99 ft³", "stop": "0 ft³"}]
    assert result(BELL, "results.volume", {"runs": runs}) == approx(1 / 0.99)


def test_a_bells_whole_scale_is_held_to_its_tolerance():
    found = outcome(BELL, {"instrument.tolerance": "0.01 ft³"})  # It holds 5.017 ft³.
    assert {row["verdict"] for row in found["results"]["intervals"]} == {"pass"}
    assert found["verdict"] == "fail"


def test_a_smaller_bell_passes_on_k_of_the_span_used_and_its_uncertainty():
    changes = {
        "standard": PROVER | {"expanded_uncertainty": "0.1 %", "k": 2},
        "standard_volume": "2 ft³",
        "transfers": 5,
        "runs": bell_runs(10, 10.02, "ft³"),
    }
    volume = outcome(BELL, changes)["results"]["volume"]
    assert volume["value"] == approx(20 * 5 * (1.008 + 1.004) / 10.02)
    assert volume["standard_uncertainty"] == approx(20 * 10 / 10.02 * 0.0005)


def test_a_scale_with_a_gap_gives_no_certificate():
    found = outcome(BELL, {f"runs.{index}.excluded": "Stuck" for index in range(4, 8)})
    assert found["certificate"] == {}
    assert "scale-not-covered" in {one["code"] for one in found["findings"]}


@pytest.mark.parametrize(
    ("start", "true"),
    [
        (None, 1.008 + 0.98 * 1.004),
        ("1 ft³", 1.004 + 0.98 * 0.997),
        ("1.1 ft³", 0.9 * 1.004 + 1.08 * 0.997),
    ],
)
def test_a_meter_takes_k_of_the_part_of_the_scale_that_it_used(start, true):
    changes = {"standard": PROVER, "runs.0.prover_start": start}
    assert result(METER, "runs.0.correction", changes) == approx(100 * (true / 2 - 1))


@pytest.mark.parametrize(
    ("name", "changes", "field"),
    [
        (METER, {"standard": PROVER, "runs.0.prover_start": "1.2 ft³"}, "runs.0.prover"),
        (METER, {"standard": PROVER | {"capacity": "5 ft³"}}, "standard.departures"),
        (METER, {"standard": PROVER | {"expanded_uncertainty": "0.1 %"}}, "standard.k"),
        (METER, {"runs.0.meter_temperature": "70 °F"}, "runs.0.prover_temperature"),
        (METER, {"runs.0.rate": None}, "runs.0.rate"),
        (METER, {"instrument.kind": "wet-meter"}, "prover_humidity"),
        (BELL, {"runs.2.stop": "9.92 ft³"}, "runs.2.stop"),
        (BELL, {"standard": PROVER, "standard_volume": "5 ft³"}, "standard_volume"),
        (BELL, {"standard": PROVER | {"correction": None}}, "standard.correction"),
        (BELL, {"standard": PROVER | {"expansion": "0.00003 /°F"}}, "standard.expansion"),
        (
            BELL,
            {"standard": PROVER | {"expanded_uncertainty": "1 mL"}},
            "standard.expanded_uncertainty",
        ),
        (BELL, {"standard.expanded_uncertainty": "0.1 %"}, "standard.expanded_uncertainty"),
        (WET, {"runs.0.start": "0.5 ft³"}, "runs.0.end"),
        ("d1071-aspirator", {"weights_density": None}, "weights_density"),
        ("d1071-aspirator", {"air_density": None}, "air"),
        ("d1071-aspirator", {"runs.0.bottle_temperature": "77.4 °C"}, "runs.0.bottle_temperature"),
        ("stillman", {"runs.0.bell.draining": "10 min"}, "runs.0.bell.draining"),
        ("stillman", {"runs.0.bottle.raising": None}, "runs.0.bottle.raising"),
        ("bell-strapping-with-seal", {"seal.tank_diameter": "750 mm"}, "seal.tank_diameter"),
        ("bell-strapping-with-seal", {"seal.well_diameter": "800 mm"}, "seal.well_diameter"),
        ("float-meter", {"runs.1.reading": 20}, "runs.1.reading"),
        ("float-meter", {"moisture": "dry"}, "standard_conditions"),
        ("capillary-meter", {"runs.1.humidity": None}, "runs.1.humidity"),
    ],
)
def test_what_cannot_be_calculated_is_refused_at_its_cell(name, changes, field):
    assert field in refusals(name, changes)


def test_a_wet_meter_saturates_the_bells_air():
    changes = {
        "instrument": {"kind": "wet-meter"},
        "pressure": "100 kPa",
        "prover_humidity": "50 %",
    }
    for index in (0, 1):
        changes |= {f"runs.{index}.{place}_temperature": "20 °C" for place in ("prover", "meter")}
    true = 1.98 * (100 - 2.339 / 2) / (100 - 2.339)
    assert result(METER, "runs.0.volume", changes) == approx(true, rel=1e-5)


def test_table_3_prints_these_corrections():
    run = outcome("d1071-aspirator")["runs"][0]
    keys = [f"{name}_correction" for name in ("buoyancy", "density", "temperature", "pressure")]
    corrections = [run[key]["value"] for key in keys]
    assert corrections == approx([0.0198, 0.0557, 0.0348, 0.0054], abs=0.0004)
    assert run["corrected_weight"]["value"] == approx(18.6974 + sum(corrections))
    revolution = result(
        "d1071-aspirator", "results.revolution", {"instrument.revolution": "0.1 ft³"}
    )
    assert revolution == approx(0.1005, abs=0.00005)


def test_a_scales_fit_corrects_the_water_and_allows_for_the_weights_buoyancy():
    def factor(b, c="0 /lb", **more):
        fit = {"scale_fit": {"a": "0.3 lb", "b": b, "c": c}}
        return result("d1071-aspirator", "results.factor", fit | more)

    # A true scale, adjusted with brass weights, has this B.
    true = 1 - 1.2 / 8400
    assert factor(true) == approx(1.0045759645)
    assert factor(true * 1.001, weights_density=None) == approx(1.0045759645 * 1.001)
    bent = (true + 1e-5 * (23.6974**2 - 5**2) / 18.6974) / true
    assert factor(true, "1e-5 /lb", bucket="5 lb") == approx(1.0045759645 * bent)


def test_a_meter_that_reads_high_loses_water_and_a_large_one_needs_its_own_step():
    high = {"runs.0.end": "0.4024 ft³"}
    assert result(WET, "results.sealing_water_to_add", high) == approx(-30)
    assert any("draw off about 30 mL" in one["message"] for one in outcome(WET, high)["findings"])
    large = {"bottle_volume": "1 ft³", "runs.0.end": "3.964 ft³"}
    assert "sealing_water_to_add" not in outcome(WET, large)["results"]
    stated = large | {"instrument.sealing_water_step": "80 mL"}
    assert result(WET, "results.sealing_water_to_add", stated) == approx(360)


def test_a_curves_sealing_water_is_for_the_rate_of_use():
    water = result("aspirator-curve", "results.sealing_water_to_add", {"use_rate": "12 ft³/h"})
    assert water == approx((1 - 2 / (1.0020426 + 1.0024172)) * 5000, abs=0.01)


def test_a_wet_meters_curve_is_judged_at_each_rate():
    # The factors are 0.9984, 0.9999 and 1.0022, and their mean is 1.0002.
    found = outcome("aspirator-curve", {"instrument.tolerance": "0.2 %"})
    assert [row["verdict"] for row in found["results"]["rates"]] == ["pass", "pass", "fail"]
    assert found["verdict"] == "fail"
    assert outcome("d1071-aspirator", {"instrument.tolerance": "0.4 %"})["verdict"] == "fail"
    assert outcome(WET, {"instrument.tolerance": "0.9 %"})["verdict"] == "fail"


@pytest.mark.parametrize(
    "stated", [{}, {"repeatability": "mean"}, {"process": {"sd": "0.01 %", "dof": 50}}]
)
@pytest.mark.parametrize(
    ("name", "table", "key"),
    [("aspirator-curve", "rates", "factor"), ("orifice-meter", "drops", "coefficient")],
)
def test_one_figure_for_a_curve_covers_all_its_points(name, table, key, stated):
    results = outcome(name, {"uncertainty": stated})["results"]
    furthest = max(abs(row[key]["value"] - results[key]["value"]) for row in results[table])
    assert results[key]["expanded_uncertainty"] > furthest


def test_a_measured_rise_of_the_seal_wins():
    seal = {"well_diameter": "0 in", "level_rise": "0.48 in"}
    assert result("bell-strapping", "results.volume", {"seal": seal}) == approx(19.617483 * 1.01)


def test_an_orifices_budget_follows_its_powers():
    stated = {"diameter": "0.00025 in", "timing": "0.1412 s"}
    found = outcome("orifice-meter", {"uncertainty": stated, "runs.1.excluded": "x"})
    coefficient = found["results"]["coefficient"]
    assert coefficient["standard_uncertainty"] == approx(
        0.620161 * math.hypot(0.002, 0.001), rel=1e-5
    )


def test_a_meters_certificate_corrects_a_gas_volume():
    meter = {"standard": {"correction": "1 %", "expanded_uncertainty": "0.2 %", "k": 2}}
    total = outcome("standard-volume-si", meter)["results"]["standard_volume"]
    assert total["value"] == approx(1.01 * (7.793103 + 2.633937), rel=1e-6)
    assert total["standard_uncertainty"] == approx(0.001 * (7.793103 + 2.633937), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "x"),
    [
        (BELL, [0.5, 1.5, 2.5, 3.5, 4.5]),
        ("aspirator-curve", [3.98, 7.97, 11.96]),
        ("rotary-meter", [400, 1200, 2400, 4000]),
        ("float-meter", [10, 20, 30, 40, 50]),
        ("orifice-meter", [1.0, 1.4]),
    ],
)
def test_a_curve_is_plotted(name, x):
    assert outcome(name)["plots"][0]["series"][0]["x"] == approx(x, abs=0.01)


_AIR = {"air_temperature": "0.05 °C", "air_pressure": "20 Pa", "gauge_pressure": "1 Pa"}
_WATER = {"water_temperature": "0.05 °C", "air_pressure": "20 Pa", "reading": "2 mL"}
_PROCESS = {"sd": "0.01 %", "dof": 200}


@pytest.mark.parametrize(
    ("name", "stated"),
    [
        ("standard-volume-si", _AIR | {"reading": "10 mL"}),
        ("stillman", _AIR | {"process": {"sd": "2 mL", "dof": 200}, "dead_volume": "0.1 L"}),
        (BELL, {"reading": "20 mL", "process": {"sd": "5 mL", "dof": 200}}),
        ("bell-strapping-with-seal", {"travel": "1 mm", "process": {"sd": "0.1 L", "dof": 200}}),
        (WET, _WATER),
        ("d1071-aspirator", _WATER | {"balance": "1 g", "gauge_pressure": "2 Pa"}),
        ("rotary-meter", _AIR | {"meter_reading": "0.1 L", "process": _PROCESS}),
        ("capillary-meter", _AIR | {"timing": "1 s", "process": {"sd": "0.1 L/h", "dof": 200}}),
        ("orifice-meter", _AIR | {"air_humidity": "2 %", "process": _PROCESS}),
    ],
)
def test_monte_carlo_confirms_the_budget(name, stated, monkeypatch):
    monkeypatch.setattr("apps.calculations.uncertainty.monte_carlo.TRIALS", 40_000)
    checks = confirm_intervals(sheet(name, {"uncertainty": stated}))
    assert checks
    for check in checks:
        low, high = check.first_order
        assert check.monte_carlo == approx((low, high), abs=0.03 * (high - low)), check.label


def test_a_rate_meters_report_says_what_its_tolerance_is_a_share_of():
    assert outcome("float-meter")["conformity"]["tolerance"] == "± 2 % of the full scale, 50 L/min"
    of_reading = {"instrument.rated_capacity": None, "instrument.tolerance": "1.2 %"}
    assert outcome("float-meter", of_reading)["verdict"] == "fail"
