import django_filters
import django_tables2 as tables
from django.db.models import QuerySet

from .models import Item, Job


class ItemTable(tables.Table):
    serial = tables.Column(linkify=True, empty_values=())
    customer = tables.Column("Owner", default="This laboratory")
    nominal = tables.Column(orderable=False)

    class Meta:
        model = Item
        fields = ["serial", "kind", "nominal", "customer", "maker", "model"]

    def render_serial(self, record: Item) -> str:
        return record.identifier

    def value_serial(self, record: Item) -> str:
        return record.serial


class ItemFilters(django_filters.FilterSet):
    class Meta:
        model = Item
        fields = ["kind"]


class JobTable(tables.Table):
    test_number = tables.Column(linkify=True)
    customer = tables.Column(default="This laboratory")

    class Meta:
        model = Job
        fields = ["test_number", "customer", "purchase_order", "received", "promised", "shipped"]


class JobFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(
        label="State", choices=[("open", "Not shipped"), ("shipped", "Shipped")], method="by_state"
    )

    def by_state(self, jobs: QuerySet[Job], name: str, state: str) -> QuerySet[Job]:
        return jobs.filter(shipped__isnull=state == "open")
