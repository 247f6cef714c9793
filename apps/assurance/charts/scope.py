"""Which charts a sheet lands on, and which ones guard it."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet

from apps.calculations.values.limits import outside
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.datasheets.models import DataSheet

from ..models import ChartValue, ControlChart


def with_control(charts: QuerySet[ControlChart]) -> QuerySet[Any]:
    """Each chart gains `is_out_of_control`, and brings its limits."""
    failed = Exists(ChartValue.objects.unanswered().filter(chart=OuterRef("pk")))
    return charts.annotate(is_out_of_control=failed).prefetch_related("limits")


def covers(chart: ControlChart, sheet: DataSheet) -> bool:
    item = sheet.item
    basis = sheet.entries.get("instrument.basis") or item.basis
    if sheet.procedure != chart.procedure or (chart.basis and basis and chart.basis != basis):
        return False
    try:
        nominal = parse_quantity(item.nominal)
    except UnreadableError:
        return False
    smallest, largest = parse_quantity(chart.smallest), parse_quantity(chart.largest)
    return nominal.dimension is smallest.dimension and not outside(nominal, smallest, largest)


def feeds(sheet: DataSheet, chart: ControlChart) -> bool:
    if chart.is_of_spread:
        return covers(chart, sheet)
    is_its_sheet = sheet.item_id == chart.check_standard_id
    return sheet.procedure == chart.procedure and (is_its_sheet or pours_into(sheet, chart))


def pours_into(sheet: DataSheet, chart: ControlChart) -> bool:
    """NBSIR 73-287 checks a vessel by pouring it into the check standard, on its own sheet."""
    picked = sheet.standard_uses.filter(slot__startswith="check_standard.")
    return picked.filter(standard__item=chart.check_standard_id).exists()


def charts_fed_by(sheet: DataSheet) -> list[ControlChart]:
    in_use = ControlChart.objects.filter(retired="", procedure=sheet.procedure)
    return [chart for chart in in_use.order_by("pk") if feeds(sheet, chart)]


def charts_guarding(sheet: DataSheet) -> list[Any]:
    """Those that cover it, that it lands on, or that are linked to it, `with_control`."""
    linked = set(sheet.check_links.values_list("chart_id", flat=True))
    return [
        chart
        for chart in with_control(ControlChart.objects.filter(retired=""))
        if chart.pk in linked or covers(chart, sheet) or feeds(sheet, chart)
    ]
