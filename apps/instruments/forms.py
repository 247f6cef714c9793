import copy
from collections.abc import Callable
from typing import Any

from django import forms
from django.db import transaction

from apps.accounts.models import current_customers
from apps.calculations.physics.materials import MATERIALS, find_material
from apps.calculations.sheets.fields import EXPANSION_RANGE, REFERENCE_TEMPERATURE_RANGE
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension
from apps.records.editing import QuantityField, RecordForm, SuggestingInput
from apps.records.extensions import ExtensionPoint
from apps.records.files import UploadField

from .facts import (
    ClassTolerance,
    is_no_serial,
    is_same_size,
    known_classes,
    named_class,
    tolerance_of,
)
from .kinds import CUBICAL_COEFFICIENTS, ITEM_KINDS, REFERENCE_TEMPERATURES
from .models import Item, Job, JobItem, Photograph
from .numbering import next_test_number

_POSITIVE = {"positive": True}

# Each is given a stored item with a new owner or nominal value, and may return a reason against it.
change_guards = ExtensionPoint[Callable[[Item], str | None]]()


def _reasons_against(item: Item, **changes: Any) -> list[str]:
    changed = copy.copy(item)
    for name, value in changes.items():
        setattr(changed, name, value)
    return [reason for guard in change_guards if (reason := guard(changed))]


def _why_needed(name: str, material: str) -> str:
    if name == "expansion" and material:
        return f"“{material}” is not a listed material. Choose one, or enter its coefficient."
    return "A vessel's volume cannot be calculated without this."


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
        help_text="Three times the linear coefficient. If blank, the material's.",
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
    calibrated_division = QuantityField(
        Dimension.VOLUME,
        checks=_POSITIVE,
        label="Neck scale: calibrated division",
        required=False,
        help_text="What one marked division truly holds. An approved neck-scale sheet fills it in.",
    )
    neck_diameter = QuantityField(
        Dimension.LENGTH,
        checks={"within": ("0.5 mm", "500 mm")},
        required=False,
        help_text="Inside, at the mark, as in 13 mm. It gives the meniscus its uncertainty.",
    )
    tolerance = QuantityField(
        checks=_POSITIVE,
        required=False,
        help_text="As in 0.60 mL or 0.02 %. If blank, the class's. A verdict needs it.",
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
            "accuracy_class",
            "tolerance",
            "neck_diameter",
            "division",
            "scale_marking",
            "scale_range",
            "calibrated_division",
            "channels",
            "interval_months",
            "notes",
        ]
        widgets = {"material": SuggestingInput([(one.label, "") for one in MATERIALS.values()])}
        help_texts = {"accuracy_class": "With its standard, as in ISO 1042 A."}

    def add_fields(self) -> None:
        customers = self.fields["customer"]
        customers.queryset = current_customers(self.instance.customer_id)  # type: ignore[attr-defined]

    @property
    def classes(self) -> list[ClassTolerance]:
        """Loaded once for a request, which may check thousands of items."""
        loaded = vars(self.request)
        if "known_classes" not in loaded:
            loaded["known_classes"] = known_classes()
        return list(loaded["known_classes"])

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        self._identify(data)
        if kind := ITEM_KINDS.get(data.get("kind", "")):
            material = find_material(data.get("material", ""))
            if kind.is_vessel and material and data.get("expansion") == "":
                data["expansion"] = material.expansion
            if data.get("accuracy_class") and data.get("nominal") and "tolerance" in data:
                self._take_class(data)
            self._check_scale(data)
            self._require_dimension("nominal", kind.nominal)
            self._require_dimension("tolerance", kind.nominal, Dimension.RATIO)
            for name in ("basis", "expansion", "reference_temperature") if kind.is_vessel else ():
                if data.get(name) == "":
                    self.add_error(name, _why_needed(name, data.get("material", "")))
        if self.instance.pk and "customer" in self.changed_data and self._is_in_an_open_job():
            cause = "This item is in a job that has not been shipped. Change the job's customer."
            self.add_error("customer", cause)
        for name in ("customer", "nominal"):
            if self.instance.pk and name in self.changed_data and name in data:
                for reason in _reasons_against(self.instance, **{name: data[name]}):
                    self.add_error(name, reason)
        return data

    def _identify(self, data: dict[str, Any]) -> None:
        if data.get("property_number") and is_no_serial(data.get("serial", "")):
            data["serial"] = ""
        if data.get("serial") == "" and data.get("property_number") == "":
            cause = "Enter the serial number. If there is none, enter the owner's own ID instead."
            self.add_error("serial", cause)

    def _take_class(self, data: dict[str, Any]) -> None:
        typed, classes = data["accuracy_class"], self.classes
        data["accuracy_class"] = named_class(typed, data["kind"], classes) or typed
        given = tolerance_of(data, classes)
        is_own = data["tolerance"] and "tolerance" in self.changed_data
        if given and is_own and not is_same_size(given, data["tolerance"]):
            cause = f"{data['accuracy_class']} gives ± {given}. Leave this or the class blank."
            self.add_error("tolerance", cause)
        elif given:
            data["tolerance"] = given
        elif not data["tolerance"]:
            names = dict.fromkeys(one.accuracy_class for one in classes if one.kind == data["kind"])
            cause = (
                f"{data['accuracy_class']} has no record for {data['nominal']}."
                if data["accuracy_class"] in names
                else f"A class has to name its standard. On record: {'; '.join(names) or 'none'}."
            )
            self.add_error("accuracy_class", f"{cause} Or enter the tolerance yourself.")

    def _check_scale(self, data: dict[str, Any]) -> None:
        marked, calibrated = data.get("division"), data.get("calibrated_division")
        if calibrated and marked == "":
            self.add_error("division", "A calibrated division needs the marked one too.")
        elif (
            calibrated
            and marked
            and not 0.5 < parse_quantity(calibrated) / parse_quantity(marked) < 2
        ):
            cause = f"{calibrated} is far from the marked {marked}. Check both, and their units."
            self.add_error("calibrated_division", cause)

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
            "promised",
            "shipped",
            "remarks",
        ]

    def add_fields(self) -> None:
        customers = self.fields["customer"]
        customers.queryset = current_customers(self.instance.customer_id)  # type: ignore[attr-defined]
        if not self.instance.pk:
            self.fields["test_number"].required = False
            self.fields["test_number"].help_text = "If blank, the next one."
        if self.instance.pk and self.instance.lines.exists():
            self.fields["customer"].help_text = (
                "Only to put a mix-up right: the job's items go to the new customer too. "
                "A report that is issued needs an amendment."
            )

    def clean_promised(self) -> Any:
        promised, received = self.cleaned_data["promised"], self.cleaned_data.get("received")
        if promised and received and promised < received:
            raise forms.ValidationError("The date promised is before the date received.")
        return promised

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

    @transaction.atomic
    def save(self, commit: bool = True) -> Any:
        if not self.instance.shipped:
            self.instance.cancelled = ""
        if not self.instance.test_number:
            self.instance.test_number = next_test_number(self.instance.received.year)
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
            owned = Item.objects.filter(customer=job.customer, retired="").exclude(jobs=job)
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
