from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.template.loader import render_to_string

from apps.instruments.job_views import removal_guards
from apps.instruments.models import Item, Job, JobItem
from apps.records.access import BENCH, STAFF, Request, has_role
from apps.records.extensions import MenuEntry, navigation, panels
from apps.records.lists import PAGE_SIZE

from .drafts import new_sheet_steps
from .models import DataSheet, Editor, SheetNote, State
from .starting import choose_the_only_standards
from .unexplained import approvers_findings, unexplained
from .views.listing import listed_sheets
from .workflow import RETURNED

navigation.add(10)(MenuEntry("Sheets", "sheets", STAFF))
new_sheet_steps.add(90)(choose_the_only_standards)


def _panel(request: Request, heading: str, sheets: QuerySet[DataSheet], **more: Any) -> str:
    returned = Exists(SheetNote.objects.filter(sheet=OuterRef("pk"), event=RETURNED))
    context = {"heading": heading, "sheets": sheets.annotate(was_returned=returned)[:PAGE_SIZE]}
    return render_to_string("datasheets/sheets_panel.html", context | more, request)


@panels["home"].add(20)
def my_drafts(request: Request, _: None) -> str:
    if not has_role(request.user, BENCH):
        return ""
    mine = Exists(Editor.objects.filter(sheet=OuterRef("pk"), person=request.user))
    drafts = listed_sheets().filter(mine, state=State.DRAFT)
    return _panel(request, "Your drafts", drafts, empty="You have no drafts.", start=True)


@panels["item"].add(20)
def items_sheets(request: Request, item: Item) -> str:
    sheets = listed_sheets().filter(item=item)
    return _panel(request, "Data sheets", sheets, empty="No sheets yet.", start=True, item=item)


def jobs_sheets(request: Request, job: Job) -> str:
    """Public since 1.0.0. The job's page shows its sheets beside their items instead."""
    return _panel(request, "Data sheets", listed_sheets().filter(job=job), empty="No sheets yet.")


@panels["review"].add(5)
def warnings_for_the_approver(request: Request, sheet: DataSheet) -> str:
    if sheet.state != State.SUBMITTED:
        return ""
    explained = [found for found in approvers_findings(sheet) if "reason" in found]
    context = {"sheet": sheet, "waiting": unexplained(sheet), "explained": explained}
    return render_to_string("datasheets/unexplained.html", context, request)


@panels["sheet-actions"].add(8)
def recall_button(request: Request, sheet: DataSheet) -> str:
    may_recall = sheet.state == State.SUBMITTED and has_role(request.user, BENCH)
    if not (may_recall and sheet.was_edited_by(request.user)):
        return ""
    return render_to_string("datasheets/recall.html", {"sheet": sheet}, request)


@removal_guards.add()
def has_no_sheets(line: JobItem) -> str | None:
    sheets = DataSheet.objects.filter(job=line.job, item=line.item).exclude(state=State.DISCARDED)
    return "This item has data sheets in this job, so it stays." if sheets.exists() else None
