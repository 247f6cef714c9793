"""Report numbers, with no gap and no duplicate."""

import datetime
from typing import NamedTuple

from django.db import connection
from django.db.models import Max

from apps.accounts.models import Laboratory
from apps.records.access import Refused

from .models import Report

_NUMBERING_LOCK = 7_302


class Number(NamedTuple):
    series: str
    sequence: int
    text: str
    revision: int = 0


def take_number(laboratory: Laboratory, day: datetime.date) -> Number:
    """The next number. It follows the last stored report, so a failed approval spends none.

    Other approvals wait here until this transaction ends.
    """
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_NUMBERING_LOCK])
    series = laboratory.report_prefix + (f"{day.year}-" if laboratory.yearly_numbers else "")
    last = Report.objects.filter(series=series).aggregate(last=Max("sequence"))["last"]
    if last is None:
        last = 0 if Report.objects.exists() else laboratory.first_report_number - 1
    text = f"{series}{last + 1:0{laboratory.number_digits}d}"
    if Report.objects.filter(number=text).exists():
        raise Refused(
            f"The laboratory's settings give the number {text}, which an earlier report has.",
            "An administrator has to choose another prefix.",
        )
    return Number(series, last + 1, text)


def revised_number(replaced: Report) -> Number:
    """An amendment spends no number: S-0007 becomes S-0007-R1, and then S-0007-R2."""
    first = replaced.number.removesuffix(f"-R{replaced.revision}")
    revision = replaced.revision + 1
    return Number(replaced.series, replaced.sequence, f"{first}-R{revision}", revision)
