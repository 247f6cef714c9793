from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.accounts.models import Customer, current_customers
from apps.accounts.views import CUSTOMER_LIST
from apps.datasheets.views.editing import find_sheet
from apps.instruments.item_views import ITEM_SEARCH
from apps.instruments.models import Item, Job
from apps.records.access import BENCH, STAFF, SUPERVISORS, Refused, Request, allow
from apps.records.editing import record_from_query
from apps.records.lists import first_matches, search_words

from .. import mending


def _mend(
    request: Request, change: Callable[[], object], done: str, then: Any, or_else: Any = None
) -> HttpResponse:
    try:
        change()
    except Refused as refusal:
        messages.error(request, str(refusal))
        return redirect(or_else or then)
    messages.success(request, done)
    return redirect(then)


@allow(BENCH)
def move_draft(request: Request, datasheet_id: int) -> HttpResponse:
    sheet, words = find_sheet(datasheet_id), search_words(request)
    item = record_from_query(request, Item.objects.all(), "item")
    if request.method == "POST" and item:
        job = record_from_query(request, Job.objects.all(), "job")
        done = f"{sheet} is now of {item}, in {job or 'no job'}."
        return _mend(
            request, lambda: mending.move_draft(sheet, item, job, request.user), done, sheet
        )
    fitting = Item.objects.filter(kind__in=sheet.form.item_kinds, retired="").select_related(
        "customer"
    )
    nearby = fitting.filter(jobs=sheet.job).exclude(pk=sheet.item_id) if sheet.job else []
    items = first_matches(fitting, ITEM_SEARCH, words) if words else [sheet.item, *nearby]
    places = [(one, [*one.jobs.filter(shipped=None), None]) for one in items]
    return render(request, "jobs/move.html", {"sheet": sheet, "places": places, "words": words})


@allow(BENCH)
@require_POST
def cancel_job(request: Request, job_id: int) -> HttpResponse:
    job, reason = get_object_or_404(Job, pk=job_id), request.POST.get("reason", "")
    if "undo" in request.POST:
        return _mend(request, lambda: mending.reopen_job(job), f"{job} is open again.", job)
    return _mend(
        request, lambda: mending.cancel_job(job, request.user, reason), f"{job} is cancelled.", job
    )


@allow(STAFF)
@require_POST
def retire_item(request: Request, item_id: int) -> HttpResponse:
    item, reason = get_object_or_404(Item, pk=item_id), request.POST.get("reason", "")
    if "undo" in request.POST:
        return _mend(request, lambda: mending.restore_item(item), f"{item} is in use again.", item)
    return _mend(request, lambda: mending.retire_item(item, reason), f"{item} is retired.", item)


def _merge_page(
    request: Request, duplicate: Any, others: Any, search: Any, merge: Any
) -> HttpResponse:
    others, words = others.exclude(pk=duplicate.pk), search_words(request)
    kept = record_from_query(request, others, "into")
    if request.method == "POST" and kept:
        done = f"Merged {duplicate} into {kept}."
        return _mend(request, lambda: merge(duplicate, kept, request.user), done, kept, duplicate)
    context = {
        "duplicate": duplicate,
        "kept": kept,
        "pair": [duplicate, kept],
        "is_customer": isinstance(duplicate, Customer),
        "words": words,
        "found": first_matches(others, search, words),
    }
    return render(request, "jobs/merge.html", context)


@allow(SUPERVISORS)
def merge_item(request: Request, item_id: int) -> HttpResponse:
    item = get_object_or_404(Item, pk=item_id)
    others = Item.objects.filter(customer=item.customer, kind=item.kind, merged_into=None)
    return _merge_page(request, item, others, ITEM_SEARCH, mending.merge_items)


@allow(SUPERVISORS)
def merge_customer(request: Request, customer_id: int) -> HttpResponse:
    customer = get_object_or_404(Customer, pk=customer_id)
    return _merge_page(
        request, customer, current_customers(), CUSTOMER_LIST.search, mending.merge_customers
    )
