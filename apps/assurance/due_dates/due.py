"""When standards and items are due. Each date follows the latest calibration by date."""

import datetime
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

from django.db.models import DateField, Exists, F, Func, OuterRef, Q, QuerySet, Subquery
from django.db.models.functions import Greatest

from apps.accounts.models import Customer
from apps.calculations.procedure import all_procedures
from apps.instruments.models import Item, JobItem
from apps.records.dates import EARLIEST, LATEST
from apps.reports.models import Report, ReportPart, ReportQuerySet
from apps.reports.models.issued import with_duplicates
from apps.standards.intervals import add_months
from apps.standards.models import Standard

from ..models import EarlierResult

DAYS_AHEAD = 30


class _MonthsLater(Func):
    """Postgres ends at the month's last day: 29 February plus a year is 28 February."""

    template = "(%(expressions)s))::date"
    arg_joiner = " + make_interval(months => "
    output_field: Any = DateField()


def calibration_reports() -> ReportQuerySet:
    """Those that stand, but for inspections and the like, which calibrate nothing."""
    others = [name for name, procedure in all_procedures().items() if not procedure.calibrates]
    parts = ReportPart.objects.filter(report=OuterRef("pk")).exclude(sheet__procedure__in=others)
    return Report.objects.standing().filter(Exists(parts))


def with_due_dates(items: QuerySet[Item], *, customer: Customer | None = None) -> QuerySet[Any]:
    """Each item gains `last_calibrated`, and `due` if it has an agreed interval too.

    With `customer`, only the results that this customer may see count.
    """
    dated = items.annotate(last_calibrated=_last_calibrated(customer))
    return dated.annotate(due=_MonthsLater(F("last_calibrated"), F("interval_months")))


def _last_calibrated(customer: Customer | None = None) -> Greatest:
    issued = calibration_reports().filter(test_date__range=(EARLIEST, LATEST))
    entered = EarlierResult.objects.filter(voided="", date__range=(EARLIEST, LATEST))
    if customer:
        theirs = with_duplicates("customer", Customer, customer.pk)
        issued, entered = issued.filter(theirs), entered.filter(theirs)
    # A merged duplicate's results count too. Asked for apart, each comes from an index.
    return Greatest(
        *(
            Subquery(results.filter(**{item: OuterRef("pk")}).order_by(f"-{day}").values(day)[:1])
            for results, day in ((issued, "test_date"), (entered, "date"))
            for item in ("item", "item__merged_into")
        )
    )


def item_due_date(item: Item) -> datetime.date | None:
    """None without an agreed interval, before the first calibration, or once out of use."""
    if not item.interval_months or item.retired or item.merged_into_id:
        return None
    return with_due_dates(Item.objects.filter(pk=item.pk)).values_list("due", flat=True).get()


def items_due(until: datetime.date) -> QuerySet[Any]:
    """With `is_here` for those in an open job. An item that is a standard counts as that."""
    return with_due_dates(_with_an_interval()).filter(due__lte=until).order_by("due", "pk")


def _with_an_interval() -> QuerySet[Any]:
    agreed = Item.objects.filter(
        interval_months__isnull=False, standard=None, retired="", merged_into=None
    )
    is_here = Exists(
        JobItem.objects.filter(item=OuterRef("pk"), job__shipped=None, job__cancelled="")
    )
    return agreed.select_related("customer").annotate(is_here=is_here)


def latest_items_due(until: datetime.date, count: int) -> list[Any]:
    """The last `count` of `items_due`, without working out a date for every item on record."""
    agreed = Item.objects.filter(interval_months__isnull=False).order_by()
    intervals = list(agreed.values_list("interval_months", flat=True).distinct())
    for days in (10, 100) if intervals else ():
        since = until - datetime.timedelta(days)
        if len(found := _due_between(since, until, intervals)) >= count:
            return found[-count:]
    return list(items_due(until).reverse()[:count])[::-1] if intervals else []


def _due_between(since: datetime.date, until: datetime.date, intervals: list[Any]) -> list[Any]:
    """The dates are added here: a query would repeat its subqueries at each mention of `due`."""
    if not (candidates := _perhaps_due(since, until, intervals)):
        return []
    items = _with_an_interval().filter(pk__in=candidates).order_by()
    dated = [
        one for one in items.annotate(last_calibrated=_last_calibrated()) if one.last_calibrated
    ]
    for item in dated:
        item.due = add_months(item.last_calibrated, item.interval_months)
    return sorted((one for one in dated if since <= one.due <= until), key=lambda o: (o.due, o.pk))


def _perhaps_due(since: datetime.date, until: datetime.date, intervals: list[Any]) -> set[int]:
    """Every item that is due in the period has a result from one interval before it."""
    short_months = datetime.timedelta(3)  # 28 February follows from the 31st too

    def dated(field: str) -> Q:
        periods = (
            (m, add_months(since, -m), add_months(until, -m) + short_months) for m in intervals
        )
        return reduce(
            or_, (Q(**{f"{field}__range": days}, item__interval_months=m) for m, *days in periods)
        )

    issued = Report.objects.filter(dated("test_date")).order_by().values_list("item", flat=True)
    entered = EarlierResult.objects.filter(dated("date")).order_by().values_list("item", flat=True)
    kept = Item.objects.exclude(merged_into=None).order_by().values_list("merged_into", flat=True)
    return {*issued.union(entered, kept, all=True)}


class DueStandard(NamedTuple):
    due: datetime.date
    standard: Standard


def standards_due(today: datetime.date, until: datetime.date) -> list[DueStandard]:
    in_service = Standard.objects.filter(out_of_service="").prefetch_related("certificates")
    found = [
        DueStandard(certificate.due, standard)
        for standard in in_service
        if (certificate := standard.certificate_on(today)) and certificate.due <= until
    ]
    return sorted(found, key=lambda one: one.due)
