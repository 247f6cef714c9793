"""Warnings that reach the approver without a reason, who gives one or returns the sheet.

A program of release 1.0.0 cannot answer a later warning, and nor could a sheet that was submitted
before the upgrade.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction

from apps.accounts.models import Person
from apps.calculations.engine import calculate
from apps.records.access import refuse_if

from .drafts import locked
from .models import DataSheet, State
from .record_checks import Finding
from .workflow import awaits_approval, is_as_seen, is_comment, is_supervisor

EXPLAINED = "Warning explained"


def _without_a_reason(sheet: DataSheet) -> list[Finding]:
    findings = list(sheet.findings)
    if "corrections" not in sheet.outcome and sheet.state == State.SUBMITTED:
        answered = {found["code"] for found in findings}
        findings += [f for f in calculate(sheet.document)["findings"] if f["code"] not in answered]
    return [f for f in findings if f["severity"] == "warning" and "reason" not in f]


def approvers_findings(sheet: DataSheet) -> list[Finding]:
    """Those warnings, each with the `reason` that a supervisor has given it, if any has."""
    if not (findings := _without_a_reason(sheet)):
        return []
    notes = sheet.notes.filter(event=EXPLAINED, at__gte=sheet.submitted_at)
    given = dict(note.comment.split(": ", 1) for note in notes)
    return [f | {"reason": given[f["code"]]} if f["code"] in given else f for f in findings]


def unexplained(sheet: DataSheet) -> dict[str, list[str]]:
    waiting: dict[str, list[str]] = {}
    for found in approvers_findings(sheet):
        if "reason" not in found:
            waiting.setdefault(found["code"], []).append(found["message"])
    return waiting


@transaction.atomic
def explain(sheet: DataSheet, person: Person, version: int, reasons: Mapping[str, str]) -> None:
    sheet = locked(sheet)
    refuse_if(is_supervisor(person), awaits_approval(sheet) or is_as_seen(sheet, version))
    waiting = unexplained(sheet)
    refuse_if(
        *(
            is_comment(reasons.get(code, ""), f"Give a reason for this warning: {first}")
            for code, (first, *_) in waiting.items()
        )
    )
    for code in waiting:
        comment = f"{code}: {reasons[code].strip()}"
        sheet.notes.create(person=person, event=EXPLAINED, comment=comment)


def warnings_are_explained(sheet: DataSheet, approver: Person) -> str | None:
    """An approval guard."""
    messages = [first for first, *_ in unexplained(sheet).values()]
    advice = f"{sheet} has a warning without a reason. Give one, or return the sheet."
    return f"{advice} {' '.join(messages)}" if messages else None


def freeze_reasons(content: dict[str, Any], sheets: Sequence[DataSheet]) -> None:
    """A step of a report's content: its findings hold the approver's reasons too."""
    for part, sheet in zip(content["parts"], sheets, strict=True):
        answered = [f for f in part["findings"] if f["severity"] != "warning" or "reason" in f]
        part["findings"] = answered + approvers_findings(sheet)
