from django.contrib import messages
from django.http import HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header

from apps.instruments.models import Job
from apps.portal.archive import zip_of
from apps.records.access import STAFF, Request, allow
from apps.records.files import file_response
from apps.reports.files import file_stem
from apps.reports.models import Report, ReportQuerySet

from ..delivering import labels_to_print, reports_to_print
from ..progress import lines_of, unfinished


def _valid_reports(job_id: int) -> tuple[Job, ReportQuerySet]:
    """Only its present customer's: a job's customer can be put right after a mix-up."""
    job = get_object_or_404(Job, pk=job_id)
    valid = Report.objects.standing().filter(job=job)
    return job, valid.of_customer(job.customer_id) if job.customer_id else valid.filter(
        customer=None
    )


def _nothing(request: Request, job: Job, what: str) -> HttpResponse:
    messages.warning(request, f"{job} has no {what}.")
    return redirect(job)


@allow(STAFF)
def archive(request: Request, job_id: int) -> HttpResponseBase:
    job, reports = _valid_reports(job_id)
    if not reports.exists():
        return _nothing(request, job, "valid report")
    name = content_disposition_header(True, f"reports-{file_stem(job.test_number)}.zip")
    return StreamingHttpResponse(
        zip_of(reports), "application/zip", headers={"Content-Disposition": name}
    )


@allow(STAFF)
def to_print(request: Request, job_id: int) -> HttpResponse:
    job, reports = _valid_reports(job_id)
    if not reports.exists():
        return _nothing(request, job, "valid report")
    name = f"Reports {file_stem(job.test_number)}, to print.pdf"
    return file_response(name, "application/pdf", reports_to_print(reports), download=False)


@allow(STAFF)
def labels(request: Request, job_id: int) -> HttpResponse:
    job, reports = _valid_reports(job_id)
    if (pdf := labels_to_print(reports)) is None:
        return _nothing(request, job, "report that earns a label")
    return file_response(
        f"Labels {file_stem(job.test_number)}.pdf", "application/pdf", pdf, download=False
    )


@allow(STAFF)
def ship(request: Request, job_id: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=job_id)
    if job.shipped:
        return redirect(job)
    left = unfinished(lines_of([job])[job.pk])
    if request.method != "POST" or (left and "anyway" not in request.POST):
        return render(request, "jobs/ship.html", {"job": job, "unfinished": left})
    job.shipped = max(request.laboratory.today(), job.received)
    job.save(update_fields=["shipped"])
    messages.success(request, f"{job} is shipped.")
    return redirect(job)
