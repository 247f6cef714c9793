from typing import Any

from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension
from apps.records.editing import QuantityField, RecordForm

from .models import ALL_METER_KINDS, CLASSES, COVERAGE, FURTHER, GAS_METER_KINDS, Tolerance
from .tolerances import fingerprint

_POSITIVE = {"positive": True}
# By the end of a field's name. Any other is a volume or a proportion.
_CHECKS: dict[str, tuple[list[Dimension], dict[str, Any]]] = {
    "base": ([Dimension.VOLUME], {"not_negative": True}),
    "proportional": ([Dimension.RATIO], {"within": ("0 %", "10 %")}),
    **dict.fromkeys(("nominal", "least", "draft"), ([Dimension.VOLUME], _POSITIVE)),
    **dict.fromkeys(("above", "to"), ([Dimension.FLOW], _POSITIVE)),
}
_AN_AMOUNT = ([Dimension.VOLUME, Dimension.RATIO], _POSITIVE)
_MOST_SHARE = 0.1
_RULE_FIELDS = [f"{applied}_{part}" for applied in CLASSES for part in ("base", "proportional")]


class ToleranceForm(RecordForm):
    class Meta:
        model = Tolerance
        fields = [
            *("name", "kind", "source", "edition", *_RULE_FIELDS, *FURTHER),
            *("nominal", "accuracy_class", "notes", "is_default", "retired"),
        ]

    def add_fields(self) -> None:
        self.confirmed = fingerprint(self.instance)
        for name in (*_RULE_FIELDS, *FURTHER, "nominal"):
            plain = self.fields[name]
            dimensions, checks = _CHECKS.get(name.rpartition("_")[2], _AN_AMOUNT)
            self.fields[name] = QuantityField(
                *dimensions,
                checks=checks,
                label=plain.label,
                help_text=plain.help_text,
                required=False,
            )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        given = [name for name in _RULE_FIELDS if data[name]]
        for applied in CLASSES:
            parts = [name for name in given if name.startswith(applied)]
            if parts and not any(parse_quantity(data[name]) for name in parts):
                self.add_error(parts[0], "A tolerance is greater than zero.")
        self._check_further(data, given)
        if data["kind"] not in ALL_METER_KINDS:
            if len(given) != 1 or not given[0].startswith("acceptance"):
                self.add_error(
                    None, "A vessel has one tolerance. Enter it as a part of acceptance."
                )
            if data["is_default"]:
                self.add_error("is_default", "A vessel gets its tolerance on its own page.")
        elif data["nominal"]:
            self.add_error("nominal", "A meter's tolerance holds for any draft. Leave this blank.")
        elif all(name.startswith("special") for name in given):
            self.add_error(None, "Enter an acceptance or a maintenance tolerance, or both.")
        if data["retired"] and data.get("is_default"):
            self.add_error("is_default", "New tests cannot start with a retired tolerance.")
        return data

    def _check_further(self, data: dict[str, Any], given: list[str]) -> None:
        stated = {n: parse_quantity(data[n]) for n in (*given, *FURTHER) if data.get(n)}
        kind = data["kind"]
        for name, size in stated.items():
            applied = name.partition("_")[0]
            is_of_a_liquid = size.dimension is Dimension.VOLUME or applied == "special"
            if name in FURTHER and kind not in ALL_METER_KINDS:
                self.add_error(name, "Only a meter has this.")
            elif name == "compensator" and kind != "rack-meter":
                self.add_error(name, "Only a loading-rack meter is tested for this.")
            elif kind in GAS_METER_KINDS and is_of_a_liquid:
                self.add_error(name, "A gas meter's limits are in %, and the same at each rate.")
            elif applied in CLASSES and not any(one.startswith(applied) for one in given):
                self.add_error(name, f"Enter the {applied} tolerance too.")
            elif size.dimension is Dimension.RATIO and size > _MOST_SHARE:
                self.add_error(name, "This is more than 10 %.")
        for low, high in (COVERAGE[:2], COVERAGE[2:]):
            if low in stated and high in stated and stated[low] > stated[high]:
                self.add_error(high, f"This is below {stated[low].text}.")

    def _get_validation_exclusions(self) -> set[str]:
        """A second default is no error: `save` takes it from the record that had it."""
        return {*super()._get_validation_exclusions(), "is_default"}  # type: ignore[misc]

    def save(self, commit: bool = True) -> Tolerance:
        tolerance: Tolerance = self.instance
        if fingerprint(tolerance) != self.confirmed:
            tolerance.confirmed_by = tolerance.confirmed_on = None
        if tolerance.is_default:
            others = Tolerance.objects.filter(kind=tolerance.kind, is_default=True)
            others.exclude(pk=tolerance.pk).update(is_default=False)
        super().save(commit)
        return tolerance
