"""What the sources' examples lack of a complete sheet."""

from typing import Any

_ANY = {"expansion": "0.000001 /°C", "viscosity": "24 ppm"}
_WEIGHED = {"water_density": "0.005 kg/m³"}
_AGAINST_WEIGHTS = _WEIGHED | {"weight_density": "0.03 g/cm³"}
_GLASS = _AGAINST_WEIGHTS | _ANY | {"meniscus_setting": "0.1 mm", "usual_neck_diameter": "16 mm"}
_TERMS = {
    "balance-one-point": _GLASS,
    "balance-two-point": _GLASS,
    "volume-transfer": _ANY,
    "reverse-transfer": _ANY,
    "direct-weighing": _WEIGHED | {"expansion": _ANY["expansion"]},
    "preweighed-water": _WEIGHED | _ANY,
    "weigh-tank": _WEIGHED | _ANY,
    "double-substitution": _AGAINST_WEIGHTS | _ANY,
    "weight-calibration": {"weight_density": "0.03 g/cm³", "density": "0.1 g/cm³"},
    "scale-calibration": {"weight_density": "0.03 g/cm³"},
}
_ROOM = [{"temperature": "20.4 °C", "humidity": "48 %"}]
_LEFT_OUT = "Sample data: the example in SOP 14 has no such term"


def completed(sheet: dict[str, Any], **more: Any) -> dict[str, Any]:
    """With sample terms for its budget, beyond those that the picked equipment gives."""
    terms = _TERMS[sheet["procedure"]] | sheet.get("uncertainty", {}) | more
    room = {"air": _ROOM} if sheet["procedure"].endswith("transfer") else {}
    return room | _read_again(sheet) | {"uncertainty": terms}


def as_printed(sheet: dict[str, Any]) -> dict[str, Any]:
    """A SOP 14 sheet that keeps its printed result, and so gives a reason for what it lacks."""
    lacking = ("meniscus", "expansion", "water_density", "weight_density")
    negligible = [{"term": term, "reason": _LEFT_OUT} for term in lacking]
    return _read_again(sheet) | {"uncertainty": sheet["uncertainty"] | {"negligible": negligible}}


def _read_again(sheet: dict[str, Any]) -> dict[str, Any]:
    if not sheet["procedure"].startswith("balance"):
        return sheet
    runs = [{"water_temperature_after": run["water_temperature"]} | run for run in sheet["runs"]]
    return sheet | {"runs": runs}
