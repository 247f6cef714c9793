from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from apps.records.access import BENCH, SUPERVISORS, Refused, Request, allow
from apps.records.going_back import go_back

from .. import unexplained, workflow
from ..evaluation import evaluate
from .editing import find_sheet


def posted_version(request: Request, name: str = "version") -> int:
    typed = request.POST.get(name, "")[:9]
    return int(typed) if typed.isdecimal() else 0


@allow(BENCH)
def submit(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    if not sheet.is_draft:
        return redirect(sheet)
    evaluation = evaluate(sheet, request.laboratory.today())
    warnings = workflow.warnings_by_code(evaluation)
    reasons = {code: request.POST.get(f"reason-{code}", "") for code in warnings}
    if request.method == "POST":
        try:
            workflow.submit(sheet, request.user, posted_version(request), reasons, explain_all=True)
        except Refused as refusal:
            messages.error(request, str(refusal))
        else:
            messages.success(request, f"{sheet} is submitted, and waits for a supervisor.")
            return redirect(sheet)
    context = {
        "sheet": sheet,
        "sheets": [sheet],
        "outcome": None if evaluation.problems else evaluation.outcome,
        "stoppers": workflow.submission_stoppers(evaluation),
        "warnings": [(code, found, reasons[code]) for code, found in warnings.items()],
    }
    return render(request, "datasheets/submit.html", context)


@allow(BENCH)
@require_POST
def discard(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    try:
        workflow.discard(sheet, request.user, request.POST.get("reason", ""))
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(sheet)


@allow(BENCH)
@require_POST
def recall(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    try:
        if not sheet.is_draft:
            workflow.recall(sheet, request.user)
        messages.success(request, f"{sheet} is a draft again.")
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(sheet)


@allow(SUPERVISORS)
@require_POST
def explain(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    reasons = {k.removeprefix("reason-"): text for k, text in request.POST.dict().items()}
    try:
        unexplained.explain(sheet, request.user, posted_version(request), reasons)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return go_back(request, sheet)
