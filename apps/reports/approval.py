"""Approval: one transaction that takes a number, renders and signs the PDF, and freezes it."""

import hashlib
import logging
import uuid
from collections.abc import Callable, Mapping, Sequence

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Laboratory, Person
from apps.datasheets.drafts import locked
from apps.datasheets.models import DataSheet, State
from apps.datasheets.workflow import awaits_approval, is_as_seen, is_comment, move
from apps.records.access import Refused, refuse_if
from apps.records.extensions import ExtensionPoint

from .content import Content, main_sheet, report_content, report_headline
from .corrections import locked_amendment
from .dcc.certificate import dcc_xml
from .fonts import can_be_printed
from .grouping import REPORTED_APART, partners_outside, why_apart_needs_a_reason
from .grouping import in_report_order as in_report_order
from .guards import belong_together, is_not_issued, reasons_against, reasons_against_amendment
from .in_house import certify, void_certificates
from .keys import NOTHING_SPENT, current_key, is_in_date
from .models import Amendment, Report, ReportSettings, SigningKey
from .numbering import Number, revised_number, take_number
from .rendering import report_pdf

logger = logging.getLogger(__name__)

# Each runs inside the approval's transaction, once the report and its parts are stored.
after_issue = ExtensionPoint[Callable[[Report], None]]()


@transaction.atomic
def approve(versions: Mapping[int, int], approver: Person, apart: str = "") -> Report:
    """Issue one report from the sheets in `versions`, which maps an id to the version reviewed.

    Sheets that correct a report issue its amendment. `apart` is the reason to leave out the test
    from before or after an adjustment.
    """
    if amendment := Amendment.of_sheets(list(versions)):
        return approve_amendment(amendment, versions, approver)
    sheets = in_report_order(_as_reviewed(versions))
    refuse_if(
        belong_together(sheets), *(r for sheet in sheets for r in reasons_against(sheet, approver))
    )
    partners = partners_outside(sheets)
    if causes := why_apart_needs_a_reason(partners):
        refuse_if(is_comment(apart, f"{' '.join(causes)} Or give a reason to report them apart."))
        for sheet in (*sheets, *(partner.sheet for partner in partners)):
            sheet.notes.create(person=approver, event=REPORTED_APART, comment=apart.strip())
    laboratory = Laboratory.current()
    return _issue(sheets, approver, take_number(laboratory, laboratory.today()), None)


@transaction.atomic
def approve_amendment(
    amendment: Amendment, versions: Mapping[int, int], approver: Person
) -> Report:
    """Issue the report that replaces another. `versions` are those of the corrected sheets."""
    amendment = locked_amendment(amendment)
    _as_reviewed(versions)
    refuse_if(*reasons_against_amendment(amendment, approver))
    if {sheet.pk for sheet in amendment.new_sheets()} != set(versions):
        raise Refused("An amendment is approved with all its new sheets, and no others.")
    number = revised_number(amendment.report)
    void_certificates(amendment.report, f"Superseded by report {number.text}.")
    amendment.progress = Amendment.Progress.ISSUED
    amendment.save()
    return _issue(amendment.sheets(), approver, number, amendment)


def _as_reviewed(versions: Mapping[int, int]) -> list[DataSheet]:
    sheets = [locked(sheet_id) for sheet_id in sorted(versions)]
    refuse_if(
        *(is_not_issued(s) or awaits_approval(s) or is_as_seen(s, versions[s.pk]) for s in sheets)
    )
    return sheets


def _issue(
    sheets: Sequence[DataSheet], approver: Person, number: Number, amendment: Amendment | None
) -> Report:
    token, today = uuid.uuid4(), Laboratory.current().today()
    content = report_content(sheets, approver, number.text, today, amendment=amendment, token=token)
    refuse_if(can_be_printed(content))
    key = current_key()
    content["signed_by"] = key.fingerprint
    pdf, xml = _documents(content, key)
    waiting = [sheet for sheet in sheets if sheet.state == State.SUBMITTED]
    own = [sheet for sheet in waiting if sheet.was_edited_by(approver)]
    main = main_sheet(sheets)
    references = (main.job.test_number, main.job.purchase_order) if main.job else ()
    report = Report.objects.create(
        number=number.text,
        series=number.series,
        sequence=number.sequence,
        revision=number.revision,
        replaces=amendment.report if amendment else None,
        token=token,
        customer_id=content["customer"]["id"],
        item=main.item,
        job=main.job,
        approved_by=approver,
        self_approved=bool(own or (amendment and amendment.submitted_by == approver)),
        issued_at=timezone.now(),
        test_date=max(sheet.test_date for sheet in sheets if sheet.test_date),
        title=content["title"],
        customer_name=content["customer"]["name"],
        item_name=f"{content['item']['description']}, no. {content['item']['identifier']}",
        job_references=" / ".join(filter(None, references)),
        headline=report_headline(content, sheets)[:300],
        content=content,
        pdf=pdf,
        sha256=hashlib.sha256(pdf).hexdigest(),
        xml=xml,
    )
    certificates = certify(report)
    for position, sheet in enumerate(sheets):
        report.parts.create(position=position, sheet=sheet, certificate=certificates.get(position))
    for sheet in waiting:
        event = "Self-approved" if sheet in own else "Approved"
        move(sheet, State.APPROVED, approver, event, f"Issued as report {report.number}.")
    for step in after_issue:
        step(report)
    return report


def _documents(content: Content, key: SigningKey) -> tuple[bytes, bytes]:
    """The signed PDF, and the XML that it carries."""
    from .signing import sign_pdf  # pyHanko is slow to import, and most commands never sign

    if lapsed := is_in_date(key.valid_from, key.valid_until):
        raise Refused(lapsed, "An administrator has to install another, under Report settings.")
    try:
        xml = dcc_xml(content)
        reason = f"Approved by {content['approver']['name']}"
        server = ReportSettings.current().time_stamp_server
        return sign_pdf(report_pdf(content, xml), key, reason, server), xml
    except Refused:
        raise
    except Exception as error:
        logger.exception("Report %s could not be made", content["number"])
        raise Refused(
            f"The PDF could not be made or signed ({type(error).__name__}; see the server's log).",
            NOTHING_SPENT,
        ) from error
