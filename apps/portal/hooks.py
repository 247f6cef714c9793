from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html

from apps.instruments.models import Item
from apps.records.access import CUSTOMERS, STAFF, Request, has_role
from apps.records.extensions import Hit, MenuEntry, navigation, panels, searches
from apps.records.lists import first_matches
from apps.reports.approval import after_issue
from apps.reports.corrections import after_withdrawal
from apps.reports.models import Report

from .calculator.calibration import PROVER_KINDS, useful_parts
from .notices import tell_of_issue, tell_of_withdrawal
from .own import ITEM_SEARCH, JOB_SEARCH, own_items, own_reports
from .progress import progress_of

SHOWN_AT_HOME = 5

after_issue.add(90)(tell_of_issue)
after_withdrawal.add(90)(tell_of_withdrawal)

navigation.add(20)(MenuEntry("Reports", "portal-reports", CUSTOMERS))
navigation.add(30)(MenuEntry("Jobs", "portal-jobs", CUSTOMERS))
navigation.add(40)(MenuEntry("Items", "portal-items", CUSTOMERS))


@searches.add(20)
def find_own_items(request: Request, words: str) -> tuple[str, list[Hit]]:
    customer = request.user.customer
    found = (
        first_matches(customer.items.filter(merged_into=None), ITEM_SEARCH, words)
        if customer
        else []
    )
    return "Items", [Hit(str(i), i.maker, reverse("portal-item", args=[i.pk])) for i in found]


@searches.add(30)
def find_own_jobs(request: Request, words: str) -> tuple[str, list[Hit]]:
    customer = request.user.customer
    found = first_matches(customer.jobs.all(), JOB_SEARCH, words) if customer else []
    return "Jobs", [
        Hit(str(job), job.purchase_order, reverse("portal-job", args=[job.pk])) for job in found
    ]


@panels["home"].add(10)
def customers_home(request: Request, _: None) -> str:
    if not has_role(request.user, CUSTOMERS):
        return ""
    customer = request.user.customer
    items = own_items(customer, request.laboratory.today())
    due = list(items.filter(is_due_soon=True, is_here=False)[:SHOWN_AT_HOME])
    context = {
        "shown": SHOWN_AT_HOME,
        "due": due,
        "items": items[:SHOWN_AT_HOME],
        "reports": own_reports(customer)[:SHOWN_AT_HOME],
        "jobs": progress_of(customer.jobs.filter(shipped=None)[:SHOWN_AT_HOME]),
    }
    return render_to_string("portal/home.html", context, request)


def _button(label: str, url: str) -> str:
    return format_html('<a class="btn btn-outline-primary" href="{}">{}</a>', url, label)


@panels["item-actions"].add(20)
def calculator_for_staff(request: Request, item: Item) -> str:
    if item.kind not in PROVER_KINDS or not Report.objects.of_item(item.pk).standing().exists():
        return ""
    return _button("Field calculator", reverse("prover-calculator", args=[item.pk]))


@panels["report-actions"].add(20)
def to_the_item(request: Request, report: Report) -> str:
    item = report.item.merged_into or report.item
    if not has_role(request.user, CUSTOMERS) or item.customer != request.user.customer:
        return ""
    return _button("This item", reverse("portal-item", args=[item.pk]))


@panels["report-actions"].add(21)
def calculator_for_a_report(request: Request, report: Report) -> str:
    item = report.item.merged_into or report.item
    may_open = has_role(request.user, STAFF) or item.customer == request.user.customer
    if (
        may_open
        and item.kind in PROVER_KINDS
        and report.state == "valid"
        and useful_parts([report])
    ):
        url = reverse("prover-calculator", args=[item.pk], query={"report": report.pk})
        return _button("Field calculator", url)
    return ""
