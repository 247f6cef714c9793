import math

import pytest

from apps.calculations.procedures.field.prover_tables import CAPACITIES, tabled
from apps.calculations.values.quantities import parse_quantity

from .sheets import codes, outcome, refusal

EXHIBIT_2, DESIGN = "nbsir-77-1214-clingage", "nbsir-77-1214-design"
MEASURE, PROVER, INSPECTION = "measure-specification", "prover-specification", "inspection-dented"


def test_exhibit_2_gives_its_printed_masses():
    masses = [run["retained_mass"]["value"] for run in outcome(EXHIBIT_2)["runs"]]
    assert masses == pytest.approx([0.0294, 0.0374, 0.0372, 0.0369, 0.0348], abs=1e-9)


def test_a_scale_numbered_the_other_way_gives_the_same_mass():
    changes = {
        "dry": {"left": [10.9], "right": [5.2]},
        "sensitivity": {"left": [13.2], "right": [7.9]},
        "runs.0.left": [11.5],
        "runs.0.right": [5.2],
    }
    assert outcome(EXHIBIT_2, changes)["runs"][0]["retained_mass"]["value"] == pytest.approx(0.0294)


def test_exhibit_3_from_its_masses_with_and_without_buoyancy():
    sheet = {"runs": [{"retained_mass": "5.74 g"}], "water_temperature": "68 °F"}
    plain = outcome(EXHIBIT_2, sheet)["results"]["retained_volume"]
    assert (plain["value"], plain["unit"]) == (pytest.approx(5.74 / 0.998206746), "mL")
    buoyed = outcome(EXHIBIT_2, sheet | {"air_density": "1.2 kg/m³"})["results"]["retained_volume"]
    assert buoyed["value"] == pytest.approx(5.74 * (1 - 0.0012 / 8) / (0.998206746 - 0.0012))


def test_clingage_is_plotted_against_what_was_varied():
    (plot,) = outcome("clingage-kerosene")["plots"]
    assert plot["x_label"] == "Emptying time (s)"
    assert plot["series"][0]["y"][0] == pytest.approx(28.1 / 0.8044 / 16.387064)
    angles = {f"runs.{i}.angle": f"{70 + 5 * (i % 2)} °" for i in range(8)}
    by_time, by_angle = outcome("clingage-kerosene", angles)["plots"]
    assert (len(by_time["series"]), len(by_angle["series"])) == (2, 4)
    assert by_angle["series"][0]["x"] == pytest.approx([70, 75])


def test_stopwatch_times_that_were_meant_to_be_equal_make_one_series():
    times = {
        f"runs.{i}.emptying_time": f"{t} s" for i, t in enumerate((19.6, 20.4, 20, 20.2, 19.8))
    }
    calculated = outcome(EXHIBIT_2, times)
    assert calculated["results"]["retained_volume"]["value"] == pytest.approx(0.972, abs=0.005)
    assert calculated["plots"] == []


@pytest.mark.parametrize(
    ("name", "changes", "field"),
    [
        (EXHIBIT_2, {"sensitivity": {"left": [9.1], "right": [14.8]}}, "sensitivity"),
        (EXHIBIT_2, {"runs.0.wet_mass": "3 lb"}, "runs.0.wet_mass"),
        (EXHIBIT_2, {"runs.0.right": None}, "runs.0.right"),
        (EXHIBIT_2, {"runs.0.water_temperature": None}, "runs.0.water_temperature"),
        ("clingage-kerosene", {"runs.0.wet_mass": "4199 g"}, "runs.0.wet_mass"),
        ("clingage-kerosene", {"liquid.density": None}, "liquid.density"),
        (DESIGN, {"instrument.wall_thickness": "1.2 in"}, "instrument.wall_thickness"),
        (DESIGN, {"instrument.modulus": "30 psi"}, "instrument.modulus"),
        (MEASURE, {"instrument.nominal_volume": "2 gal"}, "instrument.nominal_volume"),
        (PROVER, {"instrument.nominal_volume": "100 L"}, "instrument.nominal_volume"),
    ],
)
def test_what_cannot_be_calculated_is_refused_at_its_field(name, changes, field):
    assert list(refusal(name, changes)) == [field]


def test_the_design_agrees_with_the_plate_formula_in_its_pressure_form():
    """y = q a⁴ / 64D, with D = E t³ / 12(1 − ν²), and the rim's stress is 3 q a² / 4t²."""
    q, rigidity = 62.39 * 5 * 231 / 1728 / (math.pi * 5.5**2), 30e6 * 0.05**3 / (12 * 0.91)
    results = outcome(DESIGN)["results"]
    assert results["bottom_deflection"]["value"] == pytest.approx(q * 5.5**4 / (64 * rigidity))
    assert results["rim_stress"]["value"] == pytest.approx(3 * q * 5.5**2 / (4 * 0.05**2))
    metric = outcome(DESIGN, {"instrument.radius": "139.7 mm"})["results"]["bottom_deflection"]
    assert metric["value"] == pytest.approx(25.4 * results["bottom_deflection"]["value"])


def test_the_design_is_judged_by_its_greatest_stress():
    strengths = ("3900 psi", "4000 psi")  # the rim's is 3982 psi, and the center's 2588 psi
    verdicts = [outcome(DESIGN, {"instrument.yield_strength": s})["verdict"] for s in strengths]
    assert verdicts == ["fail", "pass"]
    assert "large-deflection" in codes(outcome(DESIGN, {"instrument.bottom_thickness": "0.04 in"}))


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ({}, "pass"),
        ({"dimensions.neck_diameter": "2.1 in"}, "pass"),
        ({"dimensions.neck_diameter": "2.11 in"}, "fail"),
        ({"allowance": "0.5 %"}, "fail"),
        ({"dimensions.height": "40 in"}, "pass"),
        ({"dimensions.line_width": "0.026 in"}, "fail"),
        ({"dimensions.coating_thickness": "0.004 in"}, "fail"),
        ({"scale_mounting": "behind"}, "fail"),
        ({"instrument.nominal_volume": "10 gal"}, "fail"),
        ({"instrument.nominal_volume": "20 L"}, "pass"),
        ({"checklist.valve": "fail"}, "fail"),
        ({"checklist.valve": None}, None),
        ({"dimensions.drain_size": None}, None),
    ],
)
def test_a_measure_conforms_only_if_all_is_known_and_within_its_limit(changes, verdict):
    assert outcome(MEASURE, {"dimensions.top_cone_angle": "35 °"} | changes)["verdict"] == verdict


@pytest.mark.parametrize(
    ("changes", "failed"),
    [
        ({"dimensions.calibrated_volume": "999.509 L"}, ["490 cm³ or less"]),
        ({"meter_tolerance": "6 L"}, ["9000 cm³ or more"] * 2),
        ({"dimensions.relief_pressure": "6 psi"}, ["20 kPa to 35 kPa"]),
        ({"instrument.nominal_volume": "100 gal", "dimensions": {}}, ["132 gal ± 5 %"]),
        (
            {"instrument.nominal_volume": "1500 gal", "dimensions": {"drain_size": "3 in"}},
            ["4 in or more"],
        ),
    ],
)
def test_a_prover_is_held_against_the_limits_of_its_size(changes, failed):
    rows = outcome(PROVER, changes)["results"]["requirements"]
    assert [row["limit"] for row in rows if row["verdict"] == "fail"] == failed


def test_a_dimension_without_a_limit_is_still_shown():
    rows = outcome(PROVER, {"dimensions.drain_elevation": "90 mm"})["results"]["requirements"]
    assert (rows[-1]["measured"], rows[-1]["verdict"]) == ("90 mm", "not judged")


def test_the_tables_metric_and_us_columns_agree_but_for_the_known_misprint():
    apart = {
        (CAPACITIES[size][0], metric.key)
        for size in range(len(CAPACITIES))
        for metric, us in zip(tabled(size, False), tabled(size, True), strict=True)
        if abs(parse_quantity("".join(metric[2:5])) / parse_quantity("".join(us[2:5])) - 1) > 0.09
    }
    assert apart == {(litres, "neck_thickness") for litres in (2000, 2800, 5600)}


def test_an_inspection_asks_for_what_applies_and_for_notes_on_failures():
    sound = {"checklist.dents": "pass"}
    assert outcome(INSPECTION, sound)["verdict"] == "pass"
    with_a_drain = outcome(INSPECTION, sound | {"style": "bottom-drain"})
    assert (with_a_drain["verdict"], codes(with_a_drain)["checklist-incomplete"]) == (None, "error")
    assert codes(outcome(INSPECTION, {"notes": []}))["failure-without-note"] == "error"
    assert codes(outcome(INSPECTION, {"cleaning": "solvent"}))["solvent-on-epoxy"] == "warning"
    assert "epoxy" not in codes(outcome(INSPECTION, {"coating": "metal", "cleaning": "solvent"}))
