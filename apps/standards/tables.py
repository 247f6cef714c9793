import django_filters
import django_tables2 as tables
from django.utils import timezone

from apps.records.templatetags.pages import status

from .models import Standard, WeightSet


class StandardTable(tables.Table):
    code = tables.Column(linkify=True)
    nominal = tables.Column(orderable=False)
    weight_set = tables.Column(linkify=True)
    due = tables.Column(empty_values=(), orderable=False)
    state = tables.Column(empty_values=(), orderable=False)

    class Meta:
        model = Standard
        fields = ["code", "kind", "nominal", "weight_set", "maker", "serial", "due", "state"]

    def render_due(self, record: Standard) -> str:
        certificate = record.certificate_on(timezone.localdate())
        return certificate.due.isoformat() if certificate else "—"

    def render_state(self, record: Standard) -> str:
        return status(self.value_state(record))

    def value_state(self, record: Standard) -> str:
        return record.state_on(timezone.localdate())


class StandardFilters(django_filters.FilterSet):
    class Meta:
        model = Standard
        fields = ["kind"]


class WeightSetTable(tables.Table):
    name = tables.Column(linkify=True)

    class Meta:
        model = WeightSet
        fields = ["name", "description"]
