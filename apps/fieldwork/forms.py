from typing import Any

from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension
from apps.records.editing import QuantityField, RecordForm

from .models import CLASSES, METER_KINDS, Tolerance
from .tolerances import fingerprint

_CHECKS: dict[str, tuple[Dimension, dict[str, Any]]] = {
    "base": (Dimension.VOLUME, {"not_negative": True}),
    "proportional": (Dimension.RATIO, {"within": ("0 %", "10 %")}),
    "nominal": (Dimension.VOLUME, {"positive": True}),
}
_RULE_FIELDS = [f"{applied}_{part}" for applied in CLASSES for part in ("base", "proportional")]


class ToleranceForm(RecordForm):
    class Meta:
        model = Tolerance
        fields = [
            *("name", "kind", "source", "edition", *_RULE_FIELDS),
            *("nominal", "accuracy_class", "notes", "is_default", "retired"),
        ]

    def add_fields(self) -> None:
        self.confirmed = fingerprint(self.instance)
        for name in (*_RULE_FIELDS, "nominal"):
            plain, (dimension, checks) = self.fields[name], _CHECKS[name.rpartition("_")[2]]
            self.fields[name] = QuantityField(
                dimension,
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
        if data["kind"] not in METER_KINDS:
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
