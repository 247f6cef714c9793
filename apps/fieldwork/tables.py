import django_filters
import django_tables2 as tables

from apps.records.templatetags.pages import status

from .models import Tolerance


class ToleranceTable(tables.Table):
    name = tables.Column(linkify=True)
    acceptance = tables.Column(
        accessor="rules__acceptance", verbose_name="Acceptance", orderable=False
    )
    maintenance = tables.Column(
        accessor="rules__maintenance", verbose_name="Maintenance", orderable=False
    )
    special = tables.Column(accessor="rules__special", verbose_name="Special", orderable=False)
    state = tables.Column(orderable=False)

    class Meta:
        model = Tolerance
        fields = ["name", "acceptance", "maintenance", "special", "source", "edition", "state"]

    def render_state(self, record: Tolerance) -> str:
        return status(record.state, record.tone)

    def value_state(self, record: Tolerance) -> str:
        return record.state


class ToleranceFilters(django_filters.FilterSet):
    class Meta:
        model = Tolerance
        fields = ["kind"]
