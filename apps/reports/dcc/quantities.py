"""A printed result in SI units. Its digits are the printed ones, converted without rounding."""

from decimal import Decimal

from apps.calculations.outcomes.outcome import Value
from apps.calculations.outcomes.tables import value_text
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import UNITS, Dimension, Unit

from .elements import Element, dcc, name, si, words

SI_UNITS = {
    Dimension.RATIO: r"\one",
    Dimension.VOLUME: r"\metre\tothe{3}",
    Dimension.MASS: r"\kilogram",
    Dimension.PER_MASS: r"\kilogram\tothe{-1}",
    Dimension.DENSITY: r"\kilogram\metre\tothe{-3}",
    Dimension.SPECIFIC_VOLUME: r"\metre\tothe{3}\kilogram\tothe{-1}",
    Dimension.LENGTH: r"\metre",
    Dimension.AREA: r"\metre\tothe{2}",
    Dimension.PRESSURE: r"\pascal",
    Dimension.PER_PRESSURE: r"\pascal\tothe{-1}",
    Dimension.FORCE_PER_LENGTH: r"\newton\metre\tothe{-1}",
    Dimension.TEMPERATURE: r"\degreecelsius",
    Dimension.EXPANSION: r"\kelvin\tothe{-1}",
    Dimension.TIME: r"\second",
    Dimension.FLOW: r"\metre\tothe{3}\second\tothe{-1}",
    Dimension.MASS_FLOW: r"\kilogram\second\tothe{-1}",
    Dimension.ANGLE: r"\radian",
    Dimension.VISCOSITY: r"\metre\tothe{2}\second\tothe{-1}",
}


def quantity(
    result: Value, probability: float | None = None, means: str = "", *more: Element | None
) -> Element:
    """A value that the SI cannot express, such as a price, goes in as text."""
    unit = UNITS.get(result["unit"])
    if unit is None or unit.dimension not in SI_UNITS:
        return text_quantity(result["label"], value_text(result), means)
    is_difference = bool(result.get("difference"))
    is_interval = is_difference and unit.dimension is Dimension.TEMPERATURE
    real = si(
        "real",
        si("label", value_text(result)),
        si("value", _in_si(_printed(result), unit, difference=is_difference)),
        si("unit", r"\kelvin" if is_interval else SI_UNITS[unit.dimension]),
        _uncertainty(result, unit, probability) if probability else None,
    )
    return dcc("quantity", name(result["label"]), real, *more, means=means)


def text_quantity(label: str, text: str, means: str = "") -> Element:
    return dcc("quantity", name(label), words("noQuantity", text), means=means)


def typed_value(label: str, text: str, *, difference: bool = False) -> Value | None:
    """Text such as "22.4 °C" as a value, or None where it is no single number with a unit."""
    try:
        read = parse_quantity(text, difference=difference)
    except UnreadableError:
        return None
    if not read.unit or read.dimension not in SI_UNITS:
        return None
    shown = {"label": label, "text": f"{read.number:f}", "difference": difference}
    return shown | {"value": float(read.number), "unit": read.unit}


def _printed(result: Value) -> float:
    try:
        return float(result["text"].replace("−", "-"))
    except ValueError:  # a procedure may print more than the number, as in "1 in 5000"
        return float(result["value"])


def _in_si(number: float, unit: Unit, *, difference: bool) -> str:
    # Fourteen digits drop the noise that the conversion leaves in the last binary places.
    return f"{Decimal(f'{unit.to_si(number, difference=difference) + 0.0:.14g}'):f}"


def _uncertainty(result: Value, unit: Unit, probability: float) -> Element:
    expanded = si(
        "expandedMU",
        si("valueExpandedMU", _in_si(float(result["uncertainty_text"]), unit, difference=True)),
        si("coverageFactor", f"{result['k']:.6g}"),
        si("coverageProbability", f"{probability:.4g}"),
    )
    return si("measurementUncertaintyUnivariate", expanded)
