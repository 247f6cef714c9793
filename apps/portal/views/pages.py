from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.assurance.histories.item_history import item_history
from apps.instruments.models import Item
from apps.records.access import CUSTOMERS, Request, allow
from apps.records.lists import PAGE_SIZE, search_words
from apps.records.search import matching

from ..calculator.calibration import PROVER_KINDS
from ..own import ITEM_SEARCH, JOB_SEARCH, REPORT_SEARCH, own_items, own_reports
from ..progress import progress_of


def _page_of(request: Request, rows: QuerySet[Any], search: list[str]) -> Page[Any]:
    found = matching(rows, search, search_words(request))
    return Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))


@allow(CUSTOMERS)
def reports(request: Request) -> HttpResponse:
    page = _page_of(request, own_reports(request.user.customer), REPORT_SEARCH)
    return render(request, "portal/reports.html", {"page": page, "words": search_words(request)})


@allow(CUSTOMERS)
def items(request: Request) -> HttpResponse:
    own = own_items(request.user.customer, request.laboratory.today())
    context = {"page": _page_of(request, own, ITEM_SEARCH), "words": search_words(request)}
    return render(request, "portal/items.html", context)


@allow(CUSTOMERS)
def item(request: Request, item_id: int) -> HttpResponse:
    customer = request.user.customer
    if duplicate := Item.objects.filter(pk=item_id, merged_into__customer=customer).first():
        return redirect("portal-item", duplicate.merged_into_id)
    shown = get_object_or_404(own_items(customer, request.laboratory.today()), pk=item_id)
    reports = own_reports(customer).of_item(shown.pk).present_first()
    open_jobs = progress_of(shown.jobs.filter(customer=customer, shipped=None))
    context = {
        "item": shown,
        "page": _page_of(request, reports, ["number"]),
        "in_hand": [
            (job, line) for job, lines in open_jobs for line in lines if line.item == shown
        ],
        "histories": item_history(shown, customer=customer),
        "has_calculator": shown.kind in PROVER_KINDS and reports.standing().exists(),
    }
    return render(request, "portal/item.html", context)


@allow(CUSTOMERS)
def jobs(request: Request) -> HttpResponse:
    page = _page_of(request, request.user.customer.jobs.all(), JOB_SEARCH)
    context = {"page": page, "jobs": progress_of(page), "words": search_words(request)}
    return render(request, "portal/jobs.html", context)


@allow(CUSTOMERS)
def job(request: Request, job_id: int) -> HttpResponse:
    shown = get_object_or_404(request.user.customer.jobs, pk=job_id)
    [progress] = progress_of([shown])
    reports = [report for line in progress.lines for report in line.reports]
    context = {"job": shown, "progress": progress, "reports": reports}
    return render(request, "portal/job.html", context)
