"""What control charts do for the sheets that they guard."""

import datetime
import math
from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from apps.accounts.models import Person
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import UNITS
from apps.datasheets.drafts import start_sheet, works_at_the_bench
from apps.datasheets.models import DataSheet, State
from apps.datasheets.record_checks import Checked, Finding, finding
from apps.records.access import refuse_if

from ..models import CheckLink, ControlChart, Limits
from .charting import is_in_use
from .scope import charts_guarding

_SD, _DOF, _SOURCE = (f"uncertainty.process.{key}" for key in ("sd", "dof", "source"))


def take_process_deviation(sheet: DataSheet, entries: dict[str, str]) -> None:
    """From the chart of a check standard if one has limits, and then from the narrowest."""
    cells = sheet.bound(entries).cells
    if _SD not in cells or _SOURCE not in cells:
        return
    wanted = UNITS.get(cells[_SD].unit)
    fitting = [
        chart
        for chart in charts_guarding(sheet)
        if chart.current_limits
        and (not wanted or not wanted.symbol or wanted.dimension is UNITS[chart.unit].dimension)
    ]
    if fitting:
        limits = min(fitting, key=lambda chart: (chart.is_of_spread, _width(chart))).current_limits
        assert limits
        entries[_SD] = limits.sd_text.replace(".", sheet.decimal_mark)
        entries[_DOF], entries[_SOURCE] = str(limits.whole_dof), limits.citation


def _width(chart: ControlChart) -> float:
    return parse_quantity(chart.largest) / parse_quantity(chart.smallest)


def cited_limits(sheet: DataSheet) -> list[Limits]:
    """The limits that the sheet names as the source of its s_p. A day may have seen several."""
    source = sheet.entries.get(_SOURCE, "")
    if not source:
        return []
    named = Limits.objects.filter(chart__name=source.rpartition(", limits of ")[0])
    return [limits for limits in named.select_related("chart") if limits.citation == source]


def process_agrees_with_its_chart(checked: Checked) -> Iterator[Finding]:
    cited = cited_limits(checked.sheet)
    stated = checked.document.get("uncertainty", {}).get("process", {})
    if cited and not any(_is_from(limits, stated) for limits in cited):
        message = (
            f"The sheet names the chart {cited[0].chart}, which gives s_p = {cited[0].sd_text} "
            f"with {cited[0].whole_dof} degrees of freedom, and states something else."
        )
        yield finding("differs-from-chart", "warning", _SD, message)


def _is_from(limits: Limits, stated: dict[str, Any]) -> bool:
    try:
        sd = parse_quantity(str(stated.get("sd", "")))
    except UnreadableError:
        return False
    is_close = math.isclose(sd, parse_quantity(limits.sd_text), rel_tol=1e-9)
    return is_close and stated.get("dof") == limits.whole_dof


def process_is_in_control(sheet: DataSheet, approver: Person) -> str | None:
    failing = [str(chart) for chart in charts_guarding(sheet) if chart.is_out_of_control]
    if not failing:
        return None
    return (
        f"{sheet} is guarded by a chart that is out of control: {'; '.join(failing)}. "
        "A supervisor has to record the cause and the action on the chart first."
    )


def checks_are_submitted(sheet: DataSheet, approver: Person) -> str | None:
    waiting = sheet.check_links.filter(measurement__state=State.DRAFT, chart__retired="").first()
    if waiting is None:
        return None
    return (
        f"The check measurement for {sheet}, Sheet {waiting.measurement_id}, is still a draft. "
        "It has to be submitted or discarded first."
    )


def checks_for(sheet: DataSheet, chart: ControlChart) -> QuerySet[DataSheet]:
    """The measurements of the check standard that were linked to it, or made on its day."""
    linked = chart.links.filter(guarded=sheet).order_by().values("measurement")
    same_day = (
        chart.values.filter(date=sheet.test_date or datetime.date.min).order_by().values("sheet")
    )
    measurements = DataSheet.objects.filter(pk__in=linked.union(same_day))
    return measurements.exclude(pk=sheet.pk).only("state", "test_date")


def _may_link(sheet: DataSheet, chart: ControlChart, person: Person) -> None:
    refuse_if(
        works_at_the_bench(person),
        is_in_use(chart),
        "This chart has no check standard." if chart.is_of_spread else None,
        f"{sheet} is of the check standard itself."
        if sheet.item_id == chart.check_standard_id
        else None,
        f"{sheet} has been {sheet.state}."
        if sheet.state in (State.APPROVED, State.DISCARDED)
        else None,
    )


@transaction.atomic
def start_check(chart: ControlChart, person: Person, guarded: DataSheet | None = None) -> DataSheet:
    """An ordinary sheet for the chart's check standard, linked to the sheet that it guards."""
    if guarded:
        _may_link(guarded, chart, person)
    refuse_if(is_in_use(chart), "This chart has no check standard." if chart.is_of_spread else None)
    assert chart.check_standard
    measurement = start_sheet(chart.procedure, chart.check_standard, None, person)
    if guarded:
        CheckLink.objects.create(chart=chart, measurement=measurement, guarded=guarded)
    return measurement


@transaction.atomic
def link_check(
    chart: ControlChart, measurement: DataSheet, guarded: DataSheet, person: Person
) -> None:
    _may_link(guarded, chart, person)
    is_check = (measurement.item_id, measurement.procedure) == (
        chart.check_standard_id,
        chart.procedure,
    )
    refuse_if(None if is_check else f"{measurement} is no measurement for the chart {chart}.")
    CheckLink.objects.get_or_create(chart=chart, measurement=measurement, guarded=guarded)
