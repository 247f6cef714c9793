"""Each slip is made in the SOP 14 example. The suggestion has to be what its source prints."""

import pytest

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.outcome import lookup
from apps.records.examples import load_example
from tests.calculations.findings import findings_on_readings

SLIPS = [
    ("runs.0.water_temperature", "73.04 °C", "73.04 °F"),
    ("runs.0.water_temperature", "228 °C", "22.8 °C"),
    ("runs.0.filled", "2.648747 g", "2.648747 kg"),
    ("runs.0.empty", "0.654729 g", "0.654729 kg"),
    ("runs.0.standard", "2.000003 g", "2.000003 kg"),
    ("runs.0.filled", "2648.747 kg", "2648.747 g"),
    ("runs.0.filled", "2468.747 g", "2648.747 g"),
    ("runs.0.filled", "2684.747 g", "2648.747 g"),
    ("runs.1.empty", "663.751 g", "667.351 g"),
    ("runs.1.filled", "26613.65 g", "2661.365 g"),
    ("air.0.pressure", "996.7 mmHg", "996.7 hPa"),
    ("air.0.pressure", "835.2 mmHg", "835.2 hPa"),
    ("air.0.pressure", "747.6 hPa", "747.6 mmHg"),
    ("air.0.pressure", "477.6 mmHg", "747.6 mmHg"),
    ("instrument.expansion", "0.0000083 /°C", "0.0000249 /°C"),
    ("instrument.expansion", "9.6 ppm/°F", "28.8 ppm/°F"),
]


def example(path=None, typed=None):
    sheet = load_example("glassware/sop14-as-printed")["sheet"]
    if path:
        block, _, key = path.rpartition(".")
        lookup(sheet, block)[key] = typed
    return sheet


def messages(sheet):
    try:
        return [found["message"] for found in findings_on_readings(sheet)]
    except SheetError as error:
        return [problem.message for problem in error.problems]


@pytest.mark.parametrize(("path", "typed", "meant"), SLIPS)
def test_a_likely_slip_gets_a_suggestion(path, typed, meant):
    assert f"Did you mean {meant}?" in " ".join(messages(example(path, typed)))


def test_a_suggestion_is_never_applied():
    outcome = calculate(example("runs.0.filled", "2684.747 g"))
    assert outcome["runs"][0]["volume"]["value"] == pytest.approx(
        2000.750244 * (2684.747 - 654.729) / (2648.747 - 654.729)
    )


def test_right_readings_get_no_suggestion():
    assert messages(example()) == []
    for cubical in ("9.9 ppm/°C", "15 ppm/°C", "18.6 ppm/°F", "26.5 ppm/°F", "51.8 ppm/°C"):
        assert messages(example("instrument.expansion", cubical)) == []
    high_up = example("air.0.pressure", "835.2 hPa") | {"air_density": None}
    high_up["air"][1]["pressure"] = "835.6 hPa"
    assert messages(high_up) == []


def test_a_barometer_does_not_read_gauge_pressure():
    assert "Give the absolute" in messages(example("air.0.pressure", "14.5 psig"))[0]
