from typing import Any

import django_tables2 as tables

from apps.records.templatetags.pages import status

from .models import ControlChart, ImpactAnalysis


def chart_state(chart: Any) -> tuple[str, str]:
    """The words and the tone for a chart from `with_control`."""
    if chart.retired:
        return "Retired", "discarded"
    if chart.is_out_of_control:
        return "Out of control", "fail"
    return ("In control", "pass") if chart.current_limits else ("No limits yet", "warning")


class ChartTable(tables.Table):
    name = tables.Column("Chart", linkify=True)
    sizes = tables.Column("Guards", orderable=False)
    process = tables.Column("Process s", empty_values=(), orderable=False)
    latest = tables.DateColumn("Y-m-d", verbose_name="Latest value")
    state = tables.Column(empty_values=(), orderable=False)

    class Meta:
        model = ControlChart
        fields = ["name", "statistic", "procedure", "sizes", "process", "latest", "state"]

    def render_process(self, record: ControlChart) -> str:
        return record.current_limits.sd_text if record.current_limits else "—"

    def render_state(self, record: ControlChart) -> str:
        return status(*chart_state(record))

    def value_state(self, record: ControlChart) -> str:
        return chart_state(record)[0]


class ImpactTable(tables.Table):
    id = tables.Column("Analysis", linkify=True)
    as_found = tables.Column(orderable=False)
    started_at = tables.DateTimeColumn(format="Y-m-d", verbose_name="Date")

    class Meta:
        model = ImpactAnalysis
        fields = ["id", "standard", "as_found", "first", "last", "started_at", "started_by"]

    def render_id(self, record: ImpactAnalysis) -> str:
        return str(record)

    def render_as_found(self, record: ImpactAnalysis) -> str:
        return "; ".join(f"{label} {text}" for label, text in record.labelled_values())


class DueTable(tables.Table):
    due = tables.DateColumn("Y-m-d")
    item = tables.Column(accessor="pk", linkify=True, verbose_name="Item", order_by="serial")
    owner = tables.Column(order_by="customer__name")
    last_calibrated = tables.DateColumn("Y-m-d")
    interval_months = tables.Column("Interval, months")
    is_here = tables.Column("Where", orderable=False)

    def render_item(self, record: Any) -> str:
        return str(record)

    def render_is_here(self, value: bool) -> str:
        return "In the laboratory" if value else "With its owner"
