import datetime
from collections import Counter, defaultdict
from decimal import Decimal

from apps.assurance.charts.charting import enter_value, read_value
from apps.assurance.models import ChartValue, ControlChart
from apps.records.access import SUPERVISORS, Refused
from apps.records.dates import implausible

from ..columns import Column, unit_column
from ..kind import Batch, ImportKind, Row, RowError, Stored, name_key, unknown


def _charts() -> dict[str, list[ControlChart]]:
    """By their name, and by the serial number of their check standard."""
    charts = list(ControlChart.objects.select_related("check_standard"))
    by_serial = defaultdict(list)
    for chart in charts:
        if chart.check_standard and not chart.retired:
            by_serial[name_key(chart.check_standard.identifier)].append(chart)
    return by_serial | {name_key(chart.name): [chart] for chart in charts}


def _unmatched_values() -> Counter[tuple[int, datetime.date, str]]:
    rows = ChartValue.objects.values_list("chart_id", "date", "value")
    return Counter((chart_id, date, f"{value:.12g}") for chart_id, date, value in rows)


def _chart(name: str, batch: Batch) -> ControlChart:
    known: dict[str, list[ControlChart]] = batch.index(_charts)
    charts = known.get(name_key(name), [])
    if len(charts) > 1:
        raise RowError(("chart", f"Name one of its charts: {', '.join(map(str, charts))}."))
    if not charts:
        names = (chart.name for some in known.values() for chart in some)
        raise unknown("chart", name, "control chart", names, "A supervisor adds it first.")
    return charts[0]


def _store(row: Row, batch: Batch) -> Stored:
    chart, date = _chart(row["chart"], batch), datetime.date.fromisoformat(row["date"])
    if cause := implausible(date):
        raise RowError(("date", cause))
    try:
        number = read_value(chart, row["value"])
    except ValueError as error:
        raise RowError(("value", str(error))) from None
    runs = Decimal(row["runs"] or 0)
    if runs != int(runs):
        raise RowError(("runs", "This should be a whole number."))
    # Two measurements on one day may well be equal, so a value on record answers for one row only.
    on_record, key = batch.index(_unmatched_values), (chart.pk, date, f"{number:.12g}")
    if on_record[key] > 0:
        on_record[key] -= 1
        return Stored("same", chart)
    try:
        enter_value(chart, date, row["value"], runs=int(runs) or None, note=row["note"])
    except Refused as refusal:
        raise RowError(*(("", reason) for reason in refusal.reasons)) from None
    return Stored("new", chart)


_COLUMNS = [
    Column(
        "chart",
        "Control chart",
        "code",
        "Check standard|Serial number|Serial",
        required=True,
        hint="Its name, or the serial number of its check standard.",
    ),
    Column("date", "Date", "date", "Test date|Date of test", required=True),
    Column("value", "Value", "quantity", "Result|Volume|Range", required=True, takes_row_unit=True),
    unit_column("the value"),
    Column("runs", "Number of runs", "number", "n", hint="For a chart of ranges or deviations."),
    Column("note", "Note", also="Notes|Remarks|Comments|Comment"),
]
_SUMMARY = "Values for control charts that exist. A value is known by its chart, date and size."
_TITLE = "Check-standard history"

KINDS = [
    (50, ImportKind("check-standards", _TITLE, _SUMMARY, _COLUMNS, _store, "charts", SUPERVISORS))
]
