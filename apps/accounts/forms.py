from functools import cache
from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib.auth.forms import BaseUserCreationForm

from apps.calculations.values.units import Dimension
from apps.records.access import Role
from apps.records.editing import QuantityField, RecordForm
from apps.records.files import UploadField

from .models import Customer, Laboratory, Person, current_customers


@cache
def _time_zones() -> list[tuple[str, str]]:
    places = sorted(zone for zone in available_timezones() if "/" in zone)
    return [(zone, zone.replace("_", " ")) for zone in ("UTC", *places)]


class FirstLaboratoryForm(RecordForm):
    time_zone = forms.ChoiceField(
        choices=_time_zones, help_text="Dates on sheets and reports are in this zone."
    )

    elevation = QuantityField(
        Dimension.LENGTH,
        checks={"within": ("-450 m", "5000 m")},
        required=False,
        help_text="Above sea level, as in 350 m. It shows up a pressure from the weather report.",
    )

    class Meta:
        model = Laboratory
        fields = ["name", "address", "time_zone", "elevation", "allow_self_approval"]
        labels = {
            "name": "Name of the laboratory",
            "allow_self_approval": "This laboratory has one person: I approve my own sheets",
        }
        help_texts = {"allow_self_approval": "Otherwise a second person approves each report."}


class LaboratoryForm(FirstLaboratoryForm):
    new_logo = UploadField(label="Logo", required=False, help_text="PNG or JPEG.")
    remove_logo = forms.BooleanField(label="Remove the logo", required=False)

    class Meta:
        model = Laboratory
        fields = [
            "name",
            "address",
            "time_zone",
            "elevation",
            "decimal_mark",
            "report_prefix",
            "number_digits",
            "first_report_number",
            "yearly_numbers",
            "round_uncertainty_up",
            "allow_self_approval",
        ]

    def add_fields(self) -> None:
        if not self.instance.logo_id:
            del self.fields["remove_logo"]

    def save(self, commit: bool = True) -> Any:
        if logo := self.cleaned_data["new_logo"]:
            logo.save()
        if logo or self.cleaned_data.get("remove_logo"):
            self.instance.logo = logo
        return super().save(commit)


class FirstAdministratorForm(BaseUserCreationForm[Person]):
    class Meta:
        model = Person
        fields = ["name", "username", "email"]
        labels = {"name": "Your full name"}

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["username"].widget.attrs.pop("autofocus", None)
        self.instance.roles = [Role.TECHNICIAN, Role.SUPERVISOR, Role.ADMINISTRATOR]


class PersonForm(RecordForm):
    roles = forms.MultipleChoiceField(choices=Role.choices, widget=forms.CheckboxSelectMultiple)

    class Meta:
        model = Person
        fields = ["name", "title", "username", "email", "roles", "customer", "is_active"]

    def add_fields(self) -> None:
        self.fields["customer"].queryset = current_customers()  # type: ignore[attr-defined]

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        stays = data.get("is_active") and Role.ADMINISTRATOR in data.get("roles", [])
        if self.instance.pk == self.request.user.pk and not stays:
            self.add_error(None, "You cannot end your own access. Another administrator can.")
        return data

    def save(self, commit: bool = True) -> Any:
        # Without its password, a login stays ended even if the person is let back in.
        if self.instance.pk is None or (
            "is_active" in self.changed_data and not self.instance.is_active
        ):
            self.instance.set_unusable_password()
        return super().save(commit)


class CustomerForm(RecordForm):
    class Meta:
        model = Customer
        fields = ["name", "contact", "address", "notes", "email", "phone"]
