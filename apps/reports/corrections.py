"""Amending and withdrawing. Neither touches the issued report: each adds a record beside it."""

from collections.abc import Callable, Iterable

from django.db import transaction
from django.db.models import QuerySet

from apps.accounts.models import Person
from apps.datasheets.drafts import locked, works_at_the_bench
from apps.datasheets.models import DataSheet, State
from apps.datasheets.picks import apply_picks
from apps.datasheets.workflow import is_comment, is_supervisor, move
from apps.records.access import Refused, refuse_if
from apps.records.extensions import ExtensionPoint

from .grouping import waiting_sheets
from .guards import is_open, is_standing
from .in_house import void_certificates
from .models import Amendment, Report, Withdrawal

# Each runs inside the withdrawal's transaction. `report.withdrawal` holds the reason.
after_withdrawal = ExtensionPoint[Callable[[Report], None]]()


def _locked_report(report_id: int) -> Report:
    """Every step of a correction waits here, and only then reads the state."""
    return Report.objects.select_for_update(no_key=True).defer("pdf", "xml").get(pk=report_id)


def locked_amendment(amendment: Amendment) -> Amendment:
    report = _locked_report(amendment.report_id)
    return report.amendments.get(pk=amendment.pk)


def open_amendment(report: Report) -> Amendment | None:
    return report.amendments.filter(progress=Amendment.Progress.OPEN).first()


@transaction.atomic
def start_amendment(
    report: Report,
    person: Person,
    reason: str,
    sheet_ids: Iterable[int] = (),
    added: Iterable[int] = (),
) -> Amendment:
    """Each sheet in `sheet_ids` gets a draft copy to correct. Those in `added` join the report."""
    report = _locked_report(report.pk)
    refuse_if(
        works_at_the_bench(person),
        is_standing(report),
        f"{report} is being amended already." if open_amendment(report) else None,
        is_comment(reason, "Give the reason for the amendment."),
    )
    amendment = report.amendments.create(reason=reason.strip(), opened_by=person)
    for sheet_id in dict.fromkeys(sheet_ids):
        correct_sheet(amendment, sheet_id, person)
    for sheet_id in dict.fromkeys(added):
        add_sheet(amendment, sheet_id, person)
    return amendment


@transaction.atomic
def correct_sheet(amendment: Amendment, sheet_id: int, person: Person) -> DataSheet:
    """A draft copy of one of the report's sheets, with its standards as their records now stand."""
    amendment = locked_amendment(amendment)
    refuse_if(works_at_the_bench(person), is_open(amendment))
    if existing := amendment.corrected_sheets().get(sheet_id):
        return existing
    part = amendment.report.parts.filter(sheet_id=sheet_id).first()
    if part is None:
        raise Refused(f"{amendment.report} has no such sheet.")
    original = part.sheet
    assert original.test_date
    copy = DataSheet.objects.create(
        procedure=original.procedure,
        item=original.item,
        job=original.job,
        decimal_mark=original.decimal_mark,
        test_date=original.test_date,
    )
    copied = {path for use in original.standard_uses.all() for path in use.paths}
    typed = {path: text for path, text in original.entries.items() if path not in copied}
    copy.entries = apply_picks(copy, typed, original.test_date)
    copy.save()
    copy.notes.create(
        person=person, event="Copied", comment=f"From {original}, to amend {amendment.report}."
    )
    amendment.corrections.create(original=original, sheet=copy)
    amendment.submitted_by = None
    amendment.save()
    return copy


@transaction.atomic
def add_sheet(amendment: Amendment, sheet_id: int, person: Person) -> None:
    """Put a submitted sheet of the same item and job into the new report."""
    amendment = locked_amendment(amendment)
    refuse_if(works_at_the_bench(person), is_open(amendment))
    if not sheets_to_add(amendment.report).filter(pk=sheet_id).select_for_update(of=["self"]):
        raise Refused("Only a waiting sheet of the same item and job can be added.")
    amendment.additions.get_or_create(sheet_id=sheet_id)
    amendment.submitted_by = None
    amendment.save()


@transaction.atomic
def leave_sheet_out(amendment: Amendment, sheet_id: int, person: Person) -> None:
    """Undo `add_sheet`."""
    amendment = locked_amendment(amendment)
    refuse_if(works_at_the_bench(person), is_open(amendment))
    amendment.additions.filter(sheet=sheet_id).delete()


def sheets_to_add(report: Report) -> QuerySet[DataSheet]:
    return waiting_sheets(report.item_id, report.job_id)


@transaction.atomic
def submit_amendment(amendment: Amendment, person: Person) -> Amendment:
    """For an amendment that corrects records only."""
    amendment = locked_amendment(amendment)
    refuse_if(works_at_the_bench(person), is_open(amendment))
    if amendment.new_sheets():
        raise Refused("Submit the corrected sheets. That submits the amendment.")
    if amendment.submitted_by:
        raise Refused(f"{amendment.submitted_by} has submitted this amendment already.")
    amendment.submitted_by = person
    amendment.save()
    return amendment


@transaction.atomic
def abandon_amendment(amendment: Amendment, person: Person) -> None:
    amendment = locked_amendment(amendment)
    refuse_if(works_at_the_bench(person), is_open(amendment))
    for sheet in amendment.corrected_sheets().values():
        move(locked(sheet), State.DISCARDED, person, "Discarded", "The amendment was abandoned.")
    amendment.progress = Amendment.Progress.ABANDONED
    amendment.save()


@transaction.atomic
def withdraw(report: Report, person: Person, reason: str) -> Report:
    report = _locked_report(report.pk)
    refuse_if(
        is_supervisor(person),
        is_standing(report),
        is_comment(reason, "Give the reason for the withdrawal."),
    )
    if amendment := open_amendment(report):
        abandon_amendment(amendment, person)
    Withdrawal.objects.create(report=report, person=person, reason=reason.strip())
    void_certificates(report, f"{report} was withdrawn.")
    for step in after_withdrawal:
        step(report)
    return report
