"""All that speaks against approving some sheets as one report, for every page that approves."""

from collections.abc import Sequence
from dataclasses import dataclass

from apps.accounts.models import Laboratory, Person
from apps.datasheets.models import DataSheet, State
from apps.records.access import Refused

from .cautions import cautions
from .content import Content, report_content
from .fonts import can_be_printed
from .grouping import Partner, partners_outside, why_apart_needs_a_reason
from .guards import belong_together, reasons_against


@dataclass(frozen=True)
class Objections:
    reasons: list[str]  # each stops approval
    apart: list[str]  # each stops it unless `approve` is given a reason to report apart
    cautions: list[str]
    partners: list[Partner]
    draft: Content | None  # what the report would hold


def draft_content(sheets: Sequence[DataSheet], approver: Person) -> Content:
    return report_content(sheets, approver, "(not issued)", Laboratory.current().today())


def objections_to(sheets: Sequence[DataSheet], approver: Person) -> Objections:
    """`sheets` are submitted, and in the report's order."""
    reasons = [belong_together(sheets), *(r for s in sheets for r in reasons_against(s, approver))]
    partners = partners_outside(sheets)
    notes = [_discarded(p) for p in partners if p.sheet.state == State.DISCARDED and p.sheet.stage]
    draft = None
    try:
        draft = draft_content(sheets, approver)
    except Refused as refusal:
        reasons += refusal.reasons
    else:
        reasons.append(can_be_printed(draft))
        notes += cautions(draft)
    apart = why_apart_needs_a_reason(partners)
    return Objections(list(filter(None, reasons)), apart, notes, partners, draft)


def _discarded(partner: Partner) -> str:
    note = partner.sheet.notes.last()
    said = f": {note.comment}" if note else "."
    return f"{partner.sheet}, the test {partner.stage}, was discarded{said}"
