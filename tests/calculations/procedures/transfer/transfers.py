"""What the tests of transfers and neck scales share."""

import pytest

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.records.examples import load_example
from tests.calculations.findings import findings_on_readings


def example(name):
    return load_example(f"provers/{name}")["sheet"]


def findings(sheet):
    return {finding["code"]: finding for finding in findings_on_readings(sheet)}


def refusals(sheet):
    with pytest.raises(SheetError) as error:
        calculate(sheet)
    return {problem.field: problem for problem in error.value.problems}


_LITRES = {"L": 1, "gal": 3.785411784, "in³": 0.016387064, "imp gal": 4.54609, "mL": 0.001}
VOLUME_UNITS = list(_LITRES)


def litres(number, unit):
    return number * _LITRES[unit]


def rewritten(node, volume_unit, key=""):
    """The same sheet with its volumes in `volume_unit`, and with °C and °F exchanged."""
    if isinstance(node, dict):
        return {k: rewritten(v, volume_unit, f"{key}.{k}") for k, v in node.items()}
    if isinstance(node, list):
        return [rewritten(child, volume_unit, key) for child in node]
    number, _, unit = str(node).partition(" ")
    zero = 0 if key.startswith(".uncertainty") else 32
    conversions = {
        "°C": lambda n: f"{n * 1.8 + zero:.12f} °F",
        "°F": lambda n: f"{(n - zero) / 1.8:.12f} °C",
        "/°C": lambda n: f"{n / 1.8:.18f} /°F",
        "/°F": lambda n: f"{n * 1.8:.18f} /°C",
        "in": lambda n: f"{n * 25.4:.12f} mm",
    }
    if unit in _LITRES:
        return f"{litres(float(number), unit) / _LITRES[volume_unit]:.15g} {volume_unit}"
    return conversions[unit](float(number)) if unit in conversions else node
