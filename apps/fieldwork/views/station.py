from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from apps.instruments.models import Job
from apps.records.access import STAFF, Request, allow
from apps.records.files import file_response
from apps.records.pdf import render_pdf

from ..station import summary_of


@allow(STAFF)
def summary(request: Request, job_id: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=job_id)
    return render(request, "fieldwork/station.html", {"job": job, "summary": summary_of(job)})


@allow(STAFF)
def summary_pdf(request: Request, job_id: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=job_id)
    context = {"job": job, "summary": summary_of(job), "laboratory": request.laboratory}
    pdf = render_pdf("fieldwork/station_pdf.html", context, "station-summary.css")
    return file_response(f"{job}, meters.pdf", "application/pdf", pdf, download=False)
