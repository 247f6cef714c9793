import copy
from collections.abc import Callable
from typing import Any

from django import forms

from apps.calculations.sheets.fields import EXPANSION_RANGE, REFERENCE_TEMPERATURE_RANGE
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension
from apps.records.editing import QuantityField, RecordForm, SuggestingInput
from apps.records.extensions import ExtensionPoint
from apps.records.files import UploadField

from .kinds import CUBICAL_COEFFICIENTS, ITEM_KINDS, REFERENCE_TEMPERATURES
from .models import Item, Job, JobItem, Photograph

_POSITIVE = {"positive": True}

# Each is given a stored item with a new owner or nominal value, and may return a reason against it.
change_guards = ExtensionPoint[Callable[[Item], str | None]]()


def _reasons_against(item: Item, **changes: Any) -> list[str]:
    changed = copy.copy(item)
    for name, value in changes.items():
        setattr(changed, name, value)
    return [reason for guard in change_guards if (reason := guard(changed))]


class ItemForm(RecordForm):
    nominal = QuantityField(
        checks=_POSITIVE,
        label="Nominal value",
        help_text="With its unit: a vessel's volume (2000 mL), a mass, or a meter's capacity.",
    )
    expansion = QuantityField(
        Dimension.EXPANSION,
        checks={"within": EXPANSION_RANGE},
        label="Cubical coefficient of expansion",
        required=False,
        widget=SuggestingInput(CUBICAL_COEFFICIENTS),
        help_text="Three times the linear coefficient.",
    )
    reference_temperature = QuantityField(
        Dimension.TEMPERATURE,
        checks={"within": REFERENCE_TEMPERATURE_RANGE},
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
            cause = "This item is in a job that has not been shipped. Change the job's customer."
            self.add_error("customer", cause)
        for name in ("customer", "nominal"):
            if self.instance.pk and name in self.changed_data and name in data:
                for reason in _reasons_against(self.instance, **{name: data[name]}):
                    self.add_error(name, reason)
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

    def add_fields(self) -> None:
        if self.instance.pk and self.instance.lines.exists():
            self.fields["customer"].help_text = (
                "Only to put a mix-up right: the job's items go to the new customer too. "
                "A report that is issued needs an amendment."
            )

    def clean_customer(self) -> Any:
        customer, reasons = self.cleaned_data["customer"], []
        for item in self._items_that_move(customer):
            if other := item.jobs.exclude(pk=self.instance.pk).first():
                reasons.append(f"{item} is also in {other}, so it stays with its owner.")
            reasons += _reasons_against(item, customer=customer)
        if reasons:
            raise forms.ValidationError(reasons)
        return customer

    def _items_that_move(self, customer: Any) -> list[Item]:
        if not (self.instance.pk and "customer" in self.changed_data):
            return []
        return list(self.instance.items.exclude(customer=customer))

    def save(self, commit: bool = True) -> Any:
        for item in self._items_that_move(self.instance.customer):
            item.customer = self.instance.customer
            item.save(update_fields=["customer"])
        return super().save(commit)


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
