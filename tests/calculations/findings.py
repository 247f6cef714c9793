"""The sources' examples record less than a complete sheet does."""

from apps.calculations.engine import calculate

OF_AN_EXAMPLE = {
    "incomplete-budget",
    "no-temperature-after",
    "no-room-conditions",
    "no-water-temperature",
}


def findings_on_readings(sheet):
    return [found for found in calculate(sheet)["findings"] if found["code"] not in OF_AN_EXAMPLE]
