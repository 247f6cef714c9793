"""Calculation, drafts and submission."""

import datetime
from typing import Any

from django.db import transaction
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from ninja import Field, Router, Schema, Status
from ninja.pagination import paginate

from apps.calculations.engine import calculate
from apps.calculations.errors import Problem, SheetError
from apps.calculations.sheets.sheet_file import read_sheet
from apps.datasheets import workflow
from apps.datasheets.binding import EXTRA, PICK, ROWS, BoundSheet
from apps.datasheets.drafts import (
    Save,
    StaleSheet,
    date_of_test,
    is_open_draft,
    locked,
    save_draft,
    start_sheet,
)
from apps.datasheets.evaluation import evaluate
from apps.datasheets.layout import Cell
from apps.datasheets.models import DataSheet, State
from apps.datasheets.views import editing, listing, submitting
from apps.exchange import sheet_views
from apps.exchange.sheet_files import entries_of, form_of
from apps.instruments.models import Item, Job
from apps.records.access import Request
from apps.records.dates import implausible
from apps.records.lists import search_words
from apps.records.search import matching
from apps.standards.models import Standard

from ..errors import Error
from ..gate import like
from ..paging import Pages
from ..through_forms import Body, IsoDate

router = Router(tags=["Sheets"])

_A_SHEET = {"required": True, "content": {"application/json": {"schema": {"type": "object"}}}}


class SheetSummary(Schema):
    id: int
    procedure: str
    item: int = Field(validation_alias="item_id")
    job: int | None = Field(validation_alias="job_id")
    state: State
    test_date: datetime.date | None
    version: int


class Sheet(SheetSummary):
    sheet: dict[str, Any] = Field(description="As `volcal calculate` reads it.")
    standards: dict[str, str | None] = Field(description="Each slot, and the ID of its standard.")
    outcome: dict[str, Any] | None = Field(description="Null while there are errors.")
    errors: list[Error]
    findings: list[dict[str, str]]


class Readings(Body):
    sheet: dict[str, Any] = Field(
        description="As `volcal calculate` reads it. It may be unfinished."
    )
    test_date: IsoDate | None = None
    standards: dict[str, str | None] = Field(
        {}, description="From a slot to a standard's ID. Its certificate fills the sheet in."
    )
    details: dict[str, str] = Field({}, description="Such as stage, seal_found and seal_left.")


class NewSheet(Readings):
    item: int
    job: int | None = None


class ChangedSheet(Readings):
    version: int = Field(description="As last read. If the sheet has changed since, 409.")


class Submission(Body):
    version: int
    reasons: dict[str, str] = Field(
        {},
        description="For each warning, by its code. One that 1.0.0 did not have may be left out.",
    )


class Discarding(Body):
    reason: str


@router.post(
    "/calculate",
    auth=like(editing.sheet),
    url_name="calculate",
    tags=["Calculate"],
    openapi_extra={"requestBody": _A_SHEET},
    response=dict[str, Any],
)
def calculate_a_sheet(request: Request) -> HttpResponse:
    """The body is a sheet file, and the answer is that of `volcal calculate --json`."""
    return JsonResponse(calculate(read_sheet(request.body)))


@router.get("/sheets", auth=like(listing.sheets), response=list[SheetSummary], url_name="sheets")
@paginate(Pages)
def list_sheets(
    request: Request,
    q: str = "",
    state: State | None = None,
    item: int | None = None,
    job: int | None = None,
) -> Any:
    wanted = {"state": state, "item": item, "job": job}
    sheets = listing.listed_sheets().filter(**{k: v for k, v in wanted.items() if v is not None})
    return matching(sheets, listing.SHEETS.search, search_words(request))


@router.post("/sheets", auth=like(listing.start), response={201: Sheet}, url_name="sheets")
def start_a_draft(request: Request, given: NewSheet) -> Any:
    item = Item.objects.filter(pk=given.item).first()
    job = None if given.job is None else Job.objects.filter(pk=given.job).first()
    if item is None or (job is None and given.job is not None):
        raise SheetError(Problem("job" if item else "item", "There is no such record."))
    entries = _entries(given, {}, item)
    sheet = start_sheet(given.sheet["procedure"], item, job, request.user, entries)
    return Status(201, _shown(sheet, request))


@router.get("/sheets/{int:sheet_id}", auth=like(editing.sheet), response=Sheet, url_name="sheet")
def read_a_sheet(request: Request, sheet_id: int) -> Any:
    return _shown(editing.find_sheet(sheet_id), request)


@router.put("/sheets/{int:sheet_id}", auth=like(editing.save), response=Sheet, url_name="sheet")
def replace_the_readings(request: Request, sheet_id: int, given: ChangedSheet) -> Any:
    """The date, the standards and the details stay as they are, unless they are given."""
    sheet = editing.find_sheet(sheet_id)
    if form_of(given.sheet).procedure_name != sheet.procedure:
        raise SheetError(Problem("procedure", f"This sheet's procedure is {sheet.procedure}."))
    kept = {
        path: text
        for path, text in sheet.entries.items()
        if path.startswith("_") and not path.startswith((ROWS, EXTRA, "_unit."))
    }
    save = Save(_entries(given, kept, sheet.item), given.version)
    return _shown(save_draft(sheet, request.user, save), request)


@router.get(
    "/sheets/{int:sheet_id}/sheet.json", auth=like(sheet_views.download), url_name="sheet-file"
)
def download_a_sheet(request: Request, sheet_id: int) -> HttpResponse:
    return sheet_views.download(request, sheet_id)


@router.post(
    "/sheets/{int:sheet_id}/submit",
    auth=like(submitting.submit),
    response=Sheet,
    url_name="sheet-submit",
)
def submit_for_approval(request: Request, sheet_id: int, given: Submission) -> Any:
    with transaction.atomic():
        sheet = locked(get_object_or_404(DataSheet, pk=sheet_id))
        if reason := is_open_draft(sheet) or workflow.is_as_seen(sheet, given.version):
            raise StaleSheet(reason)
        submitted = workflow.submit(sheet, request.user, given.version, given.reasons)
    return _shown(submitted, request)


@router.post(
    "/sheets/{int:sheet_id}/discard",
    auth=like(submitting.discard),
    response=Sheet,
    url_name="sheet-discard",
)
def discard_a_draft(request: Request, sheet_id: int, given: Discarding) -> Any:
    return _shown(
        workflow.discard(editing.find_sheet(sheet_id), request.user, given.reason), request
    )


def _entries(given: Readings, kept: dict[str, str], item: Item) -> dict[str, str]:
    entries = entries_of(given.sheet) | ({"_date": given.test_date} if given.test_date else {})
    picked = {PICK + slot: "?" for slot in given.standards}
    cells = BoundSheet(form_of(given.sheet), entries | picked, item.kind).cells
    problems = []
    day = date_of_test(entries)
    if day and (cause := implausible(day)):
        problems.append(Problem("test_date", cause))
    for key, text in given.details.items():
        if isinstance(getattr(cells.get(f"_{key}"), "member", None), Cell):
            entries[f"_{key}"] = text
        else:
            problems.append(Problem(f"details.{key}", "This key does not belong here."))
    for slot, code in given.standards.items():
        cell = cells.get(PICK + slot)
        offered = Standard.objects.filter(kind__in=cell.member.kinds if cell else ())
        standard = offered.filter(code=code.replace("\0", "")).first() if code else None
        if cell is None or (code and standard is None):
            cause = (
                f"No fitting standard has the ID “{code}”." if cell else "There is no such slot."
            )
            problems.append(Problem(f"standards.{slot}", cause))
        entries[PICK + slot] = str(standard.pk) if standard else ""
    if problems:
        raise SheetError(*problems)
    return kept | entries


def _shown(sheet: DataSheet, request: Request) -> dict[str, Any]:
    evaluation = evaluate(sheet, request.laboratory.today())
    slots = [cell.path.removeprefix(PICK) for cell in evaluation.bound.of_kind("pick")]
    return vars(sheet) | {
        "sheet": evaluation.document,
        "standards": dict.fromkeys(slots) | {u.slot: u.standard.code for u in evaluation.uses},
        "outcome": None if evaluation.problems else evaluation.outcome,
        "errors": [problem.as_json() for problem in evaluation.problems],
        "findings": evaluation.findings,
    }
