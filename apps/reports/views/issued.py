from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django_filters import ChoiceFilter, FilterSet

from apps.records.access import SIGNED_IN, STAFF, Request, allow
from apps.records.files import file_response
from apps.records.lists import RecordList

from ..corrections import open_amendment
from ..files import file_stem
from ..models import Report, ReportState
from ..rendering import label_pdf
from ..tables import ReportTable


class ReportFilters(FilterSet):
    state = ChoiceFilter(label="State", choices=ReportState.choices, empty_label="Any")


REPORT_SEARCH = ["number", "item_name", "customer_name", "job_references"]
REPORTS = RecordList(
    "Reports",
    ReportTable,
    REPORT_SEARCH,
    "No reports yet. They appear here once they are issued.",
    ReportFilters,
)


def find_report(request: Request, report_id: int, *documents: str) -> Report:
    """With its content and its state, and only those of "pdf" and "xml" that are named."""
    visible = Report.objects.visible_to(request.user).with_state()
    return get_object_or_404(visible.defer(*{"pdf", "xml"} - set(documents)), pk=report_id)


def _download_name(issued: Report, extension: str) -> str:
    """The bytes never change, so the name is all that can warn of a correction."""
    warning = "" if issued.state == ReportState.VALID else f" ({issued.state})"
    return f"{file_stem(issued.number)}{warning}.{extension}"


@allow(SIGNED_IN)
def reports(request: Request) -> HttpResponse:
    return REPORTS.page(request, Report.objects.visible_to(request.user).light())


@allow(SIGNED_IN)
def report(request: Request, report_id: int) -> HttpResponse:
    shown = find_report(request, report_id)
    revisions = list(shown.revisions().visible_to(request.user))
    context = {
        "report": shown,
        "revisions": revisions,
        "later": [other for other in revisions if other.revision > shown.revision],
        "open_amendment": open_amendment(shown),
    }
    return render(request, "reports/report.html", context)


@allow(SIGNED_IN)
def download(request: Request, report_id: int) -> HttpResponse:
    issued = find_report(request, report_id, "pdf")
    return file_response(_download_name(issued, "pdf"), "application/pdf", issued.pdf)


@allow(SIGNED_IN)
def download_xml(request: Request, report_id: int) -> HttpResponse:
    issued = find_report(request, report_id, "xml")
    return file_response(_download_name(issued, "xml"), "application/xml", issued.xml)


@allow(STAFF)
def label(request: Request, report_id: int) -> HttpResponse:
    issued = find_report(request, report_id)
    if issued.state != ReportState.VALID or not issued.content.get("earns_label"):
        raise Http404
    name = f"Label {file_stem(issued.number)}.pdf"
    return file_response(name, "application/pdf", label_pdf(issued.content), download=False)
