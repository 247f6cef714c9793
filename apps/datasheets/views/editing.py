"""The sheet's page, and the request that saves and recalculates it as the technician types."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.views.decorators.csrf import ensure_csrf_cookie
from django.views.decorators.http import require_POST
from pydantic import BaseModel, Field, ValidationError

from apps.records.access import BENCH, STAFF, Refused, Request, allow, has_role
from apps.records.editing import record_from_query

from ..drafts import Save, StaleSheet, put_in_job, save_entries
from ..evaluation import Evaluation, evaluate, evaluate_filled
from ..models import DataSheet
from ..presenting import operators, sheet_context
from ..workflow import RETURNED


class _SaveRequest(BaseModel):
    entries: dict[str, str]
    version: int
    tab: str = Field("", pattern=r"^[\w-]{0,40}$")
    sequence: int = Field(0, ge=0, lt=2**31)
    action: str = ""
    redraw: bool = False  # a unit, a standard or the date has changed, and other cells with it


def find_sheet(datasheet_id: int) -> DataSheet:
    sheets = DataSheet.objects.select_related("item__customer", "job", "submitted_by")
    return get_object_or_404(sheets, pk=datasheet_id)


@allow(STAFF)
@ensure_csrf_cookie
def sheet(request: Request, datasheet_id: int) -> HttpResponse:
    shown, today = find_sheet(datasheet_id), request.laboratory.today()
    notes = list(shown.notes.select_related("person"))
    context = sheet_context(shown, evaluate(shown, today), today) | {
        "editable": shown.is_draft and has_role(request.user, BENCH),
        "operators": operators(shown),
        "guide": shown.form.guide_for(shown.item.kind, shown.item.basis),
        "open_jobs": () if shown.job else shown.item.jobs.filter(shipped=None),
        "drafts": [shown],
        "notes": notes,
        "returned": notes[-1] if notes and notes[-1].event == RETURNED else None,
        "csrf_cookie": settings.CSRF_COOKIE_NAME,
    }
    return render(request, "datasheets/sheet.html", context)


# Takes the saved sheet and whether other cells have changed with it. Gives more keys of the answer.
Drawing = Callable[[DataSheet, Evaluation, bool], dict[str, Any]]


def answer_a_save(request: Request, datasheet_id: int, draw: Drawing) -> HttpResponse:
    try:
        asked = _SaveRequest.model_validate_json(request.body)
        typed = Save(asked.entries, asked.version, asked.tab, asked.sequence, asked.action)
        filled = save_entries(datasheet_id, request.user, typed)
    except DataSheet.DoesNotExist:
        raise Http404 from None
    except ValidationError:
        return JsonResponse({"message": "This is not a sheet's entries."}, status=400)
    except Refused as refusal:
        status = 409 if isinstance(refusal, StaleSheet) else 400
        return JsonResponse({"message": str(refusal)}, status=status)
    evaluation = evaluate_filled(filled, request.laboratory.today())
    drawn = draw(filled.sheet, evaluation, bool(asked.action or asked.redraw))
    return JsonResponse({"version": filled.sheet.version, "marks": evaluation.marks()} | drawn)


@allow(BENCH)
@require_POST
def save(request: Request, datasheet_id: int) -> HttpResponse:
    def draw(saved: DataSheet, evaluation: Evaluation, wants_form: bool) -> dict[str, Any]:
        shown = {"sheet": saved, "evaluation": evaluation, "outcome": evaluation.outcome}
        panel = render_to_string("datasheets/panel.html", shown | {"editable": True})
        drawn = {"computed": evaluation.computed(), "panel": panel}
        if wants_form:
            context = sheet_context(saved, evaluation, request.laboratory.today())
            drawn["form"] = render_to_string("datasheets/paper.html", context | {"editable": True})
        return drawn

    return answer_a_save(request, datasheet_id, draw)


@allow(BENCH)
@require_POST
def join_job(request: Request, datasheet_id: int) -> HttpResponse:
    moved = find_sheet(datasheet_id)
    try:
        if job := record_from_query(request, moved.item.jobs.all(), "job"):
            put_in_job(moved, job, request.user)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(moved)
