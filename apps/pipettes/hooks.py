from collections.abc import Sequence

from django.apps import apps
from django.db.models.signals import post_migrate
from django.template.loader import render_to_string

from apps.calculations.procedures.pipette.piston import NAME
from apps.datasheets.drafts import new_sheet_steps
from apps.datasheets.models import DataSheet, State
from apps.datasheets.record_checks import record_checks
from apps.instruments.models import Item
from apps.records.access import BENCH, STAFF, SUPERVISORS, Request, has_role
from apps.records.extensions import MenuEntry, navigation, panels
from apps.reports.content import Content, content_steps

from . import sheets
from .limits import APPARATUS_OF, lines_for, piston_of
from .models import LimitTable
from .shipped import add_shipped_limits

post_migrate.connect(add_shipped_limits, sender=apps.get_app_config("pipettes"))

navigation.add(41)(MenuEntry("Pipette limits", "pipette-limits-list", STAFF, "Laboratory"))
new_sheet_steps.add(80)(sheets.start_from_records)
record_checks.add(50)(sheets.limits_are_on_record)


@panels["item"].add(15)
def range_and_limits(request: Request, item: Item) -> str:
    if item.kind not in APPARATUS_OF:
        return ""
    piston = piston_of(item)
    lines = lines_for(piston.limits, item) if piston.limits else []
    context = {"item": item, "piston": piston, "lines": lines}
    return render_to_string("pipettes/item_panel.html", context, request)


@panels["sheet-notices"].add(40)
def limits_of_a_draft(request: Request, sheet: DataSheet) -> str:
    if sheet.procedure != NAME or not (sheet.is_draft and has_role(request.user, BENCH)):
        return ""
    copied = {
        key: sheet.entries.get(sheets.LIMITS + key) for key in ("systematic", "random", "source")
    }
    return render_to_string("pipettes/sheet_notice.html", {"sheet": sheet} | copied, request)


@panels["home"].add(16)
def limits_to_confirm(request: Request, _: None) -> str:
    """A table is asked about only once a sheet in hand has copied it."""
    if not has_role(request.user, SUPERVISORS):
        return ""
    in_hand = DataSheet.objects.filter(procedure=NAME, state__in=(State.DRAFT, State.SUBMITTED))
    used = set(in_hand.order_by().values_list(f"entries__{sheets.LIMITS}source", flat=True))
    waiting = LimitTable.objects.filter(confirmed_on=None, retired=False) if used else []
    asked = [table for table in waiting if table.citation in used]
    return render_to_string("pipettes/to_confirm.html", {"tables": asked}) if asked else ""


@content_steps.add(11)
def say_that_limits_are_unconfirmed(content: Content, reported: Sequence[DataSheet]) -> None:
    if any(found["code"] == sheets.UNCONFIRMED for sheet in reported for found in sheet.findings):
        content["statements"].append(
            "The laboratory had not checked the limits against their source."
        )
