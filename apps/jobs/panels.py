"""What this app adds to other apps' pages."""

from contextlib import suppress
from typing import Any, cast

from django.db.models import F
from django.template.loader import render_to_string

from apps.accounts.models import Customer
from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.outcome import Outcome
from apps.calculations.values.numerals import DecimalMark
from apps.datasheets.layout import sheet_forms
from apps.datasheets.models import DataSheet
from apps.datasheets.to_sheet import to_sheet
from apps.fieldwork.inspections import inspections_in_job
from apps.instruments.models import Item, Job
from apps.planning.retesting import reason_against_retest
from apps.records.access import BENCH, STAFF, Request, has_role
from apps.records.extensions import panels
from apps.reports.stated import main_result_text

from .bench import not_begun
from .progress import AT_THE_BENCH, REPORTED, WAITING, in_words, lines_of, unfinished

JOBS_AT_HOME = 15
INSPECTION = "inspection"


def _render(name: str, request: Request, **context: Any) -> str:
    return render_to_string(f"jobs/panels/{name}.html", context, request)


def _outcome_of(sheet: DataSheet) -> Outcome | None:
    if sheet.is_draft:
        with suppress(SheetError):
            return calculate(to_sheet(sheet.bound(), cast(DecimalMark, sheet.decimal_mark)).sheet)
    return cast(Outcome | None, sheet.outcome)


def _in_brief(sheet: DataSheet) -> dict[str, Any]:
    outcome = _outcome_of(sheet)
    verdict = outcome["verdict"] if outcome else None
    return {
        "sheet": sheet,
        "result": outcome and main_result_text(outcome),
        "verdict": verdict,
        "is_finished": bool(outcome),
        "may_retest": "fail" in (verdict or "")
        and not sheet.stage
        and not reason_against_retest(sheet),
    }


@panels["job"].add(5)
def items_of_a_job(request: Request, job: Job) -> str:
    lines = lines_of([job], whole=True)[job.pk]
    offers, inspections = dict(not_begun(lines)), inspections_in_job(job.pk)
    inspected = sheet_forms()[INSPECTION].item_kinds
    rows: list[dict[str, Any]] = [
        {
            "line": line,
            "item": line.line.item,
            "sheets": [_in_brief(sheet) for sheet in line.sheets if sheet.procedure != INSPECTION],
            "inspections": [one for one in inspections if one.sheet.item_id == line.line.item_id],
            "may_be_inspected": line.line.item.kind in inspected,
            "offer": None if job.shipped else offers.get(line.line.item),
        }
        for line in lines
    ]
    states = {line.state for line in lines}
    return _render(
        "items",
        request,
        job=job,
        rows=rows,
        progress=in_words(lines),
        unfinished=unfinished(lines),
        to_start=0 if job.shipped else sum(bool(offer.set_up) for offer in offers.values()),
        has_drafts=AT_THE_BENCH in states,
        has_finished=any(
            s["is_finished"] and s["sheet"].is_draft for row in rows for s in row["sheets"]
        ),
        has_waiting=any(not sheet.is_draft for line in lines for sheet in line.sheets),
        has_reports=any(line.valid_reports for line in lines),
    )


@panels["job"].add(90)
def cancelling(request: Request, job: Job) -> str:
    return _render("cancel", request, job=job) if has_role(request.user, BENCH) else ""


@panels["job-summary"].add()
def results_of_a_job(request: Request, job: Job) -> str:
    return render_to_string("jobs/panels/summary.html", {"lines": lines_of([job])[job.pk]})


@panels["home"].add(9)
def jobs_in_the_laboratory(request: Request, _: None) -> str:
    if not has_role(request.user, STAFF):
        return ""
    here = Job.objects.filter(shipped=None).select_related("customer")
    jobs = list(here.order_by(F("promised").asc(nulls_last=True), "-id")[:JOBS_AT_HOME])
    lines = lines_of(jobs)
    rows = [
        {
            "job": job,
            "words": in_words(lines[job.pk]),
            "count": len(lines[job.pk]),
            "done": sum(line.state == REPORTED for line in lines[job.pk]),
            "waits": any(line.state == WAITING for line in lines[job.pk]),
        }
        for job in jobs
    ]
    today = request.laboratory.today()
    return _render("home", request, rows=rows, today=today, are_more=len(jobs) == JOBS_AT_HOME)


@panels["sheet"].add(80)
def moving(request: Request, sheet: DataSheet) -> str:
    may_move = sheet.is_draft and has_role(request.user, BENCH)
    return _render("move", request, sheet=sheet) if may_move else ""


@panels["item-notices"].add(1)
def is_retired(request: Request, item: Item) -> str:
    return _render("retired", request, item=item)


@panels["item"].add(95)
def retiring_and_merging(request: Request, item: Item) -> str:
    return "" if item.retired else _render("retire", request, item=item)


@panels["customer"].add(1)
def is_merged(request: Request, customer: Customer) -> str:
    return _render("merged", request, customer=customer)


@panels["customer"].add(95)
def merging(request: Request, customer: Customer) -> str:
    return _render("merge_customer", request, customer=customer)
