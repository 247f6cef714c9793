"""Issued reports and their files. A customer's token sees that customer's alone."""

import datetime
from typing import Any

from django.http import HttpResponse
from ninja import Field, Router, Schema
from ninja.pagination import paginate

from apps.records.access import Request
from apps.records.lists import search_words
from apps.records.search import matching
from apps.reports.models import Report as IssuedReport
from apps.reports.models import ReportState
from apps.reports.stated import stated_outcome
from apps.reports.views import issued

from ..gate import like
from ..paging import Pages

router = Router(tags=["Reports"])


class ReportSummary(Schema):
    id: int
    number: str
    state: ReportState
    replaces: int | None = Field(validation_alias="replaces_id")
    title: str
    customer: int | None = Field(validation_alias="customer_id")
    customer_name: str
    item: int = Field(validation_alias="item_id")
    item_name: str
    job: int | None = Field(validation_alias="job_id")
    test_date: datetime.date
    issued_at: datetime.datetime
    headline: str
    sha256: str = Field(description="Of the PDF.")


class Part(Schema):
    sheet: dict[str, Any]
    results: dict[str, Any] = Field(description="As the report states them.")
    verdict: str | None


class Report(ReportSummary):
    parts: list[Part]

    @staticmethod
    def resolve_parts(report: IssuedReport) -> list[dict[str, Any]]:
        return [stated_outcome(part) | {"sheet": part["sheet"]} for part in report.content["parts"]]


@router.get("/reports", auth=like(issued.reports), response=list[ReportSummary], url_name="reports")
@paginate(Pages)
def list_reports(
    request: Request,
    q: str = "",
    state: ReportState | None = None,
    item: int | None = None,
    job: int | None = None,
) -> Any:
    wanted = {"state": state, "item": item, "job": job}
    visible = IssuedReport.objects.visible_to(request.user).light()
    reports = visible.filter(**{key: value for key, value in wanted.items() if value is not None})
    return matching(reports, issued.REPORTS.search, search_words(request))


@router.get(
    "/reports/{int:report_id}", auth=like(issued.report), response=Report, url_name="report"
)
def read_a_report(request: Request, report_id: int) -> Any:
    return issued.find_report(request, report_id)


@router.get(
    "/reports/{int:report_id}/report.pdf", auth=like(issued.download), url_name="report-pdf"
)
def download_the_pdf(request: Request, report_id: int) -> HttpResponse:
    return issued.download(request, report_id)


@router.get(
    "/reports/{int:report_id}/report.xml", auth=like(issued.download_xml), url_name="report-xml"
)
def download_the_digital_certificate(request: Request, report_id: int) -> HttpResponse:
    return issued.download_xml(request, report_id)
