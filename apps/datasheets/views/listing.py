from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.instruments.item_views import ITEM_SEARCH
from apps.instruments.models import Item
from apps.records.access import BENCH, STAFF, Refused, Request, allow
from apps.records.editing import record_from_query
from apps.records.lists import RecordList, first_matches, search_words

from ..layout import sheet_forms
from ..models import DataSheet
from ..starting import offers_for, start_once
from ..tables import SheetFilters, SheetTable

SHEETS = RecordList(
    "Data sheets",
    SheetTable,
    [
        "item__serial",
        "item__property_number",
        "item__customer__name",
        "job__test_number",
        "job__purchase_order",
    ],
    "No data sheets yet. Start one for an item.",
    SheetFilters,
    add_route="sheet-choose-item",
    add_label="Start a sheet",
    add_roles=BENCH,
)


def listed_sheets() -> QuerySet[DataSheet]:
    heavy = ("document", "outcome", "findings")
    return DataSheet.objects.select_related("item__customer", "job").defer(*heavy)


@allow(STAFF)
def sheets(request: Request) -> HttpResponse:
    return SHEETS.page(request, listed_sheets())


@allow(BENCH)
def choose_item(request: Request) -> HttpResponse:
    words = search_words(request)
    items = first_matches(
        Item.objects.filter(retired="").select_related("customer"), ITEM_SEARCH, words
    )
    context = {"items": items, "words": words, "forms": sheet_forms().values()}
    return render(request, "datasheets/choose_item.html", context)


@allow(BENCH)
def start(request: Request, item_id: int) -> HttpResponse:
    item = get_object_or_404(Item, pk=item_id)
    chosen = record_from_query(request, item.jobs.all(), "job")
    jobs = list(dict.fromkeys(filter(None, (chosen, *item.jobs.filter(shipped=None)))))
    if request.method == "POST":
        job = next((job for job in jobs if str(job.pk) == request.POST.get("job")), None)
        try:
            return redirect(start_once(request.POST.get("procedure", ""), item, job, request.user))
        except Refused as refusal:
            messages.error(request, str(refusal))
    context = {"item": item, "jobs": jobs, "offers": offers_for([item])[0]}
    return render(request, "datasheets/start.html", context)
