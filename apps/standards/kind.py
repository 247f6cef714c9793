"""What a kind of standard is: the values that its certificates hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.rounding import significant, with_unit
from apps.calculations.values.units import Dimension
from apps.records.discovery import declared_in

from . import kinds


@dataclass(frozen=True)
class CertificateValue:
    """A quantity of `dimension`, one of `choices`, or else a plain number of at least `minimum`."""

    key: str
    label: str
    dimension: Dimension | None = None
    checks: dict[str, Any] = field(default_factory=dict)
    choices: tuple[tuple[str, str], ...] = ()
    minimum: float | None = None
    required: bool = True
    hint: str = ""
    many: bool = False  # several quantities, separated by ";"


@dataclass(frozen=True)
class StandardKind:
    name: str
    label: str
    values: tuple[CertificateValue, ...]
    main_value: str = "correction"  # the one that drifts, and that can be found out of tolerance
    nominal: Dimension | None = None  # a standard of this kind needs a nominal value


def uncertainty_values(dimension: Dimension) -> tuple[CertificateValue, ...]:
    checks = {"positive": True, "difference": True}
    return (
        CertificateValue("expanded_uncertainty", "Expanded uncertainty U", dimension, checks),
        CertificateValue("k", "Coverage factor k", minimum=1),
        CertificateValue("dof", "Degrees of freedom", minimum=1, required=False),
    )


@cache
def standard_kinds() -> dict[str, StandardKind]:
    return {kind.name: kind for kind in declared_in(kinds, "KINDS")}


def kind_choices() -> list[tuple[str, str]]:
    return sorted(
        ((name, kind.label) for name, kind in standard_kinds().items()), key=lambda c: c[1]
    )


def with_standard_uncertainty(values: Mapping[str, str]) -> dict[str, str]:
    """A certificate's values, and under "u" its U divided by k."""
    if not (values.get("expanded_uncertainty") and values.get("k")):
        return dict(values)
    expanded = parse_quantity(values["expanded_uncertainty"], difference=True)
    u = significant(float(expanded.number) / float(values["k"]), 6)
    return {**values, "u": with_unit(u, expanded.unit)}
