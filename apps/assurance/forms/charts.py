import datetime
import re
from typing import Any

from django import forms

from apps.calculations.sheets.fields import MAX_ROWS
from apps.calculations.values.limits import exceeds
from apps.calculations.values.numerals import DecimalMark
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.rounding import significant, with_unit
from apps.calculations.values.units import UNITS, find_unit
from apps.datasheets.binding import BoundSheet
from apps.datasheets.layout import sheet_forms
from apps.instruments.models import Item
from apps.records.dates import implausible, plausible_date_field
from apps.records.editing import QuantityField, RecordForm

from ..charts import charting
from ..models import ChartValue, ControlChart, Statistic

MOST_LINES = 2000


def date_field(label: str) -> forms.DateField:
    return plausible_date_field(label=label)


def text_field(label: str) -> forms.CharField:
    return forms.CharField(label=label, max_length=2000, widget=forms.Textarea({"rows": 3}))


class ChartForm(RecordForm):
    smallest = QuantityField(
        checks={"positive": True}, label="Guards items from", help_text="Nominal size, as in 1 L."
    )
    largest = QuantityField(checks={"positive": True}, label="Guards items up to")
    accepted_value = QuantityField(required=False, help_text="For the t-test of a check standard.")
    accepted_uncertainty = QuantityField(
        checks={"not_negative": True, "difference": True},
        label="Its standard uncertainty",
        required=False,
    )

    # What gives the values their meaning stays, once there are some.
    _FIXED = ("statistic", "check_standard", "procedure", "unit", "quantity")
    _SCOPE = ("smallest", "largest", "basis", "retired")

    class Meta:
        model = ControlChart
        fields = [
            *("name", "statistic", "check_standard", "procedure", "unit", "quantity"),
            *("smallest", "largest", "accepted_value", "accepted_uncertainty", "basis", "retired"),
        ]

    def add_fields(self) -> None:
        self.fields["check_standard"].queryset = Item.objects.filter(customer=None)  # type: ignore[attr-defined]
        if self.instance.pk is None:
            del self.fields["retired"]
        elif self.instance.values.exists():
            for name in self._FIXED:
                self.fields[name].disabled = True

    def clean_unit(self) -> str:
        unit = find_unit(self.cleaned_data["unit"])
        if unit is None:
            raise forms.ValidationError("This is not a unit that VolCal knows. Try mL, L or gal.")
        return unit.symbol

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        self._check_sizes(data)
        item, form = data.get("check_standard"), sheet_forms().get(data.get("procedure", ""))
        if item and form and item.kind not in form.item_kinds:
            self.add_error("procedure", f"This procedure is not for the item {item}.")
        process = BoundSheet(form, {}).cells.get("uncertainty.process.sd") if form else None
        usual = UNITS.get(process.unit) if process and process.unit else None
        is_of_main_result = "unit" in data and not data.get("quantity")
        if usual and is_of_main_result and UNITS[data["unit"]].dimension is not usual.dimension:
            self.add_error(
                "unit", f"This procedure gives a {usual.dimension}, as in {usual.symbol}."
            )
        for name in ("accepted_value", "accepted_uncertainty"):
            if data.get(name) and data.get("statistic") != Statistic.VALUE:
                self.add_error(name, "Only a check standard has an accepted value.")
            elif data.get(name) and "unit" in data:
                wanted = UNITS[data["unit"]].dimension
                if parse_quantity(data[name]).dimension is not wanted:
                    self.add_error(name, f"This should be a {wanted}, as the chart's values are.")
        if self.instance.pk and (reason := charting.is_in_control(self.instance)):
            for name in set(self._SCOPE).intersection(self.changed_data):
                self.add_error(name, reason)
        return data

    def _check_sizes(self, data: dict[str, Any]) -> None:
        if data.get("smallest") and data.get("largest"):
            smallest, largest = parse_quantity(data["smallest"]), parse_quantity(data["largest"])
            if not smallest.unit:
                self.add_error("smallest", "Write this with its unit, as in 1 L.")
            elif smallest.dimension is not largest.dimension:
                self.add_error("largest", f"This should be a {smallest.dimension} too.")
            elif exceeds(smallest, largest):
                self.add_error("largest", f"This is less than {smallest.text}.")

    def save(self, commit: bool = True) -> Any:
        is_new = self.instance.pk is None
        chart = super().save(commit)
        if is_new or (set(self._FIXED) & set(self.changed_data)):
            charting.take_earlier_sheets(chart)
        return chart


class ValueForm(RecordForm):
    """A value from a sheet can only be excluded. An entered one can be corrected too."""

    class Meta:
        model = ChartValue
        fields = ["date", "note", "excluded"]

    def add_fields(self) -> None:
        value = self.instance
        if value.sheet_id:
            del self.fields["date"]
        else:
            shown = with_unit(significant(value.value, 15), value.chart.unit)
            self.fields = {"text": QuantityField(label="Value", initial=shown), **self.fields}

    def clean_date(self) -> datetime.date:
        date: datetime.date = self.cleaned_data["date"]
        if date > self.request.laboratory.today():
            raise forms.ValidationError("This date is in the future.")
        return date

    def clean_text(self) -> float:
        try:
            return charting.read_value(self.instance.chart, self.cleaned_data["text"])
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def save(self, commit: bool = True) -> Any:
        value = self.instance
        if {"text", "date"} & set(self.changed_data):
            value.value, value.action = self.cleaned_data["text"], None
            charting.judge(value, value.limits or charting.limits_on(value.chart, value.date))
        return super().save(commit)


_LINE = re.compile(r"(\d{4}-\d\d-\d\d)\s*[\s,;]\s*(.+)")


class EarlierValuesForm(forms.Form):
    lines = forms.CharField(
        label="Dates and values", max_length=100 * MOST_LINES, widget=forms.Textarea({"rows": 14})
    )
    runs = forms.IntegerField(
        label="Runs behind each value", min_value=2, max_value=MAX_ROWS, initial=2
    )
    note = forms.CharField(label="Where they come from", max_length=300, required=False)

    def __init__(self, *args: Any, chart: ControlChart, laboratory: Any) -> None:
        super().__init__(*args)
        self.chart, self.today = chart, laboratory.today()
        self.decimal_mark: DecimalMark = laboratory.decimal_mark
        self.fields["lines"].help_text = (
            "On each line, a date as in 2026-04-26 and then the value. Two columns pasted from a "
            f"spreadsheet will do.{f' A bare number is in {chart.unit}.' if chart.unit else ''}"
        )
        if not chart.is_of_spread:
            del self.fields["runs"]

    def clean_lines(self) -> list[tuple[datetime.date, str]]:
        typed = self.cleaned_data["lines"].splitlines()
        if len(typed) > MOST_LINES:
            raise forms.ValidationError(f"Enter at most {MOST_LINES:,} lines at a time.")
        entered = set(self.chart.values.filter(sheet=None).values_list("date", "value"))
        lines, errors = [], []
        for number, line in enumerate(typed, 1):
            try:
                if line.strip():
                    lines.append(self._read(line.strip(), entered))
            except ValueError as error:
                errors.append(f"Line {number}: {error}")
        if errors:
            raise forms.ValidationError(errors[:10])
        return lines

    def _read(
        self, line: str, entered: set[tuple[datetime.date, float]]
    ) -> tuple[datetime.date, str]:
        match = _LINE.fullmatch(line[:200])
        if match is None:
            raise ValueError("Write a date as in 2026-04-26, and then the value.")
        try:
            date = datetime.date.fromisoformat(match[1])
        except ValueError:
            raise ValueError(f"{match[1]} is no day of the calendar.") from None
        if cause := implausible(date):
            raise ValueError(cause)
        if date > self.today:
            raise ValueError(f"{date} is in the future.")
        text = parse_quantity(
            match[2], bare_unit=self.chart.unit, decimal_mark=self.decimal_mark
        ).text
        if (date, charting.read_value(self.chart, text)) in entered:
            raise ValueError(f"{text} of {date} is on the chart already.")
        return date, text


class LimitsForm(forms.Form):
    first = date_field("Baseline from")
    last = date_field("Baseline to")
    reason = forms.CharField(max_length=500, required=False, help_text="Needed for a renewal.")


class ActionForm(forms.Form):
    cause = text_field("Cause")
    action = text_field("Action taken")
    exclude = forms.BooleanField(
        label="The cause is known and removed: keep these values out of later baselines and tests",
        required=False,
    )
    seen = forms.RegexField(r"^\d{1,18}( \d{1,18})*$", widget=forms.HiddenInput)


class PeriodsForm(forms.Form):
    one_from = date_field("One period from")
    one_to = date_field("to")
    other_from = date_field("The other from")
    other_to = date_field("to")

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        if len(data) == len(self.fields):
            if data["one_from"] > data["one_to"] or data["other_from"] > data["other_to"]:
                raise forms.ValidationError("A period ends before it begins.")
            if data["one_from"] <= data["other_to"] and data["other_from"] <= data["one_to"]:
                raise forms.ValidationError("The periods overlap, so the test would not hold.")
        return data
