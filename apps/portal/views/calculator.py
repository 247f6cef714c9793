from typing import Any

from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render

from apps.assurance.due_dates.due import with_due_dates
from apps.instruments.models import Item
from apps.records.access import SIGNED_IN, Request, allow
from apps.records.editing import record_from_query
from apps.reports.models import Report, ReportQuerySet

from ..calculator.answer import answer
from ..calculator.calibration import PROVER_KINDS, calibrations, doubts, useful_parts
from ..calculator.form import ReadingForm

REPORTS_OFFERED = 20


@allow(SIGNED_IN)
def calculator(request: Request, item_id: int) -> HttpResponse:
    customer = request.user.customer
    items = Item.objects.filter(kind__in=PROVER_KINDS, **{"customer": customer} if customer else {})
    item = get_object_or_404(with_due_dates(items, customer=customer), pk=item_id)
    reports = Report.objects.visible_to(request.user).of_item(item.pk).defer("pdf", "xml")
    asked = record_from_query(request, reports.with_state(), "report")
    if request.GET.get("report") and asked is None:
        raise Http404
    context: dict[str, Any] = {"item": item, "asked": asked}
    if asked is None or asked.state == "valid":
        context |= _worked_out(request, item, reports, asked)
    return render(request, "portal/calculator.html", context)


def _worked_out(
    request: Request, item: Any, reports: ReportQuerySet, asked: Report | None
) -> dict[str, Any]:
    latest = reports.standing().present_first()[:REPORTS_OFFERED]
    parts = useful_parts({*latest, asked} if asked else latest)
    offered = list(dict.fromkeys(part.report for part in parts))
    report = asked or next(iter(offered), None)
    if report not in offered or not (found := calibrations(report, parts)):
        return {}
    typed = request.GET if "temperature" in request.GET else None
    form = ReadingForm(typed, found, request.laboratory.decimal_mark)
    used = found[form.cleaned_data["basis"] if form.is_valid() else form.initial["basis"]]
    warnings = _later_withdrawal(reports, used.volume.report), _overdue(item, request)
    return {
        "form": form,
        "report": report,
        "others": [other for other in offered if other != report],
        "used": used,
        "warnings": [*doubts(used, parts), *filter(None, warnings)],
        "answer": answer(used, form.cleaned_data) if form.is_valid() else None,
    }


def _later_withdrawal(reports: ReportQuerySet, used: Report) -> str | None:
    later = Q(test_date__gt=used.test_date) | Q(
        test_date=used.test_date, sequence__gt=used.sequence
    )
    last = reports.light().filter(later).order_by("-test_date", "-id").first()
    if last is None or last.state != "withdrawn":
        return None
    return (
        f"A later report, {last.number}, was withdrawn. Ask the laboratory whether this one holds."
    )


def _overdue(item: Any, request: Request) -> str | None:
    if item.due and item.due < request.laboratory.today():
        return f"This prover was due for calibration on {item.due}."
    return None
