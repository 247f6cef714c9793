from typing import Any

from django import forms

from apps.records.editing import RecordForm
from apps.standards.forms import value_field
from apps.standards.models import Standard

from ..impacts.impact import OF_THE_UNCERTAINTY
from ..models import ImpactAnalysis


class OutOfServiceForm(RecordForm):
    class Meta:
        model = Standard
        fields = ["out_of_service"]

    def add_fields(self) -> None:
        self.fields["out_of_service"].required = True


class ImpactForm(RecordForm):
    class Meta:
        model = ImpactAnalysis
        fields = ["first", "last", "remarks"]

    def add_fields(self) -> None:
        standard = self.instance.standard
        kind, latest = standard.definition, standard.certificate_on(self.request.laboratory.today())
        declared = [v for v in kind.values if not v.choices and v.key not in OF_THE_UNCERTAINTY]
        self.keys = [v.key for v in sorted(declared, key=lambda v: v.key != kind.main_value)]
        found = {}
        for value in declared:
            field = found[value.key] = value_field(value)
            field.required, field.label = False, f"{value.label}, as found"
            certified = latest.values.get(value.key) if latest else None
            said = f"The certificate says {certified}." if certified else ""
            field.help_text = f"{said} {value.hint}".strip()
        self.fields = {
            **{name: self.fields[name] for name in ("first", "last")},
            **{key: found[key] for key in self.keys},
            "remarks": self.fields["remarks"],
        }

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        self.instance.as_found = {key: data[key] for key in self.keys if data.get(key)}
        if not self.instance.as_found and not set(self.keys) & set(self.errors):
            raise forms.ValidationError("Enter at least one value as it was found.")
        return data
