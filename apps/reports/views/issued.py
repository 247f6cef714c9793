from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from apps.records.access import SIGNED_IN, Request, allow
from apps.records.files import file_response
from apps.records.lists import RecordList

from ..models import Report
from ..tables import ReportTable

REPORT_SEARCH = ["number", "item_name", "customer_name", "job_references"]
REPORTS = RecordList(
    "Reports", ReportTable, REPORT_SEARCH, "No reports yet. They appear here once they are issued."
)


@allow(SIGNED_IN)
def reports(request: Request) -> HttpResponse:
    return REPORTS.page(request, Report.objects.visible_to(request.user).light())


@allow(SIGNED_IN)
def report(request: Request, report_id: int) -> HttpResponse:
    shown = get_object_or_404(Report.objects.visible_to(request.user).defer("pdf"), pk=report_id)
    return render(request, "reports/report.html", {"report": shown})


@allow(SIGNED_IN)
def download(request: Request, report_id: int) -> HttpResponse:
    stored = Report.objects.visible_to(request.user).only("number", "pdf")
    issued = get_object_or_404(stored, pk=report_id)
    return file_response(f"{issued.number}.pdf", "application/pdf", issued.pdf)
