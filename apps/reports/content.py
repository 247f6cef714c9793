"""Everything that a report shows, copied out of the records as plain JSON."""

import datetime
import uuid
from collections.abc import Callable, Sequence
from typing import Any

from django.conf import settings
from django.db.models import Q
from django.urls import reverse

from apps import __version__
from apps.accounts.models import Customer, Laboratory, Person
from apps.datasheets.models import DataSheet
from apps.datasheets.presenting import operators
from apps.instruments.models import Item, Job
from apps.records.extensions import ExtensionPoint
from apps.standards.intervals import add_months

from .changes import changes_between
from .grouping import AS_FOUND, AS_LEFT, partners_outside, stage_of, words_on_partners
from .identity import item_facts, item_values, job_facts, seal_facts
from .models import Amendment, ItemReporting, ReportSettings
from .parts import part_of
from .si_values import unit_definitions
from .stated import headline, stated_outcome

Content = dict[str, Any]

TOLERANCE_SOURCE = "Source of the tolerance"

# Each may add to a report's content before it is rendered, in a preview too. A section for the
# PDF goes into content["sections"] as {"template": ..., "title": ..., and the data that it shows}.
# One with the title `TOLERANCE_SOURCE` is printed under the verdict.
# For work away from the laboratory, a step names the place in content["site"].
content_steps = ExtensionPoint[Callable[[Content, Sequence[DataSheet]], None]]()


def report_content(
    sheets: Sequence[DataSheet],
    approver: Person,
    number: str,
    day: datetime.date,
    *,
    amendment: Amendment | None = None,
    token: uuid.UUID | None = None,
) -> Content:
    """Without a `token` it is a preview, which nobody can verify."""
    laboratory, item, job = Laboratory.current(), sheets[0].item, sheets[0].job
    customer = _customer(item, job, amendment)
    # An amendment tells the first owner of a sold item nothing of the next one's.
    is_sold = not job and customer != _surviving(item.customer)
    first = amendment.report.content if amendment and is_sold else None
    owner, style, wishes = customer or laboratory, ReportSettings.current(), ItemReporting.of(item)
    parts = [part_of(sheet, appendix=wishes.appendix) for sheet in sheets]
    values = item_values(main_sheet(sheets))
    if first:
        values["property_number"] = first["item"]["property_number"]
    identifier = values["serial"] or values["property_number"]
    partners = partners_outside(sheets, amendment.report if amendment else None)
    content: Content = {
        "software": f"VolCal {__version__}",
        "number": number,
        "issued": day.isoformat(),
        "title": main_sheet(sheets).outcome["procedure"]["report_title"],
        "is_sample": laboratory.is_sample,
        "verify_url": verification_url(token) if token else "",
        "paper": style.paper,
        "laboratory": {
            "name": laboratory.name,
            "address": laboratory.address,
            "country": style.country_in(laboratory.time_zone),
            "logo": laboratory.logo_id,
        },
        "customer": {"id": customer and customer.pk, "name": owner.name, "address": owner.address},
        "item": {"description": item.description, "identifier": identifier} | values,
        "item_facts": item_facts(values, wishes.supplied if customer else ()) + seal_facts(parts),
        "job": _job(job, item) if job else None,
        "site": "",
        "division_before": item.calibrated_division,  # a withdrawal puts it back
        "due": first["due"] if first else _due(item, sheets),
        "earns_label": _earns_label(sheets, parts),
        "approver": {"name": approver.name, "title": approver.title},
        "technicians": list(dict.fromkeys(name for p in parts for name in p["technicians"])),
        "amendment": _amendment(amendment, customer) if amendment else None,
        "parts": parts,
        "main_part": sheets.index(main_sheet(sheets)),
        "other_side": words_on_partners(partners),
        "photographs": first["photographs"] if first else _photographs(item, job),
        "appendix": wishes.appendix,
        "units": unit_definitions(parts, values["nominal"]),
        "traceability": style.traceability,
        "statements": [line.strip() for line in style.statements.splitlines() if line.strip()],
        "sections": [],
    } | _accreditation(style, parts)
    for step in content_steps:
        step(content, sheets)
    content["job_facts"] = job_facts(content)
    if amendment:
        content["amendment"]["changes"] = changes_between(amendment.report.content, content)
    return content


def _customer(item: Item, job: Job | None, amendment: Amendment | None) -> Customer | None:
    """Without a job, an amendment stays with the first report's, whoever owns the item now."""
    ordered_by = job or (amendment.report if amendment else item)
    return _surviving(ordered_by.customer)


def _surviving(customer: Customer | None) -> Customer | None:
    return (customer.merged_into or customer) if customer else None


def main_sheet(sheets: Sequence[DataSheet]) -> DataSheet:
    """The one that names the report and stands for it in a list: a calibration, last left."""

    def rank(sheet: DataSheet) -> tuple[bool, bool, int, bool]:
        is_as_left, is_as_found = stage_of(sheet) == AS_LEFT, stage_of(sheet) == AS_FOUND
        day = sheet.test_date.toordinal() if sheet.test_date else 0
        turn = (day * len(sheets) + sheets.index(sheet)) * is_as_left
        return sheet.form.procedure.calibrates, is_as_left, turn, not is_as_found

    return max(sheets, key=rank)


def report_headline(content: Content, sheets: Sequence[DataSheet]) -> str:
    """The main result. Its "pass" must not hide another part's failure."""
    main, pairs = main_sheet(sheets), list(zip(sheets, content["parts"], strict=True))
    words = [headline(stated_outcome(part)) for sheet, part in pairs if sheet == main]
    if stage_of(main) == AS_FOUND:
        words[0] = f"As found: {words[0]}"
    for sheet, part in pairs:
        if sheet != main and _failure_stands(sheet, part, main):
            words.append(f"{sheet.form.procedure.title}: {stated_outcome(part)['verdict']}")
    return "; ".join(words)


def _failure_stands(sheet: DataSheet, part: Content, main: DataSheet) -> bool:
    """The last test as left puts every earlier one of its kind in the past."""
    is_retested = sheet != main and sheet.procedure == main.procedure and stage_of(main) == AS_LEFT
    is_past = is_retested or stage_of(sheet) == AS_FOUND
    return not is_past and "fail" in (stated_outcome(part)["verdict"] or "")


def verification_url(token: uuid.UUID) -> str:
    return f"{settings.PUBLIC_URL}{reverse('report-verify', args=[token])}"


def _job(job: Job, item: Item) -> Content:
    line = job.lines.filter(item=item).first()
    return {
        "test_number": job.test_number,
        "purchase_order": job.purchase_order,
        "received": job.received.isoformat(),
        "condition": line.condition if line else "",
    }


def _due(item: Item, sheets: Sequence[DataSheet]) -> str:
    """ISO/IEC 17025, 7.8.4.3: no interval, unless the customer agreed to it."""
    tested = [s.test_date for s in sheets if s.test_date and s.form.procedure.calibrates]
    if not (item.interval_months and tested):
        return ""
    return add_months(max(tested), item.interval_months).isoformat()


def _earns_label(sheets: Sequence[DataSheet], parts: Sequence[Content]) -> bool:
    """A label on an item reads as "calibrated, and fit for use". It cannot show a failure."""
    pairs = zip(sheets, parts, strict=True)
    holding = [(sheet, part) for sheet, part in pairs if stage_of(sheet) != AS_FOUND]
    has_failed = any(_failure_stands(sheet, part, main_sheet(sheets)) for sheet, part in holding)
    return not has_failed and any(sheet.form.procedure.calibrates for sheet, _ in holding)


def _photographs(item: Item, job: Job | None) -> list[Content]:
    """A photograph from another visit may show another seal, or a dent since repaired."""
    shown = item.photographs.filter(Q(job=job) | Q(job=None), on_report=True)
    return [{"file": photograph.file_id, "caption": photograph.caption} for photograph in shown]


def _accreditation(style: ReportSettings, parts: Sequence[Content]) -> Content:
    """One result outside the scope takes the mark, and all word of accreditation, off a report."""
    if not style.claims_accreditation or any(part["outside_scope"] for part in parts):
        return {"accreditation": None}
    return {"accreditation": {"statement": style.accreditation, "mark": style.mark_id}}


def _amendment(amendment: Amendment, customer: Customer | None) -> Content:
    replaced = amendment.report
    names = [name for sheet in amendment.corrected_sheets().values() for name in operators(sheet)]
    if not names and amendment.submitted_by:
        names = [amendment.submitted_by.name]
    return {
        "replaces": replaced.number,
        "replaces_id": replaced.pk,
        "replaces_issued": replaced.content["issued"],
        "replaces_sha256": replaced.sha256,
        "reason": amendment.reason,
        "same_customer": _surviving(replaced.customer) == customer,
        "added": [sheet.pk for sheet in amendment.added_sheets()],
        "corrected_by": list(dict.fromkeys(names)),
    }
