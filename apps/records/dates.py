"""The one range that every typed date has to lie in."""

import datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

EARLIEST = datetime.date(1900, 1, 1)
LATEST = datetime.date(2099, 12, 31)


def is_plausible(day: datetime.date) -> bool:
    return EARLIEST <= day <= LATEST


def implausible(day: datetime.date) -> str | None:
    """What is wrong with a date, if anything is. A browser takes a typed 25 as the year 0025.

    >>> implausible(datetime.date(25, 4, 3))
    'The year 0025 is outside 1900 to 2099. Did you mean 2025?'
    """
    if is_plausible(day):
        return None
    cause = f"The year {day.year:04d} is outside {EARLIEST.year} to {LATEST.year}."
    if day.year >= 100:
        return cause
    return f"{cause} Did you mean {day.year + (2000 if day.year < 70 else 1900)}?"


def validate_date(day: datetime.date) -> None:
    if cause := implausible(day):
        raise ValidationError(cause, "implausible")


def date_picker() -> forms.DateInput:
    limits = {"min": EARLIEST.isoformat(), "max": LATEST.isoformat()}
    return forms.DateInput({"type": "date"} | limits, "%Y-%m-%d")


def plausible_date_field(**options: Any) -> forms.DateField:
    """For a form that is no `RecordForm`."""
    return forms.DateField(widget=date_picker(), validators=[validate_date], **options)
