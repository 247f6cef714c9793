from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from apps.records.access import STAFF, Request, allow
from apps.records.editing import edit_page, record_from_query
from apps.records.files import serve
from apps.records.going_back import next_page
from apps.records.lists import RecordList

from .facts import known_classes, offered_facts
from .forms import ItemForm, PhotographForm
from .kinds import ITEM_KINDS, KIND_FACTS
from .models import Item, Job, Photograph
from .tables import ItemFilters, ItemTable

ITEM_SEARCH = ["serial", "property_number", "maker", "model", "nominal", "kind", "customer__name"]
ITEMS = RecordList(
    "Items",
    ItemTable,
    ITEM_SEARCH,
    "No items yet. Add the flask, measure or meter that you are going to calibrate.",
    ItemFilters,
    add_route="item-add",
    add_label="Add an item",
)


@allow(STAFF)
def items(request: Request) -> HttpResponse:
    return ITEMS.page(request, Item.objects.select_related("customer"))


@allow(STAFF)
def item(request: Request, item_id: int) -> HttpResponse:
    shown = get_object_or_404(Item.objects.select_related("customer"), pk=item_id)
    return render(request, "instruments/item.html", {"item": shown})


def form_guide() -> dict[str, Any]:
    """For the script that shows a kind's own fields and fills in what is on offer."""
    classes: dict[str, dict[str, None]] = {}
    for one in known_classes():
        classes.setdefault(one.kind, {})[one.accuracy_class] = None
    return {
        "offers": reverse("item-offers"),
        "varying": KIND_FACTS,
        "facts": {name: kind.facts for name, kind in ITEM_KINDS.items()},
        "classes": {kind: list(names) for kind, names in classes.items()},
    }


@allow(STAFF)
def offers(request: Request) -> HttpResponse:
    typed = {
        name: text.replace("\0", "").strip()[:100] for name, text in request.GET.dict().items()
    }
    return JsonResponse(offered_facts(typed))


@allow(STAFF)
def add_item(request: Request) -> HttpResponse:
    job = record_from_query(request, Job.objects.all(), "job")
    if job is None:
        initial = {"customer": request.GET.get("customer")}
        return edit_page(request, ItemForm, "Add an item", initial=initial)
    added = Item(customer=job.customer)
    response = edit_page(request, ItemForm, f"Add an item to {job}", added, fixed=["customer"])
    if added.pk is None:
        return response
    job.items.add(added)
    return redirect(job)


@allow(STAFF)
def edit_item(request: Request, item_id: int) -> HttpResponse:
    edited = get_object_or_404(Item, pk=item_id)
    return edit_page(request, ItemForm, f"Edit {edited}", edited)


@allow(STAFF)
def photograph(request: Request, photograph_id: int) -> HttpResponse:
    return serve(get_object_or_404(Photograph, pk=photograph_id).file, download=False)


@allow(STAFF)
def add_photograph(request: Request, item_id: int) -> HttpResponse:
    shown = get_object_or_404(Item, pk=item_id)
    added = Photograph(item=shown, job=record_from_query(request, shown.jobs.all(), "job"))
    back = next_page(request) or shown.get_absolute_url()
    return edit_page(request, PhotographForm, f"Add a photograph of {shown}", added, back=back)


@allow(STAFF)
def edit_photograph(request: Request, photograph_id: int) -> HttpResponse:
    edited = get_object_or_404(Photograph, pk=photograph_id)
    back = edited.item.get_absolute_url()
    return edit_page(request, PhotographForm, f"Edit {edited}", edited, back=back)
