from django.template.loader import render_to_string

from apps.accounts.models import Customer
from apps.datasheets.models import DataSheet, State
from apps.datasheets.views.listing import listed_sheets
from apps.instruments.models import Item, Job
from apps.records.access import CUSTOMERS, SIGNED_IN, STAFF, Request, has_role
from apps.records.extensions import Hit, MenuEntry, navigation, panels, searches
from apps.records.lists import PAGE_SIZE, first_matches

from .models import Report, ReportQuerySet
from .views.issued import REPORT_SEARCH

navigation.add(20)(MenuEntry("Reports", "reports", SIGNED_IN))


@searches.add(10)
def find_reports(request: Request, words: str) -> tuple[str, list[Hit]]:
    found = first_matches(Report.objects.visible_to(request.user).light(), REPORT_SEARCH, words)
    return "Reports", [
        Hit(r.number, f"{r.item_name}; {r.headline}", r.get_absolute_url()) for r in found
    ]


@panels["home"].add(10)
def waiting_for_approval(request: Request, _: None) -> str:
    if not has_role(request.user, STAFF):
        return ""
    waiting = listed_sheets().filter(state=State.SUBMITTED).select_related("submitted_by")
    context = {"sheets": waiting.order_by("id")[:PAGE_SIZE]}
    return render_to_string("reports/waiting_panel.html", context, request)


def _reports_panel(request: Request, heading: str, reports: ReportQuerySet) -> str:
    context = {"heading": heading, "reports": reports.light()[:PAGE_SIZE]}
    return render_to_string("reports/reports_panel.html", context, request)


@panels["home"].add(10)
def own_reports(request: Request, _: None) -> str:
    if not has_role(request.user, CUSTOMERS):
        return ""
    return _reports_panel(request, "Your latest reports", Report.objects.visible_to(request.user))


@panels["item"].add(10)
def items_reports(request: Request, item: Item) -> str:
    return _reports_panel(request, "Reports", Report.objects.filter(item=item))


@panels["job"].add(30)
def jobs_reports(request: Request, job: Job) -> str:
    return _reports_panel(request, "Reports", Report.objects.filter(job=job))


@panels["customer"].add(40)
def customers_reports(request: Request, customer: Customer) -> str:
    return _reports_panel(request, "Latest reports", Report.objects.filter(customer=customer))


@panels["sheet-actions"].add(10)
def review_or_report(request: Request, sheet: DataSheet) -> str:
    issued = (
        Report.objects.filter(parts__sheet=sheet).light() if sheet.state == State.APPROVED else []
    )
    return render_to_string(
        "reports/sheet_actions.html", {"sheet": sheet, "reports": issued}, request
    )
