"""The pieces of an outcome. They describe themselves: pages and reports need nothing else."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NotRequired, TypeAlias, TypedDict

from ..uncertainty.uncertain import Uncertain, value_of
from ..values.rounding import fixed, significant
from ..values.units import UNITS, Dimension, in_unit

Outcome: TypeAlias = dict[str, Any]
Value: TypeAlias = dict[str, Any]
Severity = Literal["error", "warning", "note"]


def value(
    label: str,
    number: Uncertain,
    unit: str,
    *,
    places: int | None = None,
    digits: int = 7,
    difference: bool = False,
    detail: bool = False,
) -> Value:
    """An SI number as `{value, unit}`, with the label and the text that a person sees.

    The text has `places` decimals, or else at most `digits` significant digits. A `detail`
    is for the laboratory's pages, and stays out of the report's results.
    """
    converted = in_unit(value_of(number), unit, difference=difference)
    if not math.isfinite(converted):
        raise OverflowError(label)
    text = significant(converted, digits) if places is None else fixed(converted, places)
    shown: Value = {"value": converted, "unit": unit, "label": label, "text": text}
    if difference and UNITS[unit].dimension is Dimension.TEMPERATURE:
        shown["difference"] = True
    return shown | {"detail": True} if detail else shown


def places_for(nominal: float, unit: str, digits: int = 7) -> int:
    """The decimals that give values near `nominal` about `digits` significant digits.

    >>> places_for(0.002, "mL")
    3
    """
    return max(0, digits - 1 - math.floor(math.log10(in_unit(nominal, unit)) + 1e-9))


def is_value(node: object) -> bool:
    return isinstance(node, dict) and "value" in node and "unit" in node


def walk_values(node: Any, path: str = "") -> Iterator[tuple[str, Value]]:
    """Every `{value, unit}` under `node`, with its dotted path."""
    if is_value(node):
        yield path, node
    elif isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from walk_values(child, f"{path}.{key}" if path else str(key))


def lookup(document: Any, path: str) -> Any:
    """The node at a dotted path. Raises LookupError where there is none."""
    for key in path.split("."):
        if isinstance(document, list) and key.isdigit():
            document = document[int(key)]
        elif isinstance(document, dict):
            document = document[key]
        else:
            raise KeyError(path)
    return document


class Series(TypedDict):
    """Points of a plot, in the units that its axes name. `x` may hold ISO dates."""

    label: str
    style: Literal["points", "line", "both"]
    x: Sequence[float] | Sequence[str]
    y: Sequence[float]
    error: NotRequired[Sequence[float]]


class Level(TypedDict):
    """A horizontal line: a limit or a centre."""

    label: str
    y: float
    style: Literal["centre", "warning", "limit"]


class Plot(TypedDict):
    title: str
    x_label: str
    y_label: str
    series: list[Series]
    levels: NotRequired[list[Level]]
    height: NotRequired[float]  # in inches, where the usual is too much
