from collections.abc import Sequence

from django.apps import apps
from django.db.models.signals import post_migrate
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html

from apps.datasheets.binding import SET_UP
from apps.datasheets.drafts import new_sheet_steps
from apps.datasheets.models import DataSheet, State
from apps.datasheets.record_checks import record_checks
from apps.datasheets.starting import set_up_offers
from apps.records.access import BENCH, STAFF, SUPERVISORS, Request, has_role
from apps.records.extensions import MenuEntry, navigation, panels
from apps.records.lists import RecordList
from apps.standards.tables import StandardTable

from . import choosing
from .changes import own_set_up_for
from .models import SetUp
from .shipped import add_starting_set_ups
from .values import departures

post_migrate.connect(add_starting_set_ups, sender=apps.get_app_config("setups"))

navigation.add(35)(MenuEntry("Set-ups", "set-ups", STAFF, "Laboratory"))
new_sheet_steps.add(10)(choosing.start_from_set_up)
set_up_offers.add()(choosing.offers)
record_checks.add(45)(choosing.set_up_is_confirmed)


@panels["sheet-identity"].add()
def name_of_the_set_up(request: Request, sheet: DataSheet) -> str:
    return render_to_string("setups/name.html", {"revision": choosing.revision_of(sheet)}, request)


@panels["review"].add(10)
def departures_for_the_approver(request: Request, sheet: DataSheet) -> str:
    revision = choosing.revision_of(sheet)
    context = {"revision": revision, "departures": revision and departures(sheet, revision)}
    return render_to_string("setups/review.html", context, request)


@panels["sheet"].add(10)
def set_up_of_a_sheet(request: Request, sheet: DataSheet) -> str:
    if not has_role(request.user, BENCH) or sheet.state == State.DISCARDED:
        return ""
    revision = choosing.revision_of(sheet)
    context = {
        "sheet": sheet,
        "revision": revision,
        "own": own_set_up_for(sheet),
        "better": sheet.is_draft and choosing.better_than_its_own(sheet, revision),
    }
    return render_to_string("setups/sheet.html", context, request)


@panels["list-actions"].add(85)
def several_standards(request: Request, shown: RecordList) -> str:
    link = '<a class="btn btn-outline-primary" href="{}">Add several</a>'
    return format_html(link, reverse("equipment-add")) if shown.table is StandardTable else ""


@panels["before-submitting"].add(7)
def set_ups_of_these(request: Request, sheets: Sequence[DataSheet]) -> str:
    used = (choosing.revision_of(sheet) for sheet in sheets if has_role(request.user, SUPERVISORS))
    waiting = {one.set_up for one in used if one and not one.confirmed_at}
    return render_to_string("setups/to_confirm.html", {"set_ups": waiting}, request)


@panels["home"].add(7)
def set_ups_to_confirm(request: Request, _: None) -> str:
    """A starting set-up is asked about only once a sheet in hand has used it."""
    if not has_role(request.user, SUPERVISORS):
        return ""
    in_hand = DataSheet.objects.filter(state__in=(State.DRAFT, State.SUBMITTED)).order_by()
    used = {str(pk) for pk in in_hand.values_list(f"entries__{SET_UP}", flat=True).distinct()}
    waiting = [
        one
        for one in SetUp.objects.filter(retired=False).prefetch_related("revisions")
        if not one.latest.confirmed_at and (one.latest.made_by_id or str(one.latest.pk) in used)
    ]
    return render_to_string("setups/to_confirm.html", {"set_ups": waiting}, request)
