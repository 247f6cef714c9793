"""A run of the replay, kept as a software-validation record (ISO/IEC 17025, 7.11)."""

import platform
from collections.abc import Callable
from importlib import metadata

from django.db import connection
from django.utils import timezone

from apps import __version__
from apps.accounts.models import Laboratory
from apps.calculations.procedure import all_procedures
from apps.records.pdf import render_pdf
from apps.reports.models import Report

from ..models import Validation
from .replay import lost_records, replay_examples, replay_reports

DIFFERENCES_KEPT = 200
_LIBRARIES = ("Django", "GTC", "numpy", "scipy", "pydantic")


def verify(
    on_difference: Callable[[str], None] = lambda words: None,
    on_progress: Callable[[str, int, int], None] = lambda what, done, total: None,
    run_by: str = "",
) -> Validation:
    """Run the examples and replay every report. Each difference is passed on as it is found."""
    record = Validation(
        run_by=run_by, software=_software(), reports=0, difference_count=0, differences=[]
    )

    def note(name: str, differences: list[str]) -> None:
        for difference in differences:
            record.difference_count += 1
            on_difference(f"{name}: {difference}")
            if len(record.differences) < DIFFERENCES_KEPT:
                record.differences.append(f"{name}: {difference}")

    examples = list(replay_examples())
    record.examples = [example._asdict() for example in examples]
    if not examples:
        note("Examples", ["None are installed, so the calculations could not be checked."])
    for example in examples:
        note(f"Example {example.name}", example.differences)
    on_progress("Examples", len(examples), len(examples))
    total = Report.objects.count()
    for replayed in replay_reports():
        record.reports += 1
        note(*replayed)
        on_progress("Reports", record.reports, max(total, record.reports))
    for lost in lost_records():
        note(*lost)
    record.save()
    return record


def _software() -> list[tuple[str, str]]:
    with connection.cursor() as cursor:
        cursor.execute("SHOW server_version")
        postgres = cursor.fetchone()[0]
    calculations = (f"{name} {one.version}" for name, one in sorted(all_procedures().items()))
    return [
        ("VolCal", __version__),
        ("Python", platform.python_version()),
        ("Libraries", ", ".join(f"{name} {metadata.version(name)}" for name in _LIBRARIES)),
        ("Postgres", postgres),
        ("System", platform.platform()),
        ("Calculations", ", ".join(calculations)),
    ]


def validation_pdf(record: Validation) -> bytes:
    laboratory = Laboratory.current()
    context = {
        "record": record,
        "laboratory": laboratory,
        "checks": sum(example["checks"] for example in record.examples),
        "printed": sum(example["printed"] for example in record.examples),
    }
    with timezone.override(laboratory.zone):
        return render_pdf("assurance/validation_record.html", context, "validation-record.css")
