from django.http import StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header

from apps.records.access import CUSTOMERS, Request, allow
from apps.reports.files import file_stem
from apps.reports.models import ReportQuerySet

from ..archive import zip_of
from ..own import own_reports


def _download(name: str, reports: ReportQuerySet) -> StreamingHttpResponse:
    disposition = content_disposition_header(True, f"{file_stem(name)}.zip")
    headers = {"Content-Disposition": disposition}
    return StreamingHttpResponse(zip_of(reports), "application/zip", headers=headers)


@allow(CUSTOMERS)
def everything(request: Request) -> StreamingHttpResponse:
    return _download(f"reports-{request.laboratory.today()}", own_reports(request.user.customer))


@allow(CUSTOMERS)
def of_item(request: Request, item_id: int) -> StreamingHttpResponse:
    item = get_object_or_404(request.user.customer.items, pk=item_id)
    return _download(f"reports-{item.identifier}", own_reports(item.customer).of_item(item.pk))


@allow(CUSTOMERS)
def of_job(request: Request, job_id: int) -> StreamingHttpResponse:
    job = get_object_or_404(request.user.customer.jobs, pk=job_id)
    return _download(f"reports-{job.test_number}", own_reports(job.customer).filter(job=job))
