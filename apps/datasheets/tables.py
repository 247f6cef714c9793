import django_filters
import django_tables2 as tables

from apps.records.templatetags.pages import status

from .models import DataSheet


class SheetTable(tables.Table):
    id = tables.Column("Sheet", linkify=True)
    item = tables.Column(order_by="item__serial")
    owner = tables.Column("Owner", accessor="item__owner", orderable=False)
    job = tables.Column(accessor="job__test_number", verbose_name="Job")

    class Meta:
        model = DataSheet
        fields = ["id", "item", "owner", "procedure", "job", "test_date", "state"]

    def render_id(self, record: DataSheet) -> str:
        return str(record)

    def render_state(self, value: str) -> str:
        return status(value)

    def value_state(self, value: str) -> str:
        return value


class SheetFilters(django_filters.FilterSet):
    class Meta:
        model = DataSheet
        fields = ["state", "procedure"]
