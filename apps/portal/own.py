"""A customer's own records. Every page of the portal starts from these."""

import datetime
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from apps.accounts.models import Customer
from apps.assurance.due_dates.due import DAYS_AHEAD, with_due_dates
from apps.instruments.models import JobItem
from apps.reports.models import Report, ReportQuerySet

# Not the notes and remarks, which a customer could otherwise guess word by word.
ITEM_SEARCH = ["serial", "property_number", "nominal", "maker", "model", "kind"]
REPORT_SEARCH = ["number", "item_name", "job_references"]
JOB_SEARCH = ["test_number", "purchase_order"]


def own_items(customer: Customer, today: datetime.date) -> QuerySet[Any]:
    """The soonest due first, with `is_here`, `is_overdue` and `is_due_soon`."""
    open_lines = JobItem.objects.filter(
        item=OuterRef("pk"), job__customer=customer, job__shipped=None, job__cancelled=""
    )
    items = with_due_dates(customer.items.filter(merged_into=None), customer=customer).annotate(
        is_here=Exists(open_lines),
        is_overdue=Q(due__lt=today, retired=""),
        is_due_soon=Q(due__lte=today + datetime.timedelta(DAYS_AHEAD), retired=""),
    )
    return items.order_by("retired", F("due").asc(nulls_last=True), "-id")


def own_reports(customer: Customer) -> ReportQuerySet:
    return Report.objects.of_customer(customer.pk).light()
