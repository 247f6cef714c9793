"""A change of units, or of the order of the runs, changes no result."""

import copy
import random

import pytest

from apps.calculations.engine import calculate
from apps.calculations.outcomes.outcome import is_value
from apps.calculations.uncertainty.monte_carlo import confirm_intervals
from apps.calculations.values.units import UNITS, Dimension

from .sheets import example

CHOICES = [
    ("g", "kg", "lb", "mg"),
    ("gal", "L", "in³", "ft³", "cm³", "imp gal"),
    ("°C", "°F", "K"),
    ("kPa", "mmHg", "inHg"),
    ("g/cm³", "kg/m³", "lb/ft³"),
    ("/°C", "/°F"),
    ("/kg", "/lb"),
    ("s", "min"),
]


def three_substitutions():
    sheet = example("check-standard-pour", {"uncertainty": {"balance": "20 mg"}})
    for reading in (1.2, 0.7):
        sheet["runs"].append(copy.deepcopy(sheet["runs"][0]) | {"scale_reading": reading})
    sheet["runs"][1]["full"]["points"][0] = 11.3
    return sheet


SHEETS = {
    name: example(name)
    for name in (
        "direct-weighing",
        "slicker-plate",
        "preweighed-water",
        "cubic-foot-bottle",
        "nbsir-73-287-from-readings",
        "weight-calibration",
        "scale-calibration",
    )
} | {"three substitutions": three_substitutions()}


def in_other_units(node, generator, path=""):
    if isinstance(node, dict):
        return {key: in_other_units(n, generator, f"{path}.{key}") for key, n in node.items()}
    if isinstance(node, list):
        return [in_other_units(child, generator, path) for child in node]
    number, _, symbol = str(node).partition(" ")
    family = next((family for family in CHOICES if symbol in family), None)
    if family is None:
        return node
    difference, other = "uncertainty" in path or "correction" in path, generator.choice(family)
    si = UNITS[symbol].to_si(float(number), difference=difference)
    return f"{UNITS[other].from_si(si, difference=difference):.15e} {other}"


def in_si(sheet):
    outcome, numbers = calculate(sheet), {}
    for key, result in outcome["results"].items():
        if is_value(result):
            unit = UNITS[result["unit"]]
            numbers[key] = unit.to_si(result["value"])
            if "k" in result and unit.dimension is not Dimension.TEMPERATURE:
                numbers[f"U of {key}"] = unit.to_si(result["expanded_uncertainty"])
    return numbers, outcome["verdict"], sorted(found["code"] for found in outcome["findings"])


def same_as(expected):
    numbers, *rest = expected
    return (
        {k: pytest.approx(v, rel=1e-8, abs=1e-11 * (k != "c")) for k, v in numbers.items()},
        *rest,
    )


@pytest.mark.parametrize("name", SHEETS)
def test_each_quantity_may_be_in_any_unit(name):
    generator, expected = random.Random(name), same_as(in_si(SHEETS[name]))
    for _ in range(12):
        other = in_other_units(SHEETS[name], generator)
        assert other != SHEETS[name]
        assert in_si(other) == expected


@pytest.mark.parametrize("name", SHEETS)
def test_runs_may_be_in_any_order(name):
    generator, sheet = random.Random(name), copy.deepcopy(SHEETS[name])
    expected = same_as(in_si(sheet))
    for _ in range(6):
        loads = [run.get("loads", []) for run in sheet.get("runs", [])]
        for rows in (*(sheet.get(key, []) for key in ("runs", "neck_points", "points")), *loads):
            generator.shuffle(rows)
        found = in_si(sheet)
        if name == "scale-calibration":  # which loads were falling is told by their order
            assert found[0] == expected[0]
        else:
            assert found == expected


PROCESS = {"uncertainty": {"process": {"sd": "0.08 g", "dof": 60}}}


@pytest.mark.parametrize(
    "sheet",
    [
        example("direct-weighing"),
        example("preweighed-water", {"uncertainty.process": {"sd": "0.01 gal", "dof": 60}}),
        example("cubic-foot-bottle", {"uncertainty.process": {"sd": "1 mL", "dof": 60}}),
        example("check-standard-pour"),
        example("weight-calibration", PROCESS),
        example("scale-calibration", {"instrument": {"resolution": "1 g"}, "points.11.u": "5 g"}),
    ],
    ids=lambda sheet: sheet["procedure"],
)
def test_monte_carlo_confirms_each_interval(sheet):
    checks = confirm_intervals(sheet)
    assert len(checks) == len(calculate(sheet)["budget"])
    assert [check.label for check in checks if not check.confirmed] == []
