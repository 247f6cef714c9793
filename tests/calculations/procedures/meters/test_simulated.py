"""Simulated meter tests: the truth comes back, a sound sheet is quiet, and a slip is not."""

import copy

import pytest

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError

from . import simulated
from .simulated import TESTS, simulate

# The result that estimates each truth, and five standard deviations of the simulated noise.
ESTIMATES = {
    "dispenser": (lambda r: r["flows"][0]["factor"]["value"] - 1, 0.0015),
    "rack": (lambda r: r["meter_factor"]["value"] - 1, 0.0008),
    "diaphragm_meter": (lambda r: r["correction"]["value"] / 100, 0.0012),
    "float_meter": (lambda r: sum(p["correction"]["value"] for p in r["points"]) / 500, 0.0045),
    "orifice": (lambda r: r["coefficient"]["value"], 0.004),
    "wet_meter": (lambda r: r["factor"]["value"] - 1, 0.001),
}


def warnings_of(sheet):
    return {found["code"] for found in calculate(sheet)["findings"] if found["severity"] != "note"}


@pytest.mark.parametrize("test", TESTS)
def test_the_truth_comes_back_and_few_sheets_are_questioned(test):
    estimate, within = ESTIMATES[test.__name__]
    questioned = 0
    for seed in range(25):
        truth, sheet = simulate(test, seed)
        outcome = calculate(sheet)
        assert estimate(outcome["results"]) == pytest.approx(truth, abs=within)
        assert outcome["verdict"] in ("pass", None)
        questioned += bool(warnings_of(sheet))
    assert questioned <= 1  # the noise is normal, so a far reading does occur


def slipped(sheet, key, swaps):
    """Each run's `key` with the other unit, and its number as it was."""
    sheet = copy.deepcopy(sheet)
    for run in sheet["runs"]:
        number, unit = run[key].split()
        run[key] = f"{number} {swaps[unit]}"
    return sheet


@pytest.mark.parametrize(
    ("test", "key", "swaps"),
    [
        (simulated.rack, "meter_temperature", {"°C": "°F", "°F": "°C"}),
        (simulated.rack, "prover_temperature", {"°C": "°F", "°F": "°C"}),
        (simulated.rack, "meter_pressure", {"kPa": "psi", "psi": "kPa"}),
        (simulated.diaphragm_meter, "meter_temperature", {"°C": "°F", "°F": "°C"}),
        (simulated.float_meter, "inlet_pressure", {"kPa": "psi", "inHg": "inH2O"}),
    ],
)
def test_a_column_in_the_wrong_unit_is_questioned_or_refused(test, key, swaps):
    for seed in range(6):
        sheet = simulate(test, seed)[1]
        try:
            assert warnings_of(slipped(sheet, key, swaps)) - warnings_of(sheet), seed
        except SheetError as refusal:
            assert key in refusal.problems[0].field


def test_a_relative_density_typed_as_api_gravity():
    sheet = simulate(simulated.rack, 0)[1]
    del sheet["product"]["density"]
    sheet["product"]["api_gravity"] = 0.74
    assert any("relative density" in found["message"] for found in calculate(sheet)["findings"])
