"""Which sheets share a report. The tests before and after an adjustment belong together."""

import datetime
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from apps.datasheets.models import DataSheet, State
from apps.records.dates import is_plausible

from .models import Addition, Amendment, Report

AS_FOUND, AS_LEFT = "as-found", "as-left"
REPORTED_APART = "Reported apart"
# Without a job, tests further apart than this are not of one adjustment.
_ONE_VISIT = datetime.timedelta(60)


class Partner(NamedTuple):
    """The other side of an adjustment, outside the report. `report` is set once it is issued."""

    sheet: DataSheet
    is_as_left: bool
    report: Report | None

    @property
    def stage(self) -> str:
        return "as left" if self.is_as_left else "as found"


def stage_of(sheet: DataSheet) -> str:
    return str(sheet.entries.get("_stage", ""))


def in_report_order(sheets: Iterable[DataSheet]) -> list[DataSheet]:
    """As found, then as left, then the others in the order in which they were started."""
    staged = {AS_FOUND: 0, AS_LEFT: 1}
    return sorted(sheets, key=lambda sheet: (staged.get(stage_of(sheet), 2), sheet.pk))


def waiting_sheets(item_id: int, job_id: int | None) -> QuerySet[DataSheet]:
    """Those that are no part of an amendment."""
    added = Addition.objects.filter(
        sheet=OuterRef("pk"), amendment__progress=Amendment.Progress.OPEN
    )
    waiting = DataSheet.objects.filter(state=State.SUBMITTED, item=item_id, job=job_id)
    return waiting.filter(~Exists(added), correction=None).order_by("id")


def sheets_for_report(sheet: DataSheet) -> list[DataSheet]:
    """The submitted sheets that go on one report with `sheet`, itself among them.

    In a job those are all of the item's, but for a test that is simply repeated. Without a job
    they are the two sides of an adjustment. Each sheet of a group gives the same group.
    """
    groups: list[list[DataSheet]] = []
    for one in waiting_sheets(sheet.item_id, sheet.job_id):
        home = next((group for group in groups if _joins(one, group)), None)
        if home is None:
            groups.append(home := [])
        home.append(sheet if one == sheet else one)
    return in_report_order(next((group for group in groups if sheet in group), [sheet]))


def _joins(sheet: DataSheet, group: Sequence[DataSheet]) -> bool:
    if any(_are_sides(sheet, other) for other in group):
        return True
    repeats = any(other.procedure == sheet.procedure for other in group)
    return sheet.job_id is not None and not repeats


def _are_sides(one: DataSheet, other: DataSheet) -> bool:
    return _precedes(one, other) or _precedes(other, one)


def _precedes(before: DataSheet, after: DataSheet) -> bool:
    """Whether the item was adjusted between the two. A first test is often not marked as found."""
    if stage_of(after) != AS_LEFT:
        return False
    first, last = before.test_date, after.test_date
    if not before.job_id and first and last and abs(last - first) > _ONE_VISIT:
        return False
    is_earlier_test = before.procedure == after.procedure and before.pk < after.pk
    return stage_of(before) == AS_FOUND or (not stage_of(before) and is_earlier_test)


def partners_outside(sheets: Sequence[DataSheet], replaced: Report | None = None) -> list[Partner]:
    """Sheets from before or after an adjustment that a report of `sheets` would leave out.

    A sheet whose own report has both sides is left out of nothing.
    """
    first = sheets[0]
    others = DataSheet.objects.filter(item=first.item_id, job=first.job_id)
    if not first.job_id and first.test_date and is_plausible(first.test_date):
        others = others.exclude(test_date__lt=first.test_date - 2 * _ONE_VISIT)
    if not any(stage_of(sheet) == AS_LEFT for sheet in sheets):
        others = others.filter(entries___stage=AS_LEFT)
    others = others.exclude(pk__in=[sheet.pk for sheet in sheets]).defer("document", "outcome")
    partners = []
    for other in others.select_related("correction").order_by("id"):
        is_as_left = any(_precedes(sheet, other) for sheet in sheets)
        if not (is_as_left or any(_precedes(other, sheet) for sheet in sheets)):
            continue
        if other.state != State.APPROVED:
            if not hasattr(other, "correction"):
                partners.append(Partner(other, is_as_left, None))
        elif (report := _reported_alone(other)) and report != replaced:
            partners.append(Partner(other, is_as_left, report))
    return partners


def _reported_alone(sheet: DataSheet) -> Report | None:
    report = Report.objects.standing().light().filter(parts__sheet=sheet).first()
    if report is None:
        return None
    beside = DataSheet.objects.filter(report_parts__report=report).defer("document", "outcome")
    return None if any(_are_sides(sheet, other) for other in beside) else report


def why_apart_needs_a_reason(partners: Iterable[Partner]) -> list[str]:
    """An as-found report that was issued before the adjustment is in its right order."""
    causes = []
    for partner in partners:
        sheet, name = partner.sheet, f"{partner.sheet}, the test {partner.stage},"
        if partner.report and partner.is_as_left:
            causes.append(
                f"{name} is issued in report {partner.report.number}. A newer report would show "
                "the item as it no longer is: amend that one, and add this sheet to it."
            )
        elif sheet.state == State.DRAFT:
            causes.append(f"{name} is still a draft. Have it submitted, and approve both together.")
        elif sheet.state == State.SUBMITTED:
            causes.append(f"{name} is waiting too, and is not in this report.")
    return causes


def words_on_partners(partners: Iterable[Partner]) -> list[str]:
    """For the report: its reader has to know that there is another side."""
    sentences = []
    for partner in partners:
        if partner.report or partner.sheet.state != State.DISCARDED:
            where = f"in report {partner.report.number}" if partner.report else "not in this report"
            opening = (
                "The item was adjusted after this test, so these results no longer describe it."
                if partner.is_as_left
                else "The item was also tested before its adjustment."
            )
            sentences.append(f"{opening} The results {partner.stage} are {where}.")
    return list(dict.fromkeys(sentences))
