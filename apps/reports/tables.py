import django_tables2 as tables

from .models import Report


class ReportTable(tables.Table):
    number = tables.Column("Report", linkify=True, order_by="id")
    headline = tables.Column(orderable=False)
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
        fields = ["number", "item_name", "customer_name", "headline", "test_date", "issued_at"]

    def render_download(self) -> str:
        return "Download"
