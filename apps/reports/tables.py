import django_tables2 as tables

from apps.records.templatetags.pages import status

from .models import Report


class ReportTable(tables.Table):
    number = tables.Column("Report", linkify=True, order_by="id")
    headline = tables.Column(orderable=False)
    state = tables.Column(orderable=False)
    issued_at = tables.DateTimeColumn(format="Y-m-d", order_by="id")
    download = tables.Column(
        "PDF",
        accessor="pk",
        orderable=False,
        linkify=("report-pdf", [tables.A("pk")]),
        exclude_from_export=True,
    )

    class Meta:
        model = Report
        fields = [
            "number",
            "state",
            "item_name",
            "customer_name",
            "headline",
            "test_date",
            "issued_at",
        ]

    def render_state(self, value: str) -> str:
        return status(value.capitalize())

    def value_state(self, value: str) -> str:
        return value

    def render_download(self) -> str:
        return "Download"
