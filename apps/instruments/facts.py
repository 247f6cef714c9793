"""What VolCal can tell of an item from a few of its facts, so that nobody types the rest."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from apps.calculations.physics.materials import find_material
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.records.extensions import ExtensionPoint

from .kinds import ITEM_KINDS
from .models import Item

# A calibrated division is one vessel's own.
_OF_A_MODEL = (
    *("kind", "nominal", "basis", "material", "expansion", "reference_temperature", "channels"),
    *("accuracy_class", "tolerance", "neck_diameter", "division", "scale_marking", "scale_range"),
)
_OF_ONE_SIZE = ("tolerance", "neck_diameter", "division", "scale_range")
_NO_SERIAL = re.compile(r"n/?a|n\.a\.?|none|nil|unknown|no serial( number)?|[-–—?./]+", re.I)


class ClassTolerance(NamedTuple):
    kind: str
    accuracy_class: str
    nominal: str  # blank where it holds for every size
    tolerance: str


class_sources = ExtensionPoint[Callable[[], Iterable[ClassTolerance]]]()


def known_classes() -> list[ClassTolerance]:
    return [one for source in class_sources for one in source()]


def is_no_serial(text: str) -> bool:
    """
    >>> [is_no_serial(text) for text in ("N/A", "—", "NA-12")]
    [True, True, False]
    """
    return bool(_NO_SERIAL.fullmatch(text.strip()))


def is_same_size(one: str, other: str) -> bool:
    with suppress(UnreadableError):
        first, second = parse_quantity(one), parse_quantity(other)
        return first.dimension is second.dimension and math.isclose(first, second)
    return False


def named_class(text: str, kind: str, classes: Iterable[ClassTolerance]) -> str:
    """The record's spelling of "iso 1042, class a", or nothing. Class AS has A's limits."""

    def key(name: str) -> list[str]:
        words = re.findall(r"[a-z]+|[0-9]+(?:\.[0-9]+)?", name.casefold())
        return sorted("a" if word == "as" else word for word in words if word != "class")

    names = dict.fromkeys(one.accuracy_class for one in classes if one.kind == kind)
    return next((name for name in names if key(name) == key(text)), "")


def tolerance_of(facts: Mapping[str, str], classes: Iterable[ClassTolerance]) -> str:
    fitting = [
        one.tolerance
        for one in classes
        if (one.kind, one.accuracy_class) == (facts.get("kind"), facts.get("accuracy_class"))
        and (not one.nominal or is_same_size(one.nominal, facts.get("nominal", "")))
    ]
    return fitting[-1] if fitting else ""


def offered_facts(typed: Mapping[str, str]) -> dict[str, tuple[str, str]]:
    """For each blank fact that something suggests: a value, and where it is from."""
    offered: dict[str, tuple[str, str]] = {}
    facts = {name: text for name, text in typed.items() if text}

    def offer(name: str, text: object, origin: str) -> None:
        if text and name not in facts:
            facts[name], offered[name] = str(text), (str(text), origin)

    if twin := _seen_before(facts):
        is_as_large = "nominal" not in facts or is_same_size(facts["nominal"], twin.nominal)
        follows = {"expansion": "material" in facts, "tolerance": "accuracy_class" in facts}
        for name in _OF_A_MODEL:
            if not follows.get(name) and (is_as_large or name not in _OF_ONE_SIZE):
                offer(name, getattr(twin, name), f"As {twin.maker} {twin.model} had before")
    if (kind := ITEM_KINDS.get(facts.get("kind", ""))) is None:
        return offered
    offer("basis", kind.basis, "The usual one: check the marking")
    if kind.is_vessel and (material := find_material(facts.get("material", ""))):
        offer("expansion", material.expansion, f"Of {material.label.lower()}")
    if "reference_temperature" in kind.facts:
        usual = _usual_reference(facts.get("nominal", ""), "division" in kind.facts)
        offer("reference_temperature", usual, "The usual one: check the marking")
    if "accuracy_class" in facts:
        classes = known_classes()
        facts["accuracy_class"] = named_class(facts["accuracy_class"], facts["kind"], classes)
        offer("tolerance", tolerance_of(facts, classes), f"Of {facts['accuracy_class']}")
    return offered


def _seen_before(facts: Mapping[str, str]) -> Item | None:
    if not (facts.get("maker") and facts.get("model")):
        return None
    alike = Item.objects.filter(maker__iexact=facts["maker"], model__iexact=facts["model"])
    latest = list((alike.filter(kind=facts["kind"]) if "kind" in facts else alike)[:50])
    as_large = (one for one in latest if is_same_size(one.nominal, facts.get("nominal", "")))
    return next(as_large, latest[0] if latest else None)


def _usual_reference(nominal: str, has_a_neck_scale: bool) -> str:
    """A metric prover may be for 15 °C or for 20 °C, so it gets no offer."""
    try:
        is_customary = parse_quantity(nominal).unit in ("gal", "in³", "ft³")
    except UnreadableError:
        return ""
    return "60 °F" if is_customary else "" if has_a_neck_scale else "20 °C"
