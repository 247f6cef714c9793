from collections.abc import Callable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.records.access import STAFF, Request, allow
from apps.records.editing import edit_page
from apps.records.extensions import ExtensionPoint
from apps.records.files import file_response
from apps.records.lists import RecordList
from apps.records.pdf import render_pdf

from .forms import JobForm, JobItemForm
from .models import Job, JobItem
from .tables import JobFilters, JobTable

JOB_SEARCH = ["test_number", "purchase_order", "customer__name"]
JOBS = RecordList(
    "Jobs",
    JobTable,
    JOB_SEARCH,
    "No jobs yet. Open one when items arrive.",
    JobFilters,
    add_route="job-open",
    add_label="Open a job",
)

# Each returns the reason why an item has to stay in its job, or None.
removal_guards = ExtensionPoint[Callable[[JobItem], str | None]]()


@allow(STAFF)
def jobs(request: Request) -> HttpResponse:
    return JOBS.page(request, Job.objects.select_related("customer"))


@allow(STAFF)
def job(request: Request, job_id: int) -> HttpResponse:
    shown = get_object_or_404(Job.objects.select_related("customer"), pk=job_id)
    return render(request, "instruments/job.html", {"job": shown})


@allow(STAFF)
def edit_job(request: Request, job_id: int | None = None) -> HttpResponse:
    if job_id is not None:
        edited = get_object_or_404(Job, pk=job_id)
        return edit_page(request, JobForm, f"Edit {edited}", edited)
    initial = {"received": request.laboratory.today(), "customer": request.GET.get("customer")}
    return edit_page(request, JobForm, "Open a job", initial=initial, intro="Its items come next.")


@allow(STAFF)
def summary_sheet(request: Request, job_id: int) -> HttpResponse:
    shown = get_object_or_404(Job, pk=job_id)
    lines = shown.lines.select_related("item")
    context = {"job": shown, "lines": lines, "laboratory": request.laboratory}
    pdf = render_pdf("instruments/summary_sheet.html", context, "summary-sheet.css")
    return file_response(f"{shown}.pdf", "application/pdf", pdf, download=False)


@allow(STAFF)
def add_line(request: Request, job_id: int) -> HttpResponse:
    into = get_object_or_404(Job, pk=job_id)
    title, back = f"Add a known item to {into}", into.get_absolute_url()
    return edit_page(request, JobItemForm, title, JobItem(job=into), back=back)


@allow(STAFF)
def edit_line(request: Request, jobitem_id: int) -> HttpResponse:
    line = get_object_or_404(JobItem, pk=jobitem_id)
    return edit_page(request, JobItemForm, str(line), line, back=line.job.get_absolute_url())


@allow(STAFF)
@require_POST
def remove_line(request: Request, jobitem_id: int) -> HttpResponse:
    line = get_object_or_404(JobItem, pk=jobitem_id)
    if reasons := [reason for guard in removal_guards if (reason := guard(line))]:
        messages.error(request, " ".join(reasons))
    else:
        line.delete()
    return redirect(line.job)
