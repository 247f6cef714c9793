"""What fieldwork adds to a report: the site, the source of a tolerance, and the condition."""

from collections.abc import Sequence
from dataclasses import asdict

from django.utils.timezone import localdate

from apps.calculations.outcomes.outcome import Plot
from apps.calculations.outcomes.tables import Table
from apps.datasheets.models import DataSheet, State
from apps.reports.content import Content

from .inspections import Inspection, inspections_of
from .models import METER_KINDS, ItemTolerance
from .tolerances import UNCONFIRMED

DAYS_OF_A_VISIT = 60
_TEMPLATE = "fieldwork/report_section.html"


def add_section(
    content: Content,
    title: str,
    paragraphs: Sequence[str] = (),
    table: Table | None = None,
    plots: Sequence[Plot] = (),
) -> None:
    shown = {"paragraphs": list(paragraphs), "table": table and asdict(table), "plots": list(plots)}
    content["sections"].append({"template": _TEMPLATE, "title": title} | shown)


def add_site(content: Content, sheets: Sequence[DataSheet]) -> None:
    if sheets[0].item.kind in METER_KINDS:
        stated = dict.fromkeys(filter(None, (s.entries.get("site.location") for s in sheets)))
        content["site"] = "; ".join(stated) or "Where the meter is installed"


def add_origin_of_tolerance(content: Content, sheets: Sequence[DataSheet]) -> None:
    if any(found["code"] == UNCONFIRMED for sheet in sheets for found in sheet.findings):
        doubt = "The laboratory had not confirmed the tolerance against its source."
        add_section(content, "Source of the tolerance", [doubt])
    copied = ItemTolerance.objects.filter(item=sheets[0].item).first()
    if copied and any(s.entries.get("instrument.tolerance") == copied.tolerance for s in sheets):
        add_section(content, "Source of the tolerance", [f"± {copied.tolerance}. {copied.origin}."])


def add_condition(content: Content, sheets: Sequence[DataSheet]) -> None:
    """Every inspection of this visit that is complete, or on which a supervisor decided."""
    of_the_visit = [
        one
        for one in reversed(inspections_of(sheets[0].item_id))
        if _is_of_the_visit(one, sheets[0])
        and (one.decision or one.sheet.state in (State.SUBMITTED, State.APPROVED))
    ]
    paragraphs, rows = [], []
    for one in of_the_visit:
        if one.sheet not in sheets:  # or else the report has all of it
            count = len(one.failed)
            found = f"It failed {count} of the checks." if count else "It failed no check."
            day = one.sheet.test_date
            paragraphs.append(f"The item was inspected on {day}, after NBSIR 77-1214, 7.1. {found}")
            rows += [[failure["item"], failure["note"]] for failure in one.failures]
        if made := one.decision:
            choice = "not to calibrate it" if one.is_refused else "to calibrate it"
            paragraphs.append(
                f"On {localdate(made.at)}, {made.person.name} decided {choice}: {made.reason}"
            )
    if paragraphs:
        table = Table("Checks that failed", ["Requirement", "What was found"], rows)
        add_section(content, "Condition at inspection", paragraphs, table if rows else None)


def _is_of_the_visit(inspection: Inspection, sheet: DataSheet) -> bool:
    """Without a job, only the days around the test: an old inspection says nothing about now."""
    if inspection.sheet.job_id and sheet.job_id:
        return inspection.sheet.job_id == sheet.job_id
    inspected, tested = inspection.sheet.test_date, sheet.test_date
    return bool(inspected and tested and 0 <= (tested - inspected).days <= DAYS_OF_A_VISIT)
