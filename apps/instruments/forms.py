from typing import Any

from django import forms

from apps.calculations.quantities import parse_quantity
from apps.calculations.units import Dimension
from apps.records.editing import QuantityField, RecordForm, SuggestingInput
from apps.records.files import UploadField

from .kinds import CUBICAL_COEFFICIENTS, ITEM_KINDS, REFERENCE_TEMPERATURES
from .models import Item, Job, JobItem, Photograph

_POSITIVE = {"positive": True}


class ItemForm(RecordForm):
    nominal = QuantityField(
        checks=_POSITIVE,
        label="Nominal value",
        help_text="With its unit: a vessel's volume (2000 mL), a mass, or a meter's capacity.",
    )
    expansion = QuantityField(
        Dimension.EXPANSION,
        checks={"within": ("0 /°C", "0.001 /°C")},
        label="Cubical coefficient of expansion",
        required=False,
        widget=SuggestingInput(CUBICAL_COEFFICIENTS),
        help_text="Three times the linear coefficient.",
    )
    reference_temperature = QuantityField(
        Dimension.TEMPERATURE,
        checks={"within": ("-20 °C", "40 °C")},
        required=False,
        widget=SuggestingInput(REFERENCE_TEMPERATURES),
        help_text="The list offers the commodities of NIST SOP 14, 3.5.",
    )
    division = QuantityField(
        Dimension.VOLUME,
        checks=_POSITIVE,
        label="Neck scale: one division",
        required=False,
        help_text="As in 1 in³. Leave it empty if there is no neck scale.",
    )
    tolerance = QuantityField(
        checks=_POSITIVE,
        required=False,
        help_text="As in 0.60 mL or 0.02 %. With it, reports state conformity.",
    )

    class Meta:
        model = Item
        fields = [
            "customer",
            "kind",
            "maker",
            "model",
            "serial",
            "property_number",
            "nominal",
            "basis",
            "material",
            "expansion",
            "reference_temperature",
            "tolerance",
            "division",
            "scale_range",
            "interval_months",
            "notes",
        ]

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        if kind := ITEM_KINDS.get(data.get("kind", "")):
            self._require_dimension("nominal", kind.nominal)
            self._require_dimension("tolerance", kind.nominal, Dimension.RATIO)
            for name in ("basis", "expansion", "reference_temperature") if kind.is_vessel else ():
                if data.get(name) == "":
                    self.add_error(name, "A vessel's volume cannot be calculated without this.")
        if self.instance.pk and "customer" in self.changed_data and self._is_in_an_open_job():
            self.add_error("customer", "This item is in a job that has not been shipped.")
        return data

    def _is_in_an_open_job(self) -> bool:
        return bool(self.instance.jobs.filter(shipped=None).exists())

    def _require_dimension(self, name: str, *dimensions: Dimension) -> None:
        try:
            if self.cleaned_data.get(name):
                parse_quantity(self.cleaned_data[name], *dimensions)
        except ValueError as error:
            self.add_error(name, str(error))


class JobForm(RecordForm):
    class Meta:
        model = Job
        fields = [
            "test_number",
            "customer",
            "purchase_order",
            "previous_test_number",
            "received",
            "shipped",
            "remarks",
        ]

    def clean_customer(self) -> Any:
        customer = self.cleaned_data["customer"]
        if self.instance.pk and customer != self.instance.customer and self.instance.lines.exists():
            raise forms.ValidationError("This job holds another owner's items. Remove them first.")
        return customer


class JobItemForm(RecordForm):
    class Meta:
        model = JobItem
        fields = ["item", "condition"]

    def add_fields(self) -> None:
        if self.instance.pk:
            del self.fields["item"]
        else:
            job = self.instance.job
            owned = Item.objects.filter(customer=job.customer).exclude(jobs=job)
            self.fields["item"] = forms.ModelChoiceField(owned)


class PhotographForm(RecordForm):
    class Meta:
        model = Photograph
        fields = ["caption", "job", "on_report"]
        help_texts = {"job": "With a job, only that job's reports print it."}

    def add_fields(self) -> None:
        self.fields["job"].queryset = self.instance.item.jobs.all()  # type: ignore[attr-defined]
        if self.instance.pk is None:
            self.fields = {"picture": UploadField(help_text="PNG or JPEG."), **self.fields}

    def save(self, commit: bool = True) -> Any:
        if picture := self.cleaned_data.get("picture"):
            picture.save()
            self.instance.file = picture
        return super().save(commit)
