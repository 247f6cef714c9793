import hashlib
import json
from collections.abc import Sequence
from typing import Any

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
from ..cautions import cautions
from ..content import Content, report_content
from ..guards import reasons_against
from ..models import Amendment
from ..rendering import preview_pdf
from .confirming import confirm_password, needs_password


def _companions(sheet: DataSheet) -> list[DataSheet]:
    """The other waiting sheets that could share a report with this one."""
    waiting = DataSheet.objects.filter(state=State.SUBMITTED, item=sheet.item, job=sheet.job)
    return list(waiting.filter(correction=None).exclude(pk=sheet.pk).order_by("id"))


def _reviewed(request: Request, sheet: DataSheet, companions: list[DataSheet]) -> list[DataSheet]:
    """Until the supervisor chooses, as found and as left go together."""
    chosen = request.GET.getlist("with")
    if "with" not in request.GET and sheet.stage:
        chosen = [str(other.pk) for other in companions if other.stage not in ("", sheet.stage)]
    return in_report_order([sheet, *(other for other in companions if str(other.pk) in chosen)])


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


def _from_the_records(content: Content) -> str:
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


def _draft_content(request: Request, sheets: Sequence[DataSheet]) -> Content:
    return report_content(sheets, request.user, "(not issued)", request.laboratory.today())


@allow(SUPERVISORS)
def review(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    if reason := awaits_approval(sheet):
        messages.warning(request, reason)
        return redirect(sheet)
    if amendment := Amendment.objects.filter(corrections__sheet=sheet).first():
        return redirect("amendment-review", amendment.pk)
    companions = _companions(sheet)
    sheets = _reviewed(request, sheet, companions)
    if request.method == "POST":
        try:
            return _decide(request, sheet, sheets)
        except Refused as refusal:
            messages.error(request, str(refusal))
    reasons = [reason for one in sheets for reason in reasons_against(one, request.user)]
    context = review_context(request, sheets)
    try:
        content = _draft_content(request, sheets)
    except Refused as refusal:
        reasons += refusal.reasons
    else:
        context |= {
            "draft": content,
            "cautions": cautions(content),
            "seen": _from_the_records(content),
        }
    context |= {
        "sheet": sheet,
        "companions": [(other, other in sheets) for other in companions],
        "reasons": reasons,
    }
    return render(request, "reports/review.html", context)


def _decide(request: Request, sheet: DataSheet, sheets: list[DataSheet]) -> HttpResponse:
    if request.POST.get("decision") != "approve":
        return send_back(request, sheet)
    versions, seen = posted_versions(request, sheets), request.POST.get("seen")
    if seen and seen != _from_the_records(_draft_content(request, sheets)):
        raise Refused("The records changed after you opened the page. Look at them again.")
    confirm_password(request)
    report = approve(versions, request.user)
    messages.success(request, f"{report} is issued.")
    return redirect(report)


@allow(SUPERVISORS)
def preview(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = find_sheet(datasheet_id)
    if awaits_approval(sheet):
        raise Http404
    try:
        content = _draft_content(request, _reviewed(request, sheet, _companions(sheet)))
    except Refused:
        return redirect("review", sheet.pk)  # which gives the reason
    return preview_response(str(sheet), content)
