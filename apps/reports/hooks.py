import datetime
from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver
from django.template.loader import render_to_string
from django.utils import timezone

from apps.accounts.models import Customer, Laboratory
from apps.datasheets.models import DataSheet, SheetNote, State
from apps.datasheets.record_checks import record_checks
from apps.instruments.models import Item, Job
from apps.records.access import STAFF, SUPERVISORS, Request, has_role
from apps.records.extensions import Hit, MenuEntry, navigation, panels, searches
from apps.records.lists import PAGE_SIZE, first_matches
from apps.records.pdf import paper_sizes

from .approval import after_issue
from .corrections import after_withdrawal
from .first_steps import first_steps
from .grouping import REPORTED_APART
from .guards import date_is_plausible
from .keys import make_key
from .models import Amendment, ItemReporting, Report, ReportQuerySet, ReportSettings, ReportState
from .neck_scales import settle_division
from .views.issued import REPORT_SEARCH
from .views.review import next_to_review

navigation.add(20)(MenuEntry("Reports", "reports", STAFF))
navigation.add(15)(MenuEntry("Report settings", "report-settings", STAFF, "Laboratory"))
panels["home"].add(5)(first_steps)
after_issue.add(10)(settle_division)
after_withdrawal.add(10)(settle_division)
record_checks.add(9)(date_is_plausible)
paper_sizes.add()(lambda: ReportSettings.current().paper)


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
    waiting = DataSheet.objects.filter(state=State.SUBMITTED).defer("document")
    listed = waiting.select_related("item__customer", "submitted_by").order_by("id")[:PAGE_SIZE]
    amendments = (
        Amendment.objects.filter(progress=Amendment.Progress.OPEN)
        .select_related("report", "opened_by", "submitted_by")
        .defer("report__pdf", "report__xml", "report__content")
    )
    context = {"sheets": listed, "amendments": amendments[:PAGE_SIZE]}
    return render_to_string("reports/waiting_panel.html", context, request)


def _reports_panel(request: Request, heading: str, reports: ReportQuerySet) -> str:
    context = {"heading": heading, "reports": reports.light()[:PAGE_SIZE]}
    return render_to_string("reports/reports_panel.html", context, request)


@panels["item"].add(10)
def items_reports(request: Request, item: Item) -> str:
    return _reports_panel(request, "Reports", Report.objects.of_item(item.pk).present_first())


def jobs_reports(request: Request, job: Job) -> str:
    """Public since 1.0.0. The job's page shows its reports beside their items instead."""
    return _reports_panel(request, "Reports", Report.objects.filter(job=job))


@panels["customer"].add(40)
def customers_reports(request: Request, customer: Customer) -> str:
    return _reports_panel(request, "Latest reports", Report.objects.of_customer(customer.pk))


@panels["sheet-actions"].add(10)
def review_or_report(request: Request, sheet: DataSheet) -> str:
    issued = (
        Report.objects.filter(parts__sheet=sheet).light() if sheet.state == State.APPROVED else []
    )
    return render_to_string(
        "reports/sheet_actions.html", {"sheet": sheet, "reports": issued}, request
    )


@panels["report-notices"].add(5)
def after_approval(request: Request, report: Report) -> str:
    """Why it was reported apart, and for whoever has just approved it, the next sheet."""
    if not has_role(request.user, STAFF):
        return ""
    is_fresh = timezone.now() - report.issued_at < datetime.timedelta(minutes=15)
    is_approver = has_role(request.user, SUPERVISORS) and report.approved_by_id == request.user.pk
    ids = [part["sheet_id"] for part in report.content["parts"]]
    notes = SheetNote.objects.filter(sheet__in=ids, event=REPORTED_APART).select_related("person")
    context = {
        "next_sheet": is_fresh and is_approver and next_to_review(min(ids)),
        "apart": notes.last() if report.content.get("other_side") else None,
    }
    return render_to_string("reports/after_approval.html", context, request)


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
