"""The sheet's page, and the request that saves and recalculates it as the technician types."""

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
from ..evaluation import evaluate, evaluate_filled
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


@allow(BENCH)
@require_POST
def save(request: Request, datasheet_id: int) -> HttpResponse:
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
    saved, today = filled.sheet, request.laboratory.today()
    evaluation = evaluate_filled(filled, today)
    answer = {
        "version": saved.version,
        "marks": evaluation.marks(),
        "computed": evaluation.computed(),
        "panel": render_to_string(
            "datasheets/panel.html",
            {
                "sheet": saved,
                "evaluation": evaluation,
                "outcome": evaluation.outcome,
                "editable": True,
            },
        ),
    }
    if asked.action or asked.redraw:
        context = sheet_context(saved, evaluation, today) | {"editable": True}
        answer["form"] = render_to_string("datasheets/paper.html", context)
    return JsonResponse(answer)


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
