"""A meter's earlier tests, as a section of its report."""

from collections.abc import Sequence
from typing import NamedTuple

from apps.calculations.outcomes.outcome import Outcome, Plot, Series
from apps.calculations.outcomes.tables import Table
from apps.calculations.values.units import UNITS, in_unit
from apps.datasheets.models import DataSheet
from apps.reports.content import Content
from apps.reports.models import Report
from apps.reports.stated import stated_outcome

from .meter_rows import mean_error, signed, used_columns
from .report_sections import add_section
from .tolerances import METER_TESTS

EARLIER_REPORTS_SHOWN = 12
TITLE = "History of the meter"


class PastTest(NamedTuple):
    date: str
    report: str
    stage: str
    outcome: Outcome


def add_meter_history(content: Content, sheets: Sequence[DataSheet]) -> None:
    tested = [sheet for sheet in sheets if sheet.procedure in METER_TESTS]
    if not tested:
        return
    content["has_history"] = True
    earlier = [test for one in _earlier_reports(content, tested[0]) for test in _tests_in(one)]
    if not earlier:
        add_section(
            content, TITLE, ["No earlier test of this meter is on record for this customer."]
        )
        return
    tests = [*earlier, *_tests_in(content)]
    error = "Error" if tested[0].procedure == "dispenser-test" else "Error per 1000"
    rows = [
        {
            "Date": test.date,
            "Report": test.report,
            "Stage": test.stage.lower(),
            f"{error}, normal flow": signed(mean_error(test.outcome, "normal")),
            f"{error}, slow flow": signed(mean_error(test.outcome, "slow")),
            "Meter factor": test.outcome["results"].get("meter_factor", {}).get("text", ""),
            "Verdict": test.outcome["verdict"] or "",
        }
        for test in tests
    ]
    table = Table("Mean errors of each test", *used_columns(rows))
    add_section(content, TITLE, (), table, _plots(tests, error))


def _earlier_reports(content: Content, sheet: DataSheet) -> list[Content]:
    """Oldest first, and only those of this customer that still stand."""
    assert sheet.test_date
    reports = Report.objects.standing().filter(
        item=sheet.item,
        customer=content["customer"]["id"],
        test_date__lte=sheet.test_date,
        pk__in=Report.objects.filter(item=sheet.item, parts__sheet__procedure=sheet.procedure),
    )
    if content["amendment"]:  # it shows the history that the first issue could have shown
        replaced = Report.objects.light().get(pk=content["amendment"]["replaces_id"])
        reports = reports.exclude(test_date=sheet.test_date, pk__gt=replaced.pk)
        reports = reports.exclude(pk=replaced.pk)
    latest = reports.order_by("-test_date", "-id").values_list("content", flat=True)
    return list(latest[:EARLIER_REPORTS_SHOWN])[::-1]


def _tests_in(content: Content) -> list[PastTest]:
    return [
        PastTest(part["test_date"], content["number"], part["stage"], stated_outcome(part))
        for part in content["parts"]
        if part["sheet"]["procedure"] in METER_TESTS
    ]


def _plots(tests: list[PastTest], error: str) -> list[Plot]:
    series, unit = [], None
    for flow in ("normal", "slow"):
        means = [(test.date, mean) for test in tests if (mean := mean_error(test.outcome, flow))]
        if means:
            unit = means[-1][1]["unit"] if unit is None else unit
            y = [in_unit(UNITS[mean["unit"]].to_si(mean["value"]), unit) for _, mean in means]
            x = [date for date, _ in means]
            series.append(Series(label=f"{flow.capitalize()} flow", style="both", x=x, y=y))
    plot: Plot = {
        "title": "Mean error over time",
        "x_label": "Date of test",
        "y_label": f"{error} ({unit})" if unit else error,
        "series": series,
        "levels": [{"label": "No error", "y": 0, "style": "centre"}],
    }
    return [plot] if series else []
