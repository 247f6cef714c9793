from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme

from apps.records.access import STAFF, Request, allow
from apps.records.editing import edit_page, record_from_query
from apps.records.files import serve
from apps.records.lists import RecordList

from .forms import ItemForm, PhotographForm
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
    back = request.GET.get("next", "")
    if not (back.startswith("/") and url_has_allowed_host_and_scheme(back, None)):
        back = shown.get_absolute_url()
    return edit_page(request, PhotographForm, f"Add a photograph of {shown}", added, back=back)


@allow(STAFF)
def edit_photograph(request: Request, photograph_id: int) -> HttpResponse:
    edited = get_object_or_404(Photograph, pk=photograph_id)
    back = edited.item.get_absolute_url()
    return edit_page(request, PhotographForm, f"Edit {edited}", edited, back=back)
