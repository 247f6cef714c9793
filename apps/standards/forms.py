from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from apps.calculations.values.quantities import parse_quantity
from apps.instruments.models import Item
from apps.records.access import SUPERVISORS, has_role
from apps.records.editing import NumberField, QuantityField, RecordForm
from apps.records.files import UploadField

from .correcting import Changed, after_correction
from .kind import CertificateValue, standard_kinds
from .linking import nominals_agree
from .models import Certificate, Standard, WeightSet


class WeightSetForm(RecordForm):
    class Meta:
        model = WeightSet
        fields = ["name", "description"]


class StandardForm(RecordForm):
    nominal = QuantityField(
        checks={"positive": True},
        label="Nominal value",
        required=False,
        help_text="For a weight or a prover, as in 2 kg or 5 gal.",
    )

    class Meta:
        model = Standard
        fields = [
            "kind",
            "code",
            "nominal",
            "weight_set",
            "maker",
            "model",
            "serial",
            "item",
            "out_of_service",
            "notes",
        ]

    def add_fields(self) -> None:
        self.fields["item"].queryset = Item.objects.filter(customer=None)  # type: ignore[attr-defined]
        # Certificates hold the values of one kind.
        self.fields["kind"].disabled = bool(
            self.instance.pk and self.instance.certificates.exists()
        )

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        kind = standard_kinds().get(data.get("kind", ""))
        if kind and kind.nominal and data.get("nominal") == "":
            self.add_error("nominal", "This kind of standard needs its nominal value.")
        elif kind and kind.nominal and "nominal" in data:
            try:
                parse_quantity(data["nominal"], kind.nominal)
            except ValueError as error:
                self.add_error("nominal", str(error))
        if kind and kind.name != "weight" and data.get("weight_set"):
            self.add_error("weight_set", "Only a weight can be part of a weight set.")
        item, nominal = data.get("item"), data.get("nominal", "")
        if kind and item and (cause := nominals_agree(kind, nominal, item)):
            self.add_error("item", cause)
        return data


class _QuantitiesField(QuantityField):
    """Several, with semicolons between them."""

    def clean(self, value: Any) -> str:
        clean_one, parts = super().clean, str(value or "").split(";")
        return "; ".join(map(clean_one, [part for part in parts if part.strip()] or [""]))


def value_field(declared: CertificateValue, initial: str = "") -> forms.Field:
    options: dict[str, Any] = {
        "label": declared.label,
        "required": declared.required,
        "help_text": declared.hint,
        "initial": initial,
    }
    if declared.choices:
        return forms.ChoiceField(choices=declared.choices, **options)
    if declared.dimension:
        field = _QuantitiesField if getattr(declared, "many", False) else QuantityField
        return field(declared.dimension, checks=declared.checks, **options)
    return NumberField(minimum=declared.minimum, **options)


class _CertificateHeadForm(RecordForm):
    attachment = UploadField(
        pdf=True,
        label="Scan or file of the certificate",
        required=False,
        help_text="PDF, PNG or JPEG.",
    )

    class Meta:
        model = Certificate
        fields = ["number", "issuer", "date", "due"]

    def _store_attachment(self) -> None:
        if attachment := self.cleaned_data["attachment"]:
            attachment.save()
            self.instance.file = attachment


class CertificateForm(_CertificateHeadForm):
    class Meta(_CertificateHeadForm.Meta):
        fields = [*_CertificateHeadForm.Meta.fields, "voided"]

    def add_fields(self) -> None:
        certificate = self.instance
        for declared in certificate.standard.definition.values:
            self.fields[declared.key] = value_field(
                declared, certificate.values.get(declared.key, "")
            )
        for last in ("attachment", "voided"):
            self.fields[last] = self.fields.pop(last)
        if certificate.pk is None:
            del self.fields["voided"]
        if certificate.in_house:  # its values are a report's, and change only by an amendment
            self.fields = {name: self.fields[name] for name in ("due", "attachment", "voided")}
        self.is_in_use = certificate.is_behind_a_report
        if self.is_in_use and has_role(self.request.user, SUPERVISORS):
            self.fields["reason"] = forms.CharField(
                label="Reason for the change",
                required=False,
                max_length=Certificate._meta.get_field("corrected_because").max_length,
                help_text="Each report that it bears on is flagged until you decide on it.",
            )

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        self.changes = self._changes() if self.is_in_use and not self.errors else []
        if self.changes and not (data.get("reason") or self._is_only_voided()):
            raise ValidationError(
                "Issued reports rest on this certificate. Only a supervisor can change it, on its "
                "page and with a reason. After a new calibration, add a certificate instead."
            )
        return data

    def _changes(self) -> list[Changed]:
        data, changes = self.cleaned_data, []
        for name in self.changed_data:
            was, now = str(self[name].initial or ""), str(data[name] or "")
            if name == "attachment":  # adding a missing scan changes nothing that was relied on
                was, now = (str(self.instance.file), now) if self.instance.file_id else ("", "")
                now += " (another file)" * bool(was)
            if name != "reason" and was != now:
                changes.append(Changed(name, str(self[name].label), was, now))
        return changes

    def _is_only_voided(self) -> bool:
        """Voiding has its reason already."""
        keys = [change.key for change in self.changes]
        return keys == ["voided"] and bool(self.cleaned_data["voided"]) and "reason" in self.fields

    def save(self, commit: bool = True) -> Any:
        data = self.cleaned_data
        self._store_attachment()
        if not self.instance.in_house:
            keys = [declared.key for declared in self.instance.standard.definition.values]
            self.instance.values = {key: data[key] for key in keys if data[key]}
        if self.changes:
            self.instance.corrected_because = data["reason"] or data["voided"]
        saved = super().save(commit)
        for step in after_correction if self.changes else ():
            self.next_page = step(saved, self.changes, self.request.user) or self.next_page
        return saved


class SetCertificateForm(_CertificateHeadForm):
    """One certificate for all the weights of a set. It is stored with each weight."""

    def __init__(self, *args: Any, weights: list[Standard], **options: Any) -> None:
        self.weights = weights
        self.columns = standard_kinds()["weight"].values
        super().__init__(*args, **options)

    def add_fields(self) -> None:
        self.head_names = list(self.fields)
        for weight in self.weights:
            for declared in self.columns:
                field = value_field(declared)
                field.widget.attrs["aria-label"] = f"{weight.code}: {declared.label}"
                self.fields[f"{weight.pk}-{declared.key}"] = field

    def head(self) -> list[forms.BoundField]:
        return [self[name] for name in self.head_names]

    def rows(self) -> list[tuple[Standard, list[forms.BoundField]]]:
        return [
            (w, [self[f"{w.pk}-{column.key}"] for column in self.columns]) for w in self.weights
        ]

    def save_all(self) -> None:
        self._store_attachment()
        head = {name: getattr(self.instance, name) for name in (*self.Meta.fields, "file")}
        for weight in self.weights:
            typed = {c.key: self.cleaned_data[f"{weight.pk}-{c.key}"] for c in self.columns}
            weight.certificates.create(
                **head, values={k: text for k, text in typed.items() if text}
            )
