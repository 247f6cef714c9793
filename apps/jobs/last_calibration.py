"""A result held against the item's last calibration, which is independent of today's typing."""

import datetime
import math
from collections.abc import Iterator
from typing import NamedTuple

from django.db import connection

from apps.assurance.results import followed_results, in_si
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.rounding import shown
from apps.calculations.values.units import UNITS, Dimension
from apps.datasheets.record_checks import Checked, Finding, finding
from apps.instruments.models import Item
from apps.reports.models import Report
from apps.reports.stated import stated_outcome

# Not from a source. Two sound results of a stable item pass the first limit 3 times in 1000.
TIMES_THEIR_UNCERTAINTY = 1.5
SHARE_OF_THE_TOLERANCE = 0.5
_OF_ITS_SIZE = (Dimension.VOLUME, Dimension.MASS)
REPORTS_LOOKED_AT = 3


class Earlier(NamedTuple):
    date: datetime.date
    origin: str
    text: str
    value: float
    expanded: float


def _has_results(item: Item) -> bool:
    with connection.cursor() as cursor:  # at each save, where the ORM would cost ten times this
        cursor.execute(
            "SELECT EXISTS (SELECT FROM instruments_item AS i"
            " WHERE (id = %s OR merged_into_id = %s)"
            " AND (EXISTS (SELECT FROM reports_report WHERE item_id = i.id)"
            " OR EXISTS (SELECT FROM assurance_earlierresult WHERE item_id = i.id)))",
            [item.pk] * 2,
        )
        return bool(cursor.fetchone()[0])


def _earlier(item: Item, day: datetime.date) -> Iterator[tuple[str, Earlier]]:
    """By the result's name. Within a report, as left comes after as found."""
    records = [item.pk, *item.duplicates.values_list("pk", flat=True)]
    reports = Report.objects.standing().filter(item__in=records, test_date__lt=day)
    latest = reports.order_by("-test_date", "-id").values_list("number", "test_date", "content")
    for number, date, content in reversed(list(latest[:REPORTS_LOOKED_AT])):
        for part in content["parts"]:
            for name, result, _ in followed_results(stated_outcome(part)):
                if expanded := result.get("expanded_uncertainty"):
                    in_units = UNITS[result["unit"]].to_si(expanded, difference=True)
                    origin = f"report {number}"
                    yield name, Earlier(date, origin, result["reported"], in_si(result), in_units)
    for one in item.earlier_results.filter(voided="", date__lt=day).exclude(
        expanded_uncertainty=""
    ):
        value, expanded = parse_quantity(one.value), parse_quantity(one.expanded_uncertainty)
        text = f"{one.value} ± {one.expanded_uncertainty}"
        yield one.quantity, Earlier(one.date, "the result on record", text, value, expanded)


def _tolerance(item: Item) -> float:
    try:
        tolerance = parse_quantity(item.tolerance)
    except UnreadableError:
        return 0.0
    is_share = tolerance.dimension is Dimension.RATIO
    return tolerance * parse_quantity(item.nominal) if is_share else tolerance


def agrees_with_the_last_calibration(checked: Checked) -> Iterator[Finding]:
    """A test as left follows an adjustment, and is meant to differ."""
    sheet, outcome = checked.sheet, checked.outcome
    if not outcome or sheet.entries.get("_stage") == "as-left" or not _has_results(sheet.item):
        return
    by_date = sorted(
        _earlier(sheet.item, sheet.test_date or checked.today), key=lambda e: e[1].date
    )
    last = dict(by_date)
    for name, result, _ in followed_results(outcome):
        unit = UNITS[result["unit"]]
        if name not in last or unit.dimension not in _OF_ITS_SIZE or "reported" not in result:
            continue
        earlier, expanded = last[name], unit.to_si(result["expanded_uncertainty"])
        limit = max(
            TIMES_THEIR_UNCERTAINTY * math.hypot(expanded, earlier.expanded),
            SHARE_OF_THE_TOLERANCE * _tolerance(sheet.item),
        )
        if (change := abs(in_si(result) - earlier.value)) > limit:
            message = (
                f"{name}: this is {shown(change, unit.symbol, 3)} from {earlier.origin} of "
                f"{earlier.date}, {earlier.text}. Look for a slip in the readings, and for a dent, "
                "a repair or an adjustment since then."
            )
            yield finding("differs-from-last-calibration", "warning", "", message)
            return
