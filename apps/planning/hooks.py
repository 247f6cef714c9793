from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html

from apps.calculations.procedures.transfer.sheet import WHY_NO_SLICKER_PLATE
from apps.datasheets.layout import sheet_forms
from apps.datasheets.models import DataSheet
from apps.datasheets.record_checks import record_checks
from apps.instruments.models import Item
from apps.records.access import BENCH, STAFF, Request, has_role
from apps.records.extensions import MenuEntry, navigation, panels

from .own_provers import division_is_the_measured_one, division_needs_a_volume
from .plans import PROCEDURE
from .retesting import reason_against_retest, seals_are_recorded

navigation.add(60)(MenuEntry("Plan a transfer", "transfer-plan", STAFF, "Tools"))
record_checks.add(50)(seals_are_recorded)
record_checks.add(60)(division_needs_a_volume)
record_checks.add(61)(division_is_the_measured_one)


@panels["item"].add(25)
def transfer_into_item(request: Request, item: Item) -> str:
    if item.kind == "slicker-plate":
        return render_to_string("planning/item_panel.html", {"why_not": WHY_NO_SLICKER_PLATE})
    if item.kind in sheet_forms()[PROCEDURE].item_kinds:
        return render_to_string("planning/item_panel.html", {"item": item})
    return ""


@panels["sheet-actions"].add(5)
def retest_button(request: Request, sheet: DataSheet) -> str:
    if not has_role(request.user, BENCH) or reason_against_retest(sheet):
        return ""
    url = reverse("transfer-retest", args=[sheet.pk])
    return format_html('<a class="btn btn-outline-primary" href="{}">Adjust and retest</a>', url)
