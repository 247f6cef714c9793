from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension
from apps.datasheets.models import DataSheet
from apps.datasheets.workflow import MAX_COMMENT_LENGTH
from apps.records.editing import QuantityField, RecordForm
from apps.records.files import UploadField

from .corrections import sheets_to_add
from .keys import MAX_PKCS12_BYTES
from .models import Capability, ItemReporting, Report, ReportSettings
from .models.settings import SUPPLIABLE

_RANGES = (Dimension.VOLUME, Dimension.MASS, Dimension.FLOW, Dimension.LENGTH)


class ReasonForm(forms.Form):
    reason = forms.CharField(
        max_length=MAX_COMMENT_LENGTH,
        widget=forms.Textarea({"rows": 3}),
        help_text="The customer reads this, on the report's page and by e-mail.",
    )


class AmendForm(ReasonForm):
    sheets = forms.TypedMultipleChoiceField(
        label="Correct the readings of",
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Tick none to correct only records, such as a name or a serial number.",
    )
    added = forms.TypedMultipleChoiceField(
        label="Add to the report", coerce=int, required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, report: Report, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        choices: Any = self.fields["sheets"]
        choices.choices = [(part["sheet_id"], _part_name(part)) for part in report.content["parts"]]
        waiting: Any = self.fields["added"]
        waiting.choices = [(sheet.pk, _sheet_name(sheet)) for sheet in sheets_to_add(report)]
        if not waiting.choices:
            waiting.widget = forms.MultipleHiddenInput()


def _sheet_name(sheet: DataSheet) -> str:
    return f"{sheet}: {', '.join(filter(None, (sheet.form.procedure.title, sheet.stage.lower())))}"


def _part_name(part: dict[str, Any]) -> str:
    words = filter(None, (part["outcome"]["procedure"]["title"], part["stage"].lower()))
    return f"Sheet {part['sheet_id']}: {', '.join(words)}"


class ReportSettingsForm(RecordForm):
    new_mark = UploadField(label="Accreditation mark", required=False, help_text="PNG or JPEG.")
    time_stamp_server = ReportSettings._meta.get_field("time_stamp_server").formfield(
        assume_scheme="https"
    )
    remove_mark = forms.BooleanField(label="Remove the present mark", required=False)

    class Meta:
        model = ReportSettings
        fields = [
            "paper",
            "country",
            "statements",
            "traceability",
            "accreditation",
            "time_stamp_server",
        ]

    def add_fields(self) -> None:
        if not self.instance.mark_id:
            del self.fields["remove_mark"]

    def clean_country(self) -> str:
        return str(self.cleaned_data["country"]).upper()

    def save(self, commit: bool = True) -> Any:
        if mark := self.cleaned_data["new_mark"]:
            mark.save()
        if mark or self.cleaned_data.get("remove_mark"):
            self.instance.mark = mark
        return super().save(commit)


class CapabilityForm(RecordForm):
    lowest = QuantityField(
        *_RANGES, checks={"not_negative": True}, label="From", help_text="As in 100 mL."
    )
    highest = QuantityField(*_RANGES, checks={"positive": True}, label="To")
    fixed_part = QuantityField(
        *_RANGES,
        checks={"positive": True},
        label="Least U, fixed part",
        required=False,
        help_text="As in 0.010 mL.",
    )
    relative_part = QuantityField(
        Dimension.RATIO,
        checks={"positive": True, "within": ("0 %", "100 %")},
        label="Least U, relative part",
        required=False,
        help_text="As in 0.005 % or 50 ppm. The two parts are added.",
    )

    class Meta:
        model = Capability
        fields = ["procedure", "lowest", "highest", "fixed_part", "relative_part"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if self.errors:
            return data
        lowest = parse_quantity(data["lowest"])
        for name in ("highest", "fixed_part"):
            if data[name] and parse_quantity(data[name]).dimension is not lowest.dimension:
                self.add_error(name, f"This should be a {lowest.dimension}, as {lowest.text} is.")
        if self.errors:
            return data
        if parse_quantity(data["highest"]) < lowest:
            self.add_error("highest", f"This is less than {lowest.text}.")
        if not (data["fixed_part"] or data["relative_part"]):
            self.add_error("fixed_part", "Give a fixed part, a relative part, or both.")
        return data


class ItemReportingForm(RecordForm):
    supplied = forms.MultipleChoiceField(
        label="Supplied by the customer",
        choices=list(SUPPLIABLE.items()),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Reports mark these. A purchase order is always marked.",
    )

    class Meta:
        model = ItemReporting
        fields = ["supplied", "appendix"]


class KeyForm(forms.Form):
    file = forms.FileField(label="PKCS#12 file", widget=forms.FileInput({"accept": ".p12,.pfx"}))
    file_password = forms.CharField(
        label="The file's password",
        required=False,
        strip=False,
        max_length=1000,
        widget=forms.PasswordInput({"autocomplete": "off"}),
    )

    def clean_file(self) -> bytes:
        upload = self.cleaned_data["file"]
        if upload.size > MAX_PKCS12_BYTES:
            raise ValidationError(f"A key file may have at most {MAX_PKCS12_BYTES // 1000} kB.")
        return bytes(upload.read())
