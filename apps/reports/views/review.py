import hashlib
import json
from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.db.models import Q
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

from ..approval import approve
from ..content import Content
from ..grouping import in_report_order, sheets_for_report, waiting_sheets
from ..guards import report_of
from ..models import Amendment
from ..objections import draft_content, objections_to
from ..rendering import preview_pdf
from .confirming import confirm_password, needs_password


def _companions(sheet: DataSheet) -> list[DataSheet]:
    """The other waiting sheets that could share a report with this one."""
    return list(waiting_sheets(sheet.item_id, sheet.job_id).exclude(pk=sheet.pk))


def _reviewed(request: Request, sheet: DataSheet, companions: list[DataSheet]) -> list[DataSheet]:
    if "with" not in request.GET:
        return sheets_for_report(sheet)
    chosen = request.GET.getlist("with")
    return in_report_order([sheet, *(other for other in companions if str(other.pk) in chosen)])


def next_to_review(after: int = 0, besides: Sequence[DataSheet] = ()) -> int | None:
    """The id of the next sheet in the queue, which goes round to its start."""
    waiting = DataSheet.objects.filter(state=State.SUBMITTED).exclude(
        pk__in=[sheet.pk for sheet in besides]
    )
    ordered = waiting.alias(is_passed=Q(pk__lte=after)).order_by("is_passed", "id")
    return ordered.values_list("pk", flat=True).first()


def review_context(request: Request, sheets: Sequence[DataSheet]) -> dict[str, Any]:
    today = request.laboratory.today()
    parts = [
        sheet_context(one, evaluate(one, today), today) | {"operators": operators(one)}
        for one in sheets
    ]
    return {"parts": parts, "needs_password": needs_password(request)}


def posted_versions(request: Request, sheets: Sequence[DataSheet]) -> dict[int, int]:
    posted = {name for name in request.POST if name.startswith("version-")}
    if posted != {f"version-{sheet.pk}" for sheet in sheets}:
        raise Refused("The sheets for this report changed after you opened the page. Look again.")
    return {sheet.pk: posted_version(request, f"version-{sheet.pk}") for sheet in sheets}


def digest(shown: object) -> str:
    return hashlib.sha256(json.dumps(shown).encode()).hexdigest()


def records_digest(content: Content) -> str:
    """A digest of what can change while a locked sheet waits."""
    head = [content[key] for key in ("customer", "item", "item_facts", "job_facts", "technicians")]
    return digest([head, [(part["standards"], part["floored"]) for part in content["parts"]]])


def send_back(request: Request, sheet: DataSheet) -> HttpResponse:
    return_sheet(sheet, request.user, request.POST.get("comment", ""))
    messages.success(request, f"{sheet} is back with its technician.")
    return redirect("home")


def preview_response(name: str, content: Content) -> HttpResponse:
    pdf = preview_pdf(content)
    return file_response(f"Preview of {name}.pdf", "application/pdf", pdf, download=False)


@allow(SUPERVISORS)
def review(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    if reason := awaits_approval(sheet):
        return _no_longer_waiting(request, sheet, reason)
    if amendment := Amendment.of_sheets([sheet.pk]):
        return redirect("amendment-review", amendment.pk)
    companions = _companions(sheet)
    sheets = _reviewed(request, sheet, companions)
    if request.method == "POST":
        try:
            return _decide(request, sheet, sheets)
        except Refused as refusal:
            if reason := awaits_approval(latest := find_sheet(sheet.pk)):  # a doubled click
                return _no_longer_waiting(request, latest, reason)
            messages.error(request, str(refusal))
    objections = objections_to(sheets, request.user)
    context = review_context(request, sheets) | vars(objections)
    context |= {
        "sheet": sheet,
        "companions": [(other, other in sheets) for other in companions],
        "seen": objections.draft and records_digest(objections.draft),
        "next_sheet": next_to_review(sheet.pk, sheets),
    }
    return render(request, "reports/review.html", context)


def _no_longer_waiting(request: Request, sheet: DataSheet, reason: str) -> HttpResponse:
    if report := report_of(sheet):
        messages.success(request, f"{sheet} is approved already. {report} is issued.")
        return redirect(report)
    messages.warning(request, reason)
    return redirect(sheet)


def _decide(request: Request, sheet: DataSheet, sheets: list[DataSheet]) -> HttpResponse:
    if request.POST.get("decision") != "approve":
        return send_back(request, sheet)
    versions, seen = posted_versions(request, sheets), request.POST.get("seen")
    if seen and seen != records_digest(draft_content(sheets, request.user)):
        raise Refused("The records changed after you opened the page. Look at them again.")
    confirm_password(request)
    report = approve(versions, request.user, request.POST.get("apart", ""))
    messages.success(request, f"{report} is issued.")
    return redirect(report)


@allow(SUPERVISORS)
def preview(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    if awaits_approval(sheet):
        raise Http404
    try:
        content = draft_content(_reviewed(request, sheet, _companions(sheet)), request.user)
    except Refused:
        return redirect("review", sheet.pk)  # which gives the reason
    return preview_response(str(sheet), content)
