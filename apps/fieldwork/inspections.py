"""An inspection's hold on the calibration, and the supervisor's decision that ends it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.db import connection, transaction
from django.db.models import Q, QuerySet

from apps.accounts.models import Person
from apps.calculations.procedures.field import inspection
from apps.datasheets.drafts import locked
from apps.datasheets.models import DataSheet, State
from apps.datasheets.record_checks import Checked, Finding, finding
from apps.datasheets.workflow import is_comment, is_supervisor
from apps.instruments.models import Item
from apps.records.access import refuse_if

from .models import InspectionDecision

# These describe a measure without calibrating it, so a hold does not stop them.
NEVER_HELD = (inspection.NAME, "measure-specification", "prover-specification", "design-analysis")


@dataclass(frozen=True)
class Inspection:
    """It is read from the entries, because a failure holds from the moment it is typed."""

    sheet: DataSheet

    @cached_property
    def failed(self) -> list[str]:
        answers = self.sheet.entries
        return [
            key for key in inspection.CHECKLIST.items if answers.get(f"checklist.{key}") == "fail"
        ]

    @property
    def failures(self) -> list[dict[str, str]]:
        """Each failed item in words, with its notes."""
        entries = self.sheet.entries
        about = {path: key for path, key in entries.items() if path.startswith("notes.")}
        return [
            {
                "item": inspection.CHECKLIST.items[key],
                "note": " ".join(
                    entries.get(path.replace(".item", ".text"), "")
                    for path in sorted(about)
                    if about[path] == key and path.endswith(".item")
                ),
            }
            for key in self.failed
        ]

    @cached_property
    def decision(self) -> InspectionDecision | None:
        """The latest, unless another item has failed since it was made."""
        decisions = list(self.sheet.inspection_decisions.all())
        return (
            decisions[-1] if decisions and set(self.failed) <= set(decisions[-1].failed) else None
        )

    @property
    def is_refused(self) -> bool:
        """A refusal stands even if the answers are changed afterwards."""
        return bool(self.decision and self.decision.decision == InspectionDecision.Choice.REFUSE)

    @property
    def awaits_decision(self) -> bool:
        return bool(self.failed) and self.decision is None

    @property
    def holds(self) -> bool:
        return self.awaits_decision or self.is_refused

    @property
    def state(self) -> tuple[str, str]:
        """Words and a tone."""
        if self.holds:
            return "Not to be calibrated" if self.is_refused else "Held for a decision", "fail"
        if self.failed:
            return "Failed, and released", "warning"
        return ("Under way", "draft") if self.sheet.is_draft else ("Passed", "pass")

    def bears_on(self, sheet: DataSheet) -> bool:
        """An inspection is of one visit: its job, or without one the days from it onwards."""
        if self.sheet.job_id and sheet.job_id:
            return self.sheet.job_id == sheet.job_id
        return (sheet.test_date or datetime.date.max) >= (self.sheet.test_date or datetime.date.min)


def _inspections(sheets: QuerySet[DataSheet]) -> list[Inspection]:
    """Newest first. Discarding a failed inspection does not lift its hold."""
    found = sheets.filter(procedure=inspection.NAME).defer("document", "outcome", "findings")
    read = map(Inspection, found.prefetch_related("inspection_decisions__person"))
    return [one for one in read if one.sheet.state != State.DISCARDED or one.failed or one.holds]


def inspections_of(item_id: int) -> list[Inspection]:
    # Each save of a sheet asks, and few items have one. The ORM's query would cost far more.
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT id FROM datasheets_datasheet WHERE item_id = %s AND procedure = %s",
            [item_id, inspection.NAME],
        )
        ids = [pk for (pk,) in cursor.fetchall()]
    return _inspections(DataSheet.objects.filter(pk__in=ids)) if ids else []


def inspections_in_job(job_id: int) -> list[Inspection]:
    return _inspections(DataSheet.objects.filter(job_id=job_id))


def awaiting_decision() -> list[Inspection]:
    """Of the items that are still in the laboratory."""
    here = DataSheet.objects.filter(Q(job=None) | Q(job__shipped=None)).select_related(
        "item", "job"
    )
    failed = _inspections(here.filter(entries__icontains='"fail"'))
    return [one for one in failed if one.awaits_decision]


def is_epoxy_coated(item: Item, inspections: list[Inspection]) -> bool:
    coatings = [coating for one in inspections if (coating := one.sheet.entries.get("coating"))]
    return coatings[:1] == ["epoxy"] or "epoxy" in item.material.lower()


def inspection_allows(checked: Checked) -> Iterator[Finding]:
    """An error stops submission, and is looked for again at approval."""
    sheet = checked.sheet
    if sheet.procedure in NEVER_HELD:
        return
    for one in inspections_of(sheet.item_id):
        if one.holds and one.bears_on(sheet):
            then = (
                f"A supervisor decided not to calibrate it: {one.decision.reason}"
                if one.decision
                else "The calibration is held until a supervisor decides."
            )
            message = f"This item failed its inspection, {str(one.sheet).lower()}. {then}"
            yield finding("inspection-hold", "error", "", message)


@transaction.atomic
def decide(sheet_id: int, person: Person, decision: str, reason: str, seen: str) -> DataSheet:
    """`seen` lists the failed items that were on the supervisor's page, with commas between."""
    inspected = Inspection(locked(sheet_id))
    is_open = inspected.sheet.procedure == inspection.NAME and (inspected.failed or inspected.holds)
    changed = "The failed items changed after you opened this page. Look at them again."
    refuse_if(is_supervisor(person), None if is_open else "Nothing on this sheet needs a decision.")
    refuse_if(
        None if seen == ",".join(inspected.failed) else changed,
        None if decision in InspectionDecision.Choice.values else "Choose whether to calibrate it.",
        is_comment(reason, "Give the reason for your decision."),
    )
    inspected.sheet.inspection_decisions.create(
        failed=inspected.failed, decision=decision, reason=reason.strip(), person=person
    )
    return inspected.sheet
