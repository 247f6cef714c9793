"""Approval: one transaction that takes a number, renders the PDF and freezes the report."""

import hashlib
from collections.abc import Callable, Iterable, Mapping

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Laboratory, Person
from apps.datasheets.drafts import locked
from apps.datasheets.models import DataSheet, State
from apps.datasheets.workflow import awaits_approval, is_as_seen, move
from apps.records.access import refuse_if
from apps.records.extensions import ExtensionPoint

from .content import headline, report_content
from .guards import belong_together, reasons_against
from .in_house import certify
from .models import Report
from .numbering import take_number
from .rendering import report_pdf

# Each runs inside the approval's transaction, once the report and its parts are stored.
after_issue = ExtensionPoint[Callable[[Report], None]]()


def in_report_order(sheets: Iterable[DataSheet]) -> list[DataSheet]:
    """As found, then as left, then the others in the order in which they were started."""
    listed = sorted(sheets, key=lambda sheet: sheet.pk)
    staged = {"as-found": 0, "as-left": 1}
    return sorted(listed, key=lambda sheet: staged.get(sheet.entries.get("_stage", ""), 2))


@transaction.atomic
def approve(versions: Mapping[int, int], approver: Person) -> Report:
    """Issue one report from the sheets in `versions`, which maps an id to the version reviewed."""
    sheets = in_report_order(locked(sheet_id) for sheet_id in sorted(versions))
    refuse_if(
        *(awaits_approval(sheet) or is_as_seen(sheet, versions[sheet.pk]) for sheet in sheets)
    )
    refuse_if(
        belong_together(sheets), *(r for sheet in sheets for r in reasons_against(sheet, approver))
    )
    laboratory = Laboratory.current()
    number = take_number(laboratory, laboratory.today())
    content = report_content(sheets, approver, number.text, laboratory.today())
    pdf = report_pdf(content)
    own = [sheet for sheet in sheets if sheet.was_edited_by(approver)]
    main = next((sheet for sheet in sheets if sheet.entries.get("_stage") == "as-left"), sheets[0])
    job = main.job
    report = Report.objects.create(
        number=number.text,
        series=number.series,
        sequence=number.sequence,
        customer_id=content["customer"]["id"],
        item=main.item,
        job=job,
        approved_by=approver,
        self_approved=bool(own),
        issued_at=timezone.now(),
        test_date=max(sheet.test_date for sheet in sheets if sheet.test_date),
        title=content["title"],
        customer_name=content["customer"]["name"],
        item_name=str(main.item),
        job_references=" / ".join(filter(None, (job.test_number, job.purchase_order)))
        if job
        else "",
        headline=headline(main.outcome)[:300],
        content=content,
        pdf=pdf,
        sha256=hashlib.sha256(pdf).hexdigest(),
    )
    certificates = certify(sheets, report.number, laboratory.name)
    for position, sheet in enumerate(sheets):
        report.parts.create(position=position, sheet=sheet, certificate=certificates.get(sheet.pk))
        event = "Self-approved" if sheet in own else "Approved"
        move(sheet, State.APPROVED, approver, event, f"Issued as report {report.number}.")
    for step in after_issue:
        step(report)
    return report
