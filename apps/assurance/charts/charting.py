"""What changes a control chart: new values, limits, and the answer to a value out of control."""

import datetime
import statistics
from collections.abc import Iterator, Sequence

from django.db import transaction
from django.db.models import Q

from apps.accounts.models import Laboratory, Person
from apps.calculations.procedures.assurance import control_limits
from apps.calculations.procedures.assurance.control_limits import BASELINE_NEEDED, Spread
from apps.calculations.sheets.fields import MAX_ROWS, quantity_reader
from apps.calculations.values.units import UNITS, Dimension, in_unit
from apps.datasheets.models import DataSheet, State
from apps.datasheets.workflow import is_comment, is_supervisor
from apps.records.access import Refused, refuse_if
from apps.reports.models import Correction, Report

from ..models import ChartValue, ControlChart, CorrectiveAction, Limits, Statistic
from ..results import followed_results, in_si
from .scope import charts_fed_by, feeds

TAKEN_FROM_EARLIER_SHEETS = 500
_CHANGED = "The sheet was corrected."


def _locked(chart: ControlChart) -> ControlChart:
    """A value and new limits may arrive at once, and one has to see the other."""
    return ControlChart.objects.select_for_update(no_key=True).get(pk=chart.pk)


def is_in_use(chart: ControlChart) -> str | None:
    return f"The chart {chart} is retired." if chart.retired else None


def is_in_control(chart: ControlChart) -> str | None:
    if chart.values.unanswered().exists():
        return "The chart is out of control. Record the cause and the action first."
    return None


def spread_of(chart: ControlChart, values: Sequence[ChartValue]) -> Spread:
    """The standard deviation of the process, as at least two `values` show it."""
    if not chart.is_of_spread:
        return control_limits.spread_of_values([one.value for one in values])
    pairs = [(one.value, one.runs or 2) for one in values]
    if chart.statistic == Statistic.RANGE:
        return control_limits.spread_of_ranges(pairs)
    return control_limits.pooled_spread(pairs)


def judge(value: ChartValue, limits: Limits | None) -> ChartValue:
    value.limits = limits
    value.verdict = limits.band(value.runs).verdict(value.value) if limits else ""
    return value


def limits_on(chart: ControlChart, day: datetime.date) -> Limits | None:
    """For an entered value: the latest limits whose baseline had ended by then."""
    return chart.limits.filter(last__lte=day).first()


def read_value(chart: ControlChart, text: str) -> float:
    """A quantity as a number in the chart's unit. Raises ValueError with the cause."""
    dimensions = [UNITS[chart.unit].dimension] if chart.unit else []
    spread = chart.is_of_spread
    quantity = quantity_reader(*dimensions, not_negative=spread, difference=spread)(text)
    if quantity.dimension is not UNITS[chart.unit].dimension:
        raise ValueError(f"{quantity.text} should be a number without a unit.")
    if quantity.unit == chart.unit:
        return float(quantity.number)
    return in_unit(quantity, chart.unit, difference=spread)


@transaction.atomic
def enter_value(
    chart: ControlChart, date: datetime.date, text: str, *, runs: int | None = None, note: str = ""
) -> ChartValue:
    """Add a value from earlier records. `text` has its unit. A spread needs its `runs`."""
    chart = _locked(chart)
    refuse_if(
        is_in_use(chart),
        f"{date} is in the future." if date > Laboratory.current().today() else None,
        "A note may have at most 300 characters." if len(note) > 300 else None,
        f"Give the number of runs, from 2 to {MAX_ROWS}."
        if chart.is_of_spread and not 2 <= (runs or 0) <= MAX_ROWS
        else None,
    )
    try:
        number = read_value(chart, text)
    except ValueError as error:
        raise Refused(str(error)) from None
    value = ChartValue(
        chart=chart, date=date, value=number, runs=runs if chart.is_of_spread else None, note=note
    )
    judge(value, limits_on(chart, date)).save()
    return value


def _points(chart: ControlChart, sheet: DataSheet) -> Iterator[ChartValue]:
    """A check standard gives one value. For a spread, each mark of a buret gives its own."""
    assert sheet.test_date
    if chart.check_standard_id not in (None, sheet.item_id):
        poured = sheet.outcome["results"].get("check_volume")
        if poured and UNITS[chart.unit].dimension is Dimension.VOLUME:
            volume = in_unit(in_si(poured), chart.unit)
            yield ChartValue(chart=chart, date=sheet.test_date, sheet=sheet, value=volume)
        return
    followed = [
        one
        for one in followed_results(sheet.outcome)
        if UNITS[one.result["unit"]].dimension is UNITS[chart.unit].dimension
        and chart.quantity in ("", one.name)
    ]
    has_main = any(one.result in sheet.outcome["results"].values() for one in followed)
    for _, result, runs in followed[:1] if has_main or not chart.is_of_spread else followed:
        point = ChartValue(chart=chart, date=sheet.test_date, sheet=sheet)
        if not chart.is_of_spread:
            point.value = in_unit(in_si(result), chart.unit)
        elif len(runs) > 1:
            is_range = chart.statistic == Statistic.RANGE
            spread = max(runs) - min(runs) if is_range else statistics.stdev(runs)
            point.value, point.runs = in_unit(spread, chart.unit, difference=True), len(runs)
        else:
            continue
        yield point


def land_submitted(sheet: DataSheet) -> None:
    """A correction waits for its amendment, or its measurement would count twice."""
    if not Correction.objects.filter(sheet=sheet).exists():
        _land(sheet)


def land_corrections(report: Report) -> None:
    corrections = Correction.objects.filter(sheet__report_parts__report=report)
    for correction in corrections.filter(amendment__report=report.replaces_id or 0):
        _land(correction.sheet, correction.original)


def _land(sheet: DataSheet, original: DataSheet | None = None) -> None:
    """What the sheet or its `original` gave before, and gives no longer, stays as excluded."""
    for chart in map(_locked, charts_fed_by(sheet)):
        before = list(chart.values.filter(sheet=original or sheet).order_by("id"))
        for point in _points(chart, sheet):
            same = (b for b in before if (b.date, b.value) == (point.date, point.value))
            if unchanged := next(same, None):
                before.remove(unchanged)
                unchanged.sheet = sheet
                unchanged.excluded = "" if unchanged.excluded == _CHANGED else unchanged.excluded
                unchanged.save()
            else:
                judge(point, limits_on(chart, point.date) if original else chart.current_limits)
                point.save()
        chart.values.counted().filter(pk__in=[b.pk for b in before]).update(excluded=_CHANGED)


def exclude_withdrawn(report: Report) -> None:
    values = ChartValue.objects.counted().filter(sheet__report_parts__report=report)
    values.update(excluded=f"{report} was withdrawn.")


def take_earlier_sheets(chart: ControlChart) -> None:
    """A new chart starts with the sheets that would have landed on it."""
    stands = Q(state=State.SUBMITTED, correction=None) | Q(
        report_parts__report__in=Report.objects.standing()
    )
    sheets = DataSheet.objects.filter(stands, procedure=chart.procedure).select_related("item")
    if chart.check_standard:
        poured = Q(standard_uses__standard__item=chart.check_standard)
        sheets = sheets.filter(Q(item=chart.check_standard) | poured)
    latest = {s.pk: s for s in sheets.order_by("-id")[:TAKEN_FROM_EARLIER_SHEETS]}
    fed = [sheet for sheet in reversed(latest.values()) if feeds(sheet, chart)]
    ChartValue.objects.bulk_create(point for sheet in fed for point in _points(chart, sheet))


@transaction.atomic
def fix_limits(
    chart: ControlChart,
    person: Person,
    first: datetime.date,
    last: datetime.date,
    reason: str = "",
    *,
    today: datetime.date | None = None,
) -> Limits:
    """Set or renew the limits from the values of a period. Earlier limits stay on record."""
    chart = _locked(chart)
    baseline = list(chart.values.counted().filter(date__range=(first, last)))
    refuse_if(
        is_supervisor(person),
        is_in_use(chart) or is_in_control(chart),
        is_comment(reason, "Say why the limits are renewed.") if chart.current_limits else None,
        f"A baseline needs {BASELINE_NEEDED} values, and this period counts {len(baseline)}."
        if len(baseline) < BASELINE_NEEDED
        else None,
    )
    spread = spread_of(chart, baseline)
    refuse_if(None if spread.sd else "These values have no spread, so they set no limits.")
    limits = chart.limits.create(
        first=baseline[0].date,
        last=baseline[-1].date,
        baseline=[[one.date.isoformat(), one.value, one.runs] for one in baseline],
        mean=statistics.fmean(one.value for one in baseline),
        sd=spread.sd,
        dof=spread.dof,
        fixed_by=person,
        fixed_on=today or Laboratory.current().today(),
        reason=reason.strip(),
    )
    later = chart.values.counted().filter(limits=None, date__gt=limits.last)
    ChartValue.objects.bulk_update([judge(one, limits) for one in later], ["limits", "verdict"])
    return limits


@transaction.atomic
def record_action(
    chart: ControlChart,
    person: Person,
    seen: Sequence[int],
    cause: str,
    action: str,
    *,
    exclude: bool = False,
    today: datetime.date | None = None,
) -> CorrectiveAction:
    """Answer the failed values whose ids the supervisor has `seen`."""
    chart = _locked(chart)
    answered = chart.values.unanswered().filter(pk__in=seen)
    refuse_if(
        is_supervisor(person),
        None if answered.exists() else "These values need no action any more.",
        is_comment(cause, "Say what the cause was."),
        is_comment(action, "Say what was done about it."),
    )
    recorded = chart.actions.create(
        cause=cause.strip(),
        action=action.strip(),
        person=person,
        date=today or Laboratory.current().today(),
    )
    if exclude:
        answered.counted().update(excluded=f"Its cause is known: {recorded.cause}"[:300])
    answered.update(action=recorded)
    return recorded
