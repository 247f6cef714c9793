import datetime

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from apps.instruments.item_views import ITEM_SEARCH
from apps.instruments.models import Item
from apps.records.access import BENCH, STAFF, Request, allow
from apps.records.editing import edit_page
from apps.records.lists import RecordList

from ..due_dates.due import items_due
from ..forms.items import EarlierResultForm
from ..models import EarlierResult
from ..tables import DueTable

DAYS_LISTED = 90
DUE_ITEMS = RecordList(
    f"Items overdue, or due within {DAYS_LISTED} days",
    DueTable,
    ITEM_SEARCH,
    "Nothing is due. An item gets a due date from its agreed interval and its latest calibration.",
)


@allow(STAFF)
def due_items(request: Request) -> HttpResponse:
    until = request.laboratory.today() + datetime.timedelta(DAYS_LISTED)
    return DUE_ITEMS.page(request, items_due(until))


@allow(BENCH)
def add_earlier_result(request: Request, item_id: int) -> HttpResponse:
    added = EarlierResult(item=get_object_or_404(Item, pk=item_id))
    title, intro = f"Add an earlier result of {added.item}", "It shows in the item's later reports."
    return edit_page(
        request, EarlierResultForm, title, added, back=added.get_absolute_url(), intro=intro
    )


@allow(BENCH)
def edit_earlier_result(request: Request, earlierresult_id: int) -> HttpResponse:
    edited = get_object_or_404(EarlierResult, pk=earlierresult_id)
    title, intro = f"{edited.item}: {edited}", "Issued reports keep what they printed."
    return edit_page(request, EarlierResultForm, title, edited, intro=intro)
