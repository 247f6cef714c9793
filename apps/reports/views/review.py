from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from apps.datasheets.evaluation import evaluate
from apps.datasheets.models import DataSheet, State
from apps.datasheets.presenting import operators, sheet_context
from apps.datasheets.views.editing import find_sheet
from apps.datasheets.views.submitting import posted_version
from apps.datasheets.workflow import awaits_approval, return_sheet
from apps.records.access import SUPERVISORS, Refused, Request, allow
from apps.records.files import file_response

from ..approval import approve, in_report_order
from ..content import report_content
from ..guards import reasons_against
from ..rendering import report_pdf


def _companions(sheet: DataSheet) -> list[DataSheet]:
    """The other waiting sheets that could share a report with this one."""
    waiting = DataSheet.objects.filter(state=State.SUBMITTED, item=sheet.item, job=sheet.job)
    return list(waiting.exclude(pk=sheet.pk).order_by("id"))


def _reviewed(request: Request, sheet: DataSheet, companions: list[DataSheet]) -> list[DataSheet]:
    chosen = request.GET.getlist("with")
    return in_report_order([sheet, *(other for other in companions if str(other.pk) in chosen)])


@allow(SUPERVISORS)
def review(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    if reason := awaits_approval(sheet):
        messages.warning(request, reason)
        return redirect(sheet)
    companions = _companions(sheet)
    sheets = _reviewed(request, sheet, companions)
    if request.method == "POST":
        try:
            return _decide(request, sheet, sheets)
        except Refused as refusal:
            messages.error(request, str(refusal))
    today = request.laboratory.today()
    context = {
        "sheet": sheet,
        "parts": [
            sheet_context(one, evaluate(one, today), today) | {"operators": operators(one)}
            for one in sheets
        ],
        "companions": [(other, other in sheets) for other in companions],
        "reasons": [reason for one in sheets for reason in reasons_against(one, request.user)],
    }
    return render(request, "reports/review.html", context)


def _decide(request: Request, sheet: DataSheet, sheets: list[DataSheet]) -> HttpResponse:
    if request.POST.get("decision") != "approve":
        return_sheet(sheet, request.user, request.POST.get("comment", ""))
        messages.success(request, f"{sheet} is back with its technician.")
        return redirect("home")
    if {name for name in request.POST if name.startswith("version-")} != {
        f"version-{s.pk}" for s in sheets
    }:
        raise Refused("The sheets for this report changed after you opened the page. Look again.")
    report = approve(
        {s.pk: posted_version(request, f"version-{s.pk}") for s in sheets}, request.user
    )
    messages.success(request, f"{report} is issued.")
    return redirect(report)


@allow(SUPERVISORS)
def preview(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    if awaits_approval(sheet):
        raise Http404
    sheets = _reviewed(request, sheet, _companions(sheet))
    content = report_content(sheets, request.user, "(not issued)", request.laboratory.today())
    pdf = report_pdf(content, preview=True)
    return file_response(f"Preview of {sheet}.pdf", "application/pdf", pdf, download=False)
