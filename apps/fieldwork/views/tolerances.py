from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.datasheets.models import DataSheet
from apps.instruments.models import Item
from apps.records.access import BENCH, STAFF, SUPERVISORS, Refused, Request, allow
from apps.records.editing import edit_page
from apps.records.lists import RecordList

from .. import tolerances as rules
from ..forms import ToleranceForm
from ..models import Tolerance
from ..tables import ToleranceFilters, ToleranceTable

TOLERANCES = RecordList(
    "Tolerances",
    ToleranceTable,
    ["name", "source", "edition"],
    "No tolerances yet. Add those of the handbook that you work to.",
    ToleranceFilters,
    add_route="tolerance-add",
    add_label="Add a tolerance",
    add_roles=SUPERVISORS,
)


@allow(STAFF)
def tolerances(request: Request) -> HttpResponse:
    return TOLERANCES.page(request, Tolerance.objects.order_by("retired", "id"))


@allow(STAFF)
def tolerance(request: Request, tolerance_id: int) -> HttpResponse:
    shown = get_object_or_404(Tolerance.objects.select_related("confirmed_by"), pk=tolerance_id)
    context = {"tolerance": shown, "fingerprint": rules.fingerprint(shown)}
    return render(request, "fieldwork/tolerance.html", context)


@allow(SUPERVISORS)
def edit(request: Request, tolerance_id: int | None = None) -> HttpResponse:
    if tolerance_id is None:
        intro = "A tolerance is its fixed part plus its part in proportion to the volume."
        return edit_page(request, ToleranceForm, "Add a tolerance", intro=intro)
    edited = get_object_or_404(Tolerance, pk=tolerance_id)
    intro = "Sheets keep the rule that they copied. A changed rule has to be confirmed again."
    return edit_page(request, ToleranceForm, f"Edit {edited}", edited, intro=intro)


@allow(SUPERVISORS)
@require_POST
def confirm(request: Request, tolerance_id: int) -> HttpResponse:
    shown = get_object_or_404(Tolerance, pk=tolerance_id)
    try:
        rules.confirm(shown.pk, request.user, request.POST.get("seen", ""))
        messages.success(request, f"Confirmed {shown}.")
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(shown)


@allow(BENCH)
@require_POST
def use_on_sheet(request: Request, datasheet_id: int) -> HttpResponse:
    sheet = get_object_or_404(DataSheet, pk=datasheet_id)
    try:
        rules.copy_to_sheet(sheet.pk, request.POST.get("rule", ""), request.user)
        messages.success(request, "The sheet has copied the tolerance.")
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(sheet)


@allow(STAFF)
@require_POST
def use_for_item(request: Request, item_id: int) -> HttpResponse:
    item = get_object_or_404(Item, pk=item_id)
    try:
        rules.copy_to_vessel(item, request.POST.get("tolerance", ""))
        messages.success(request, f"New sheets for this item are judged by ± {item.tolerance}.")
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(item)
