from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, Max, Min, Prefetch, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.records.access import STAFF, SUPERVISORS, Request, allow
from apps.records.lists import PAGE_SIZE, RecordList
from apps.records.spreadsheets import spreadsheet_response
from apps.reports.models import Report
from apps.standards.models import Standard

from ..forms.standards import ImpactForm
from ..impacts import impact
from ..impacts.impact import SECONDS_IN_A_REQUEST as SECONDS_IN_A_REQUEST
from ..impacts.traceability import dependent_reports, reports_that_may_depend
from ..models import AffectedReport, ImpactAnalysis
from ..tables import ImpactTable

UNTRACED_SHOWN = 100

ANALYSES = RecordList(
    "Impact analyses",
    ImpactTable,
    ["standard__code", "remarks"],
    "None yet. When a standard comes back out of tolerance, start one from its page.",
)
RANKS = {
    impact.FLIPS: ("A verdict flips", "fail"),
    impact.NEEDS_A_PERSON: ("Judge it yourself", "warning"),
    impact.BEYOND_U: ("Moves by more than U", "fail"),
    impact.MOVES_WITHOUT_U: ("Moves; no U stated", "warning"),
    impact.WITHIN_U: ("Moves within U", "note"),
    impact.UNMOVED: ("Does not move", "pass"),
}


@allow(STAFF)
def analyses(request: Request) -> HttpResponse:
    listed = ImpactAnalysis.objects.select_related("standard", "started_by").defer("corrected")
    return ANALYSES.page(request, listed)


@allow(SUPERVISORS)
def start(request: Request, standard_id: int) -> HttpResponse:
    standard, today = get_object_or_404(Standard, pk=standard_id), request.laboratory.today()
    # The as-found certificate may be on record already. The doubt reaches back to the one in use.
    last_use = standard.uses.filter(sheet__state="approved").order_by("-sheet__test_date").first()
    certificate = last_use.certificate if last_use else standard.certificate_on(today)
    form = ImpactForm(
        *((request.POST,) if request.method == "POST" else ()),
        instance=ImpactAnalysis(standard=standard, started_by=request.user),
        initial={"first": certificate and certificate.date, "last": today},
        request=request,
    )
    if form.is_bound and form.is_valid():
        return redirect(impact.advance(form.save(), SECONDS_IN_A_REQUEST))
    context = {
        "form": form,
        "title": f"Impact analysis of {standard}",
        "intro": "Enter the period of the tests in doubt, and each value that was found to be "
        "different. No report is changed.",
        "button": "Recalculate the reports",
        "cancel": standard.get_absolute_url(),
    }
    return render(request, "records/edit.html", context)


def _rows(analysis: ImpactAnalysis) -> QuerySet[AffectedReport]:
    return analysis.affected.prefetch_related(Prefetch("report", Report.objects.light()))


@allow(STAFF)
def analysis(request: Request, impactanalysis_id: int) -> HttpResponse:
    shown = get_object_or_404(ImpactAnalysis, pk=impactanalysis_id)
    if request.method == "POST":
        return redirect(impact.advance(shown, SECONDS_IN_A_REQUEST))
    dependent = dependent_reports(shown.certificate or shown.standard, (shown.first, shown.last))
    context: dict[str, Any] = {
        "analysis": shown,
        "done": shown.affected.count(),
        "remaining": dependent.filter(pk__gt=shown.reached).count(),
    }
    if shown.finished_at:
        rows, chosen = _rows(shown), request.GET.get("customer", "")[:18]
        if chosen.isdecimal():
            rows = rows.filter(report__customer=int(chosen) or None)
        page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
        untraced = reports_that_may_depend(shown.standard, (shown.first, shown.last))
        latest = list(islice(untraced, UNTRACED_SHOWN))
        context |= {
            "untraced": Report.objects.light().filter(pk__in=latest),
            "are_more_untraced": any(untraced),
            "customers": _by_customer(shown),
            "chosen": chosen,
            "reason": "The certificate of a standard behind this result was corrected."
            if shown.certificate_id
            else "A standard behind this result was found to be out of tolerance.",
            "page": page,
            "rows": [(row, *RANKS[row.rank]) for row in page],
        }
    return render(request, "assurance/impact.html", context)


def _by_customer(analysis: ImpactAnalysis) -> list[dict[str, Any]]:
    grouped = analysis.affected.values("report__customer", "report__customer__name").annotate(
        reports=Count("pk"),
        flips=Count("pk", filter=Q(rank=impact.FLIPS)),
        beyond=Count("pk", filter=Q(share__gt=1)),
        worst=Min("rank"),
        largest=Max("share"),
    )
    return sorted(grouped.order_by(), key=lambda row: (row["worst"], -(row["largest"] or 0)))


@allow(STAFF)
def export(request: Request, impactanalysis_id: int) -> HttpResponse:
    finished = get_object_or_404(
        ImpactAnalysis.objects.exclude(finished_at=None), pk=impactanalysis_id
    )
    header = [
        *("Customer", "Report", "State", "Date of test", "Item", "Through", "Effect", "Result"),
        *("Unit", "Old value", "New value", "Shift", "U", "Shift over U", "Verdicts", "Remark"),
    ]
    file_format = request.GET.get("format", "csv")
    return spreadsheet_response(str(finished), file_format, header, _exported(finished))


def _exported(analysis: ImpactAnalysis) -> Iterator[list[Any]]:
    """Customer by customer, the worst first."""
    for group in _by_customer(analysis):
        rows = _rows(analysis).filter(report__customer=group["report__customer"])
        for row in rows.iterator(chunk_size=500):
            report = row.report
            head = [report.customer_name, report.number, report.state, report.test_date]
            head += [report.item_name, row.through, RANKS[row.rank][0]]
            numbers = [
                [
                    s["name"],
                    s["unit"],
                    s["old"],
                    s["new"],
                    s["new"] - s["old"],
                    s["expanded"],
                    s["share"],
                ]
                for s in row.shifts
            ]
            for line in numbers or [[None] * 7]:
                yield [*head, *line, "; ".join(row.flips), row.remark]
