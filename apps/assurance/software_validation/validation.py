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

from ..doubts import raise_doubt
from ..models import Validation
from .corrected import Corrected, in_words
from .replay import lost_records, replay_examples, replay_reports

DIFFERENCES_KEPT = 200
_LIBRARIES = ("Django", "numpy", "scipy", "pydantic")


def verify(
    on_difference: Callable[[str], None] = lambda words: None,
    on_progress: Callable[[str, int, int], None] = lambda what, done, total: None,
    run_by: str = "",
    on_correction: Callable[[str], None] = lambda words: None,
) -> Validation:
    """Run the examples and replay every report. Each difference is passed on as it is found.

    A report that a correction changes is no difference. It becomes a doubt for a supervisor.
    """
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
        record.corrected_count += bool(replayed.corrected)
        for corrected in replayed.corrected:
            _ask_for_a_decision(replayed.report_id, corrected)
            on_correction(f"{replayed.name}: {in_words(corrected)}")
            if len(record.corrected) < DIFFERENCES_KEPT:
                record.corrected.append({"report": replayed.name, **corrected})
        on_progress("Reports", record.reports, max(total, record.reports))
    for lost in lost_records():
        note(*lost)
    record.save()
    return record


def _ask_for_a_decision(report_id: int, corrected: Corrected) -> None:
    titles = corrected["corrections"]
    raise_doubt(
        report_id,
        f"corrections of sheet {corrected['sheet_id']}: {sorted(titles)}",
        " ".join(f"Correction {name}: {title}" for name, title in titles.items()),
        corrected["values"],
        corrected["flips"],
    )


def needs_replay() -> bool:
    """Whether an earlier release issued reports, and this one has not replayed them."""
    last = Validation.objects.values_list("software", flat=True).first()
    if last and last[0][1] == __version__:
        return False
    first = Report.objects.order_by("pk").values_list("content", flat=True).first()
    return first is not None and first.get("software") != f"VolCal {__version__}"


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
