from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html

from apps.accounts.tables import CustomerTable
from apps.assurance.tables import ChartTable
from apps.calculations.sheets.fields import MAX_ROWS
from apps.datasheets.models import DataSheet
from apps.instruments.forms import ItemForm
from apps.instruments.tables import ItemTable, JobTable
from apps.records.access import STAFF, Request, has_role
from apps.records.extensions import MenuEntry, navigation, panels
from apps.records.list_export import Details, details, unlisted_fields
from apps.records.lists import RecordList
from apps.standards.tables import StandardTable

from .kind import import_kinds
from .kinds import standards

_IMPORTED_AS = {
    CustomerTable: "customers",
    ItemTable: "items",
    StandardTable: "standards",
    ChartTable: "check-standards",
}
_BUTTON = '<a class="btn btn-outline-primary" href="{}">{}</a>'

navigation.add(60)(MenuEntry("Import", "import", STAFF, "Laboratory"))

unlisted_fields[CustomerTable] += ["address", "notes"]
unlisted_fields[JobTable] += ["previous_test_number", "remarks"]
unlisted_fields[StandardTable] += ["model", "out_of_service", "notes"]
details[StandardTable] = Details(standards.EXPORTED, standards.exported)
unlisted_fields[ItemTable] += [
    name for name in ItemForm.Meta.fields if name not in ItemTable.Meta.fields
]


@panels["list-actions"].add(80)
def import_and_export(request: Request, shown: RecordList) -> str:
    imported = import_kinds().get(_IMPORTED_AS.get(shown.table, ""))
    kind = imported.name if imported and has_role(request.user, imported.roles) else None
    return render_to_string("exchange/list_actions.html", {"kind": kind}, request)


@panels["history-actions"].add()
def export_the_history(request: Request, _: None) -> str:
    asked = request.resolver_match.kwargs if request.resolver_match else {}
    query = {"table": asked["table"], "id": asked["record_id"]} if asked else {}
    links = {name: reverse("history-export", args=[name], query=query) for name in ("xlsx", "csv")}
    return render_to_string("exchange/export_menu.html", links)


@panels["sheet-actions"].add(10)
def download_sheet(request: Request, sheet: DataSheet) -> str:
    return format_html(_BUTTON, reverse("sheet-file", args=[sheet.pk]), "Download")


@panels["sheet"].add(1)
def pasting_and_timers(request: Request, sheet: DataSheet) -> str:
    context = {"max_rows": MAX_ROWS}
    return render_to_string("exchange/sheet_aids.html", context) if sheet.is_draft else ""


@panels["new-sheet-actions"].add()
def open_sheet_file(request: Request, _: None) -> str:
    return format_html(_BUTTON, reverse("sheet-file-open"), "Open a sheet file")
