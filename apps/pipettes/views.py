import django_tables2 as tables
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.calculations.procedures.pipette.piston import NAME
from apps.datasheets.models import DataSheet
from apps.instruments.models import Item
from apps.records.access import BENCH, STAFF, SUPERVISORS, Refused, Request, allow
from apps.records.editing import edit_page
from apps.records.lists import RecordList
from apps.records.templatetags.pages import status

from . import limits, sheets
from .forms import LimitTableForm, PistonForm
from .models import LimitTable


class _Listing(tables.Table):
    name = tables.Column(linkify=True)
    state = tables.Column(orderable=False)

    class Meta:
        model = LimitTable
        fields = ["name", "apparatus", "channels", "source", "state"]

    def render_state(self, record: LimitTable) -> str:
        return status(record.state, record.tone)

    def value_state(self, record: LimitTable) -> str:
        return record.state


LIMIT_TABLES = RecordList(
    "Pipette limits",
    _Listing,
    ["name", "source"],
    "No limits yet. Add those of a standard or of a maker.",
    add_route="pipette-limits-add",
    add_label="Add limits",
    add_roles=SUPERVISORS,
)


@allow(STAFF)
def limit_tables(request: Request) -> HttpResponse:
    return LIMIT_TABLES.page(request, LimitTable.objects.all())


@allow(STAFF)
def limit_table(request: Request, limittable_id: int) -> HttpResponse:
    shown = get_object_or_404(LimitTable, pk=limittable_id)
    return render(request, "pipettes/limit_table.html", {"limits": shown})


@allow(SUPERVISORS)
def edit_limit_table(request: Request, limittable_id: int | None = None) -> HttpResponse:
    if limittable_id is None:
        return edit_page(request, LimitTableForm, "Add pipette limits")
    edited = get_object_or_404(LimitTable, pk=limittable_id)
    intro = "Sheets keep the limits that they copied. Changed limits have to be confirmed again."
    return edit_page(request, LimitTableForm, f"Edit {edited}", edited, intro=intro)


@allow(SUPERVISORS)
@require_POST
def confirm(request: Request, limittable_id: int) -> HttpResponse:
    shown = get_object_or_404(LimitTable, pk=limittable_id)
    try:
        limits.confirm(shown.pk, request.user, request.POST.get("seen", ""))
        messages.success(request, f"Confirmed {shown}.")
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(shown)


def _piston_page(request: Request, item: Item, back: str, intro: str) -> HttpResponse:
    if item.kind not in limits.APPARATUS_OF:
        messages.error(request, f"{item} has no piston, and so no such limits.")
        return redirect(back)
    title, piston = f"Range and limits of {item}", limits.piston_of(item)
    return edit_page(request, PistonForm, title, piston, back=back, intro=intro)


@allow(STAFF)
def edit_piston(request: Request, item_id: int) -> HttpResponse:
    item = get_object_or_404(Item, pk=item_id)
    return _piston_page(request, item, item.get_absolute_url(), "New sheets start from these.")


@allow(BENCH)
def edit_piston_for_sheet(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = get_object_or_404(DataSheet, pk=datasheet_id)
    intro = f"They are kept with the item, and copied onto {sheet}. Its readings stay."
    response = _piston_page(request, sheet.item, sheet.get_absolute_url(), intro)
    is_saved = request.method == "POST" and response.status_code == 302
    if is_saved and sheet.procedure == NAME and sheet.item.kind in limits.APPARATUS_OF:
        try:
            sheets.copy_again(sheet, request.user)
        except Refused as refusal:
            messages.error(request, str(refusal))
    return response
