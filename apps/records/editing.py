"""The page that adds or edits a record, and the fields that such forms share."""

import copy
import hashlib
from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from apps.calculations.sheets.fields import quantity_reader
from apps.calculations.values.numerals import DecimalMark
from apps.calculations.values.quantities import parse_number, parse_quantity
from apps.calculations.values.units import Dimension

from .access import Request
from .dates import date_picker, validate_date


class RecordForm(forms.ModelForm[Any]):
    """Keeps dates plausible and one-line fields to one line, for pages, the API and the import."""

    next_page = ""  # `save` may name a page on which the work goes on

    def __init__(self, *args: Any, request: Request, **options: Any) -> None:
        super().__init__(*args, **options)
        self.request = request
        self.add_fields()
        for field in self.fields.values():
            if isinstance(field, forms.DateField):
                field.widget = date_picker()
                field.validators.append(validate_date)
            elif isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 3
            elif isinstance(field, QuantityField | NumberField) and request.laboratory:
                field.decimal_mark = request.laboratory.decimal_mark

    def add_fields(self) -> None:
        """For a subclass whose fields depend on its record."""

    def full_clean(self) -> None:
        boxes = (n for n, field in self.fields.items() if isinstance(field.widget, forms.TextInput))
        typed = {key: self.data.get(key) for key in map(self.add_prefix, boxes)}
        broken = {k: v for k, v in typed.items() if isinstance(v, str) and not v.isprintable()}
        if broken:
            data: Any = copy.copy(self.data)  # a QueryDict's copy can be changed
            for key, text in broken.items():
                data[key] = one_line(text)
            self.data = data
        super().full_clean()


def one_line(text: str) -> str:
    r"""A spreadsheet's cell may be wrapped by hand.

    >>> one_line("Sample \r\n Works\tLtd")
    'Sample Works Ltd'
    """
    return " ".join(filter(None, map(str.strip, text.replace("\t", "\n").splitlines())))


class QuantityField(forms.CharField):
    """A number with its unit, stored as text with one meaning. Takes `quantity_reader`'s checks."""

    decimal_mark: DecimalMark | None = None

    def __init__(
        self, *dimensions: Dimension, checks: dict[str, Any] | None = None, **options: Any
    ) -> None:
        super().__init__(**options)
        self.dimensions = dimensions
        self.read = quantity_reader(*dimensions, **checks or {})

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        if not text:
            return ""
        try:
            typed = parse_quantity(text, *self.dimensions, decimal_mark=self.decimal_mark)
            return self.read(typed.text).text
        except ValueError as error:
            raise ValidationError(str(error)) from None


class NumberField(forms.CharField):
    """A number without a unit, stored as text with one meaning."""

    decimal_mark: DecimalMark | None = None

    def __init__(self, *, minimum: float | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.minimum = minimum

    def clean(self, value: Any) -> str:
        text = super().clean(value)
        if not text:
            return ""
        try:
            number = parse_number(text, self.decimal_mark)
        except ValueError as error:
            raise ValidationError(str(error)) from None
        if self.minimum is not None and float(number) < self.minimum:
            raise ValidationError(f"This must be at least {self.minimum:g}.")
        return f"{number:f}"


class SuggestingInput(forms.TextInput):
    """A text box that offers (value, description) pairs and accepts anything."""

    def __init__(self, suggestions: list[tuple[str, str]]) -> None:
        super().__init__({"autocomplete": "off"})
        self.suggestions = suggestions

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        list_id = f"{name}-suggestions"
        box = super().render(name, value, {**(attrs or {}), "list": list_id}, renderer)
        options = format_html_join("", '<option value="{}">{}</option>', self.suggestions)
        return format_html('{}<datalist id="{}">{}</datalist>', box, list_id, options)


def record_from_query(request: Request, queryset: QuerySet[Any], name: str) -> Any:
    """The record that the address names with `?name=id`, or None."""
    typed = request.GET.get(name, "")[:18]
    return queryset.filter(pk=typed).first() if typed.isdecimal() else None


def edit_page(
    request: Request,
    form_class: type[RecordForm],
    title: str,
    instance: Any = None,
    *,
    initial: dict[str, Any] | None = None,
    back: str = "",
    intro: str = "",
    fixed: Sequence[str] = (),
    panel: str = "",
) -> HttpResponse:
    """Show the form, or save it and go to `back`, or else to the record's page.

    `panel` names the panels that stand above the form.
    """
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    cancel = back or (instance.get_absolute_url() if instance and instance.pk else "")
    form = form_class(*posted, instance=instance, initial=initial, request=request)
    for name in fixed:
        form.fields[name].disabled = True
    as_stored = _digest(form) if instance and instance.pk else ""
    if posted and request.POST.get("as_stored", as_stored) != as_stored and form.changed_data:
        names = "; ".join(str(form[name].label) for name in form.changed_data)
        form.add_error(
            None,
            "Somebody changed this record after you opened the page, and saving may undo that. "
            f"Your entries differ from it in: {names}. Look at the record, or save again.",
        )
    if posted and form.is_valid():
        with transaction.atomic():
            record = form.save()
        messages.success(request, f"Saved {record}.")
        return redirect(form.next_page or back or record)
    context = {
        "form": form,
        "title": title,
        "cancel": cancel,
        "intro": intro,
        "panel": panel,
        "as_stored": as_stored,
    }
    return render(request, "records/edit.html", context)


def _digest(form: RecordForm) -> str:
    """Of the stored values. An old page must not put a damaged standard back into service."""
    return hashlib.sha256(repr([field.initial for field in form]).encode()).hexdigest()
