from dataclasses import replace

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from apps.records.access import STAFF, Request, allow
from apps.records.editing import edit_page
from apps.reports.views.issued import REPORTS
from apps.standards.models import Standard

from ..forms.standards import OutOfServiceForm
from ..impacts.traceability import dependent_reports


@allow(STAFF)
def dependents(request: Request, standard_id: int) -> HttpResponse:
    standard = get_object_or_404(Standard, pk=standard_id)
    listed = replace(
        REPORTS,
        title=f"Reports that depend on {standard}",
        empty="No report depends on this standard.",
    )
    return listed.page(request, dependent_reports(standard).light())


@allow(STAFF)
def take_out_of_service(request: Request, standard_id: int) -> HttpResponse:
    standard = get_object_or_404(Standard, pk=standard_id)
    return edit_page(request, OutOfServiceForm, f"Take {standard} out of service", standard)


@allow(STAFF)
def return_to_service(request: Request, standard_id: int) -> HttpResponse:
    standard = get_object_or_404(Standard, pk=standard_id)
    if request.method == "POST":
        Standard.objects.filter(pk=standard.pk).update(out_of_service="")
        messages.success(request, f"{standard} is back in service.")
    return redirect(standard)
