from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver
from django.template.loader import render_to_string

from apps.accounts.models import Customer, Laboratory
from apps.datasheets.models import DataSheet, State
from apps.datasheets.views.listing import listed_sheets
from apps.instruments.models import Item, Job
from apps.records.access import STAFF, Request, has_role
from apps.records.extensions import Hit, MenuEntry, navigation, panels, searches
from apps.records.lists import PAGE_SIZE, first_matches

from .first_steps import first_steps
from .keys import make_key
from .models import Amendment, ItemReporting, Report, ReportQuerySet, ReportState
from .views.issued import REPORT_SEARCH

navigation.add(20)(MenuEntry("Reports", "reports", STAFF))
navigation.add(15)(MenuEntry("Report settings", "report-settings", STAFF, "Laboratory"))
panels["home"].add(5)(first_steps)


@searches.add(10)
def find_reports(request: Request, words: str) -> tuple[str, list[Hit]]:
    found = first_matches(Report.objects.visible_to(request.user).light(), REPORT_SEARCH, words)
    return "Reports", [
        Hit(_number_and_state(r), f"{r.item_name}; {r.headline}", r.get_absolute_url())
        for r in found
    ]


def _number_and_state(report: Report) -> str:
    return report.number + ("" if report.state == ReportState.VALID else f" ({report.state})")


@panels["home"].add(10)
def waiting_for_approval(request: Request, _: None) -> str:
    if not has_role(request.user, STAFF):
        return ""
    waiting = listed_sheets().filter(state=State.SUBMITTED).select_related("submitted_by")
    amendments = (
        Amendment.objects.filter(progress=Amendment.Progress.OPEN)
        .select_related("report", "opened_by", "submitted_by")
        .defer("report__pdf", "report__xml", "report__content")
    )
    context = {"sheets": waiting.order_by("id")[:PAGE_SIZE], "amendments": amendments[:PAGE_SIZE]}
    return render_to_string("reports/waiting_panel.html", context, request)


def _reports_panel(request: Request, heading: str, reports: ReportQuerySet) -> str:
    context = {"heading": heading, "reports": reports.light()[:PAGE_SIZE]}
    return render_to_string("reports/reports_panel.html", context, request)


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


@panels["sheet-notices"].add(10)
def part_in_a_correction(request: Request, sheet: DataSheet) -> str:
    corrected = Amendment.objects.filter(corrections__sheet=sheet)
    amendment = corrected.select_related("report").only("progress", "report__number").first()
    if amendment is None:
        return ""
    return render_to_string("reports/sheet_notice.html", {"amendment": amendment}, request)


@panels["item"].add(60)
def items_report_options(request: Request, item: Item) -> str:
    context = {"item": item, "options": ItemReporting.of(item)}
    return render_to_string("reports/options_panel.html", context, request)


@receiver(post_save, sender=Laboratory)
def make_key_at_set_up(instance: Laboratory, created: bool, raw: bool, **_: Any) -> None:
    if created and not raw:
        make_key(instance.name)
