"""What this app adds to other apps' pages."""

import datetime
from typing import Any

from django.template.loader import render_to_string

from apps.datasheets.models import DataSheet, State
from apps.instruments.models import Item
from apps.records.access import STAFF, SUPERVISORS, Request, has_role
from apps.records.extensions import panels
from apps.reports.models import Report
from apps.standards.models import Certificate, Standard

from .charts import guarding
from .charts.scope import charts_guarding, feeds, with_control
from .doubts import to_carry_out, to_judge
from .due_dates.due import DAYS_AHEAD, item_due_date, latest_items_due, standards_due
from .histories.drift import drift_of
from .histories.item_history import item_history
from .impacts.traceability import chain_of, dependent_reports
from .models import ControlChart, ImpactAnalysis
from .software_validation.validation import needs_replay
from .tables import chart_state

ROWS_IN_A_PANEL = 10


def _render(request: Request, name: str, **context: Any) -> str:
    return render_to_string(f"assurance/panels/{name}.html", context, request)


@panels["home"].add(5)
def charts_out_of_control(request: Request, _: None) -> str:
    if not has_role(request.user, STAFF):
        return ""
    charts = with_control(ControlChart.objects.filter(retired=""))
    return _render(request, "out_of_control", charts=charts.filter(is_out_of_control=True))


@panels["home"].add(6)
def reports_to_judge(request: Request, _: None) -> str:
    if not has_role(request.user, SUPERVISORS):
        return ""
    counts = {"count": to_judge().count(), "undone": to_carry_out().count()}
    return _render(request, "to_judge", needs_replay=needs_replay(), **counts)


@panels["report-notices"].add()
def doubts_about_a_report(request: Request, report: Report) -> str:
    if not has_role(request.user, STAFF):
        return ""
    doubts = report.doubts.select_related("decided_by")
    return _render(request, "doubts", doubts=doubts, report=report)


@panels["home"].add(50)
def what_is_due(request: Request, _: None) -> str:
    if not has_role(request.user, STAFF):
        return ""
    today = request.laboratory.today()
    until = today + datetime.timedelta(DAYS_AHEAD)
    # The latest first, or items that will never come back would fill the panel.
    items = latest_items_due(until, ROWS_IN_A_PANEL)
    standards = standards_due(today, until)
    return _render(request, "due", today=today, days=DAYS_AHEAD, standards=standards, items=items)


@panels["item-notices"].add(50)
def due_date(request: Request, item: Item) -> str:
    due = item_due_date(item)
    return _render(request, "item_due", due=due, today=request.laboratory.today()) if due else ""


@panels["item"].add(15)
def history(request: Request, item: Item) -> str:
    return _render(
        request,
        "history",
        item=item,
        histories=item_history(item),
        charts=item.control_charts.all(),
        voided=item.earlier_results.exclude(voided=""),
    )


@panels["sheet-notices"].add(50)
def guarded_by_a_failing_chart(request: Request, sheet: DataSheet) -> str:
    if sheet.state not in (State.DRAFT, State.SUBMITTED):
        return ""
    failing = [chart for chart in charts_guarding(sheet) if chart.is_out_of_control]
    return _render(request, "out_of_control", charts=failing)


@panels["review"].add(50)
@panels["sheet"].add(50)
def measurement_assurance(request: Request, sheet: DataSheet) -> str:
    is_open = sheet.state in (State.DRAFT, State.SUBMITTED)
    own_values = list(sheet.chart_values.all())
    rows = []
    for chart in charts_guarding(sheet):
        is_checked = not chart.is_of_spread and not feeds(sheet, chart)
        checks = list(guarding.checks_for(sheet, chart)) if is_checked else []
        verdicts = dict(chart.values.filter(sheet__in=checks).values_list("sheet", "verdict"))
        latest = chart.values.filter(sheet__item=chart.check_standard_id).last()
        rows.append(
            {
                "chart": chart,
                "state": chart_state(chart),
                "values": [value for value in own_values if value.chart_id == chart.pk],
                "is_checked": is_checked,
                "checks": [(check, verdicts.get(check.pk)) for check in checks],
                "latest": latest if latest and latest.sheet_id not in verdicts else None,
            }
        )
    if not rows:
        return ""
    return _render(
        request,
        "sheet",
        sheet=sheet,
        rows=rows,
        is_open=is_open,
        cited=guarding.cited_limits(sheet),
        guards=sheet.guard_links.all(),
    )


@panels["report"].add(50)
def traceability(request: Request, report: Report) -> str:
    if not has_role(request.user, STAFF):
        return ""
    return _render(request, "chain", report=report, chain=chain_of(report))


@panels["certificate-edit"].add(50)
def what_rests_on_it(request: Request, certificate: Certificate) -> str:
    if not certificate.is_behind_a_report:
        return ""
    reports = dependent_reports(certificate)
    shown = {"reports": reports.light()[:ROWS_IN_A_PANEL], "count": reports.count()}
    return _render(request, "certificate", certificate=certificate, **shown)


@panels["standard-actions"].add(50)
def standard_actions(request: Request, standard: Standard) -> str:
    return _render(request, "standard_actions", standard=standard)


@panels["standard"].add(50)
def drift_and_dependents(request: Request, standard: Standard) -> str:
    reports = list(dependent_reports(standard).light()[:ROWS_IN_A_PANEL])
    direct = Report.objects.filter(
        pk__in=[report.pk for report in reports], parts__sheet__standard_uses__standard=standard
    )
    return _render(
        request,
        "standard",
        standard=standard,
        drift=drift_of(standard),
        reports=reports,
        direct=set(direct.values_list("pk", flat=True)),
        analyses=ImpactAnalysis.objects.filter(standard=standard)[:ROWS_IN_A_PANEL],
    )
