"""The bench table's page, the save of one of its rows, and submitting the finished ones."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_POST

from apps.datasheets import workflow
from apps.datasheets.binding import BoundSheet
from apps.datasheets.evaluation import Evaluation, evaluate
from apps.datasheets.models import DataSheet, State
from apps.datasheets.picks import offer_choices
from apps.datasheets.views.editing import answer_a_save
from apps.datasheets.views.submitting import posted_version
from apps.instruments.models import Job
from apps.planning.retesting import reason_against_retest
from apps.records.access import BENCH, Refused, Request, allow
from apps.records.going_back import go_back
from apps.reports.stated import main_result_text
from apps.setups.choosing import better_than_its_own, revision_of, take_set_up

from ..bench import Row, fits_a_table, is_of_the_day, not_begun, start_all, tables_of, todays_row
from ..progress import lines_of


def rows_of(request: Request, job: Job) -> list[Row]:
    drafts = job.sheets.filter(state=State.DRAFT, correction=None).select_related("item")
    today = request.laboratory.today()
    return [Row(sheet, evaluate(sheet, today)) for sheet in drafts.order_by("item_id", "id")]


def result_of(row: Row) -> str:
    outcome = row.evaluation.outcome
    has_failed = bool(outcome and "fail" in (outcome["verdict"] or "") and row.is_finished)
    context = {
        "row": row,
        "outcome": outcome,
        "headline": outcome and main_result_text(outcome),
        "may_retest": has_failed and not row.sheet.stage and not reason_against_retest(row.sheet),
        "warnings": [
            f for f in row.evaluation.findings if f["severity"] != "note" and row.is_begun
        ],
    }
    return render_to_string("jobs/row_result.html", context)


def _state_of(row: Row) -> dict[str, Any]:
    return {"entries": row.entries, "shape": row.shape, "finished": row.is_finished}


@allow(BENCH)
@ensure_csrf_cookie
def bench(request: Request, job_id: int) -> HttpResponse:
    job = get_object_or_404(Job.objects.select_related("customer"), pk=job_id)
    if request.method == "POST":
        return _start(request, job)
    today, drafts = request.laboratory.today(), rows_of(request, job)
    rows = list(filter(fits_a_table, drafts))
    tables, todays = tables_of(rows), todays_row(rows, today)
    offer_choices([cell for table in tables for cell in table.equipment], today)
    revisions = [revision_of(table.first.sheet) for table in tables]
    context = {
        "job": job,
        "tables": [
            (
                table,
                revision,
                better_than_its_own(table.first.sheet, revision),
                [(row, result_of(row)) for row in table.rows],
            )
            for table, revision in zip(tables, revisions, strict=True)
        ],
        "day": _top_of_the_page(rows, todays, today.isoformat()),
        "drafts": [row.sheet for row in rows],
        "others": [row.sheet for row in drafts if not fits_a_table(row)],
        "not_begun": not_begun(lines_of([job])[job.pk]),
        "state": {
            row.sheet.pk: _state_of(row)
            | {
                "units": row.day_units,
                "follows": not row.is_begun or bool(todays and row.has_the_day_of(todays)),
                "marks": row.evaluation.marks(),
            }
            for row in rows
        },
        "csrf_cookie": settings.CSRF_COOKIE_NAME,
    }
    return render(request, "jobs/bench.html", context)


def _top_of_the_page(rows: list[Row], todays: Row | None, today: str) -> BoundSheet | None:
    """A form with the longest list of room readings, and in it the day's work so far."""
    if not rows:
        return None
    model = max(rows, key=lambda row: (len(row.day), row is todays)).evaluation.bound
    units = {path: text for path, text in model.entries.items() if path.startswith("_unit.")}
    top = BoundSheet(model.form, units | (todays.day if todays else {"_date": today}))
    for cell in filter(is_of_the_day, top.cells.values()):
        cell.text = cell.text.removesuffix(f" {cell.unit}")
    return top


def _start(request: Request, job: Job) -> HttpResponse:
    try:
        started = start_all(job, request.user)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(job)
    if len(started) == 1 == job.sheets.filter(state=State.DRAFT).count():
        return redirect(started[0])
    return redirect("job-bench", job.pk)


@allow(BENCH)
@require_POST
def save_row(request: Request, datasheet_id: int) -> HttpResponse:
    def draw(sheet: DataSheet, evaluation: Evaluation, wants_form: bool) -> dict[str, Any]:
        row = Row(sheet, evaluation)
        return _state_of(row) | {"result": result_of(row)}

    return answer_a_save(request, datasheet_id, draw)


@allow(BENCH)
@require_POST
def take_better_set_ups(request: Request, job_id: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=job_id)
    chosen = [pk for pk in request.POST.getlist("sheet") if pk.isdecimal() and len(pk) < 19]
    try:
        for sheet in job.sheets.filter(pk__in=chosen, state=State.DRAFT):
            if better := better_than_its_own(sheet, revision_of(sheet)):
                take_set_up(sheet, better, request.user)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return go_back(request, job)


@allow(BENCH)
def submit(request: Request, job_id: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=job_id)
    reasons = {
        name.removeprefix("reason-"): text
        for name, text in request.POST.dict().items()
        if name.startswith("reason-")
    }
    if request.method == "POST" and _submit_ticked(request, job, reasons):
        return redirect(job)
    rows = rows_of(request, job)
    finished = [row for row in rows if row.is_finished]
    shared: dict[str, dict[str, list[DataSheet]]] = {}
    for row in finished:
        for code, found in workflow.warnings_by_code(row.evaluation).items():
            for message in found:
                shared.setdefault(code, {}).setdefault(message, []).append(row.sheet)
    context = {
        "job": job,
        "finished": [(row, result_of(row)) for row in finished],
        "sheets": [row.sheet for row in finished],
        "unfinished": [row.sheet for row in rows if not row.is_finished],
        "warnings": [(code, found, reasons.get(code, "")) for code, found in shared.items()],
    }
    return render(request, "jobs/submit.html", context)


def _submit_ticked(request: Request, job: Job, reasons: dict[str, str]) -> bool:
    """Each by itself, so that one refusal leaves the others submitted."""
    done, refused = 0, False
    for sheet in job.sheets.filter(state=State.DRAFT).select_related("item").order_by("id"):
        if version := posted_version(request, f"version-{sheet.pk}"):
            try:
                workflow.submit(sheet, request.user, version, reasons, explain_all=True)
                done += 1
            except Refused as refusal:
                messages.error(request, f"{sheet.item} was not submitted. {refusal}")
                refused = True
    if done:
        messages.success(request, f"Submitted {done} sheet{'s' * (done != 1)} for approval.")
    return not refused
