from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.records.access import STAFF, SUPERVISORS, Request, allow
from apps.records.files import file_response
from apps.records.lists import PAGE_SIZE
from apps.reports.models import Report

from ..models import Validation
from ..software_validation.validation import validation_pdf, verify

MOST_REPORTS_IN_A_REQUEST = 2000


def _fits_in_a_request() -> bool:
    return not Report.objects.all()[MOST_REPORTS_IN_A_REQUEST:].exists()


@allow(STAFF)
def validations(request: Request) -> HttpResponse:
    context = {"records": Validation.objects.all()[:PAGE_SIZE], "may_run": _fits_in_a_request()}
    return render(request, "assurance/validations.html", context)


@allow(SUPERVISORS)
def run(request: Request) -> HttpResponse:
    if request.method == "POST" and _fits_in_a_request():
        record = verify(run_by=request.user.name)
        if record.difference_count:
            messages.error(request, f"The replay found differences: {record.difference_count}.")
        else:
            messages.success(request, "The replay found no difference.")
        if record.corrected_count:
            words = f"Reports that a corrected calculation changes: {record.corrected_count}."
            messages.warning(request, words)
    return redirect("validations")


@allow(STAFF)
def print_record(request: Request, validation_id: int) -> HttpResponse:
    record = get_object_or_404(Validation, pk=validation_id)
    return file_response(f"{record}.pdf", "application/pdf", validation_pdf(record), download=False)
