import django_filters
import django_tables2 as tables
from django.utils.safestring import SafeString

from apps.records.templatetags.pages import status

from .models import Message, State


class MessageTable(tables.Table):
    subject = tables.Column(linkify=True, orderable=False)
    to = tables.Column(orderable=False)
    queued_at = tables.DateTimeColumn(format="Y-m-d H:i", order_by="id")
    fault = tables.Column("Last problem", orderable=False, default="")

    class Meta:
        model = Message
        fields = ["subject", "to", "queued_at", "state", "fault"]

    def render_state(self, record: Message) -> SafeString:
        return status(record.get_state_display(), record.tone)

    def value_state(self, record: Message) -> str:
        return record.get_state_display()


class MessageFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(label="State", choices=State.choices)
