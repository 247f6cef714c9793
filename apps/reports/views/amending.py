from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.records.access import BENCH, STAFF, SUPERVISORS, Refused, Request, allow

from .. import corrections
from ..approval import approve_amendment
from ..cautions import cautions
from ..content import Content, report_content
from ..fonts import can_be_printed
from ..forms import AmendForm, ReasonForm
from ..guards import (
    doubts_about_kept_sheets,
    is_open,
    is_standing,
    is_submitted,
    reasons_against_amendment,
)
from ..models import Amendment, Report
from ..numbering import revised_number
from .confirming import confirm_password, needs_password
from .issued import find_report
from .review import digest, posted_versions, preview_response, review_context, send_back


def _find(amendment_id: int) -> Amendment:
    amendments = Amendment.objects.select_related("report").defer("report__pdf", "report__xml")
    return get_object_or_404(amendments, pk=amendment_id)


def _draft_content(request: Request, amendment: Amendment) -> Content:
    number, today = revised_number(amendment.report).text, request.laboratory.today()
    return report_content(amendment.sheets(), request.user, number, today, amendment=amendment)


def _comparison(request: Request, amendment: Amendment) -> dict[str, Any]:
    """What would change. A sheet that is still a draft has no results to compare."""
    if not amendment.is_open or any(sheet.is_draft for sheet in amendment.sheets()):
        return {}
    try:
        content = _draft_content(request, amendment)
    except Refused as refusal:
        return {"obstacles": refusal.reasons}
    changes = content["amendment"]["changes"]
    return {
        "changes": changes,
        "seen": digest(changes),
        "obstacles": list(filter(None, [can_be_printed(content)])),
        "cautions": cautions(content),
        "doubts": [*_new_addressee(amendment, content), *doubts_about_kept_sheets(amendment)],
    }


def _new_addressee(amendment: Amendment, content: Content) -> list[str]:
    """Right after a mix-up, and wrong after a sale."""
    report, customer = amendment.report, content["customer"]
    if content["amendment"]["same_customer"]:
        return []
    return [
        f"The amendment goes to {customer['name']}, and {report.customer_name} cannot see it. "
        f"Go on only if report {report.number} went to the wrong customer."
    ]


@allow(BENCH)
def amend(request: Request, report_id: int) -> HttpResponse:
    report = find_report(request, report_id)
    if reason := is_standing(report):
        messages.warning(request, reason)
        return redirect(report)
    posted = request.POST if request.method == "POST" else None
    if posted is None and (amendment := corrections.open_amendment(report)):
        return redirect(amendment)
    initial = {"reason": request.GET.get("reason", ""), "added": request.GET.getlist("add")}
    form = AmendForm(report, posted, initial=initial)
    if form.is_valid():
        asked = (form.cleaned_data[name] for name in ("reason", "sheets", "added"))
        try:
            return redirect(corrections.start_amendment(report, request.user, *asked))
        except Refused as refusal:
            form.add_error(None, str(refusal))
    context = {
        "form": form,
        "title": f"Amend report {report.number}",
        "intro": f"The amendment will be report {revised_number(report).text}. "
        "Until that is approved, this one stays valid.",
        "button": "Start the amendment",
        "cancel": report.get_absolute_url(),
    }
    return render(request, "records/edit.html", context)


@allow(STAFF)
def amendment_page(request: Request, amendment_id: int) -> HttpResponse:
    amendment = _find(amendment_id)
    corrected = amendment.corrected_sheets()
    parts = amendment.report.parts.select_related("sheet")
    context = _comparison(request, amendment) | {
        "amendment": amendment,
        "number": revised_number(amendment.report).text,
        "sheets": [(part.sheet, corrected.get(part.sheet_id)) for part in parts],
        "added": amendment.added_sheets(),
        "addable": corrections.sheets_to_add(amendment.report),
        "corrects_readings": bool(amendment.new_sheets()),
        "is_submitted": not is_submitted(amendment),
    }
    return render(request, "reports/amendment.html", context)


@allow(BENCH)
def amendment_step(request: Request, amendment_id: int) -> HttpResponse:
    amendment, step = _find(amendment_id), request.POST.get("step", "")
    try:
        if step == "submit":
            corrections.submit_amendment(amendment, request.user)
            messages.success(request, "The amendment is waiting for approval.")
        elif step == "abandon":
            corrections.abandon_amendment(amendment, request.user)
            messages.success(request, f"The amendment is abandoned. {amendment.report} stands.")
            return redirect(amendment.report)
        elif (sheet_id := request.POST.get("correct", "")[:18]).isdecimal():
            return redirect(corrections.correct_sheet(amendment, int(sheet_id), request.user))
        elif (sheet_id := request.POST.get("add", "")[:18]).isdecimal():
            corrections.add_sheet(amendment, int(sheet_id), request.user)
        elif (sheet_id := request.POST.get("leave_out", "")[:18]).isdecimal():
            corrections.leave_sheet_out(amendment, int(sheet_id), request.user)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(amendment)


@allow(SUPERVISORS)
def review(request: Request, amendment_id: int) -> HttpResponse:
    amendment = _find(amendment_id)
    if amendment.progress == Amendment.Progress.ISSUED:
        issued = Report.objects.light().get(replaces=amendment.report_id)
        messages.success(request, f"The amendment is approved already: {issued} is issued.")
        return redirect(issued)
    if reason := is_open(amendment) or is_submitted(amendment):
        messages.warning(request, reason)
        return redirect(amendment)
    comparison = _comparison(request, amendment)
    if request.method == "POST":
        try:
            return _decide(request, amendment, comparison.get("seen"))
        except Refused as refusal:
            messages.error(request, str(refusal))
    reasons = reasons_against_amendment(amendment, request.user)
    context = review_context(request, amendment.new_sheets()) | comparison
    context |= {"amendment": amendment, "reasons": [*reasons, *comparison.get("obstacles", ())]}
    return render(request, "reports/review_amendment.html", context)


def _decide(request: Request, amendment: Amendment, seen: str | None) -> HttpResponse:
    sheets = amendment.new_sheets()
    for sheet in sheets:
        if request.POST.get("return") == str(sheet.pk):
            return send_back(request, sheet)
    versions = posted_versions(request, sheets)
    if request.POST.get("seen") != seen:
        raise Refused("The records changed after you opened the page. Look at the changes again.")
    confirm_password(request)
    report = approve_amendment(amendment, versions, request.user)
    messages.success(request, f"{report} is issued, and replaces {amendment.report.number}.")
    return redirect(report)


@allow(SUPERVISORS)
def preview(request: Request, amendment_id: int) -> HttpResponse:
    amendment = _find(amendment_id)
    if "changes" not in _comparison(request, amendment):
        return redirect(amendment)
    return preview_response(f"amendment {amendment.pk}", _draft_content(request, amendment))


@allow(SUPERVISORS)
def withdraw(request: Request, report_id: int) -> HttpResponse:
    report = find_report(request, report_id)
    if reason := is_standing(report):
        messages.warning(request, reason)
        return redirect(report)
    form = ReasonForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            confirm_password(request)
            corrections.withdraw(report, request.user, form.cleaned_data["reason"])
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, f"{report} is withdrawn.")
            return redirect(report)
    context = {"report": report, "form": form, "needs_password": needs_password(request)}
    return render(request, "reports/withdraw.html", context)
