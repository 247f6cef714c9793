"""Who is making changes, and the history as people read it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.apps import apps
from django.core.exceptions import FieldDoesNotExist
from django.db import Error, connection, models
from django.urls import reverse
from django.utils.dateparse import parse_datetime
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.timezone import localtime

from apps.calculations.errors import place_of

from .models import Change

_VERBS = {"INSERT": "added", "UPDATE": "changed", "DELETE": "removed"}


@contextmanager
def acting_as(person: Any) -> Iterator[None]:
    """Name `person` in the history for each change made inside."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT current_setting('volcal.actor', true), set_config('volcal.actor', %s, false)",
            [str(person.pk or "")],
        )
        earlier = cursor.fetchone()[0]
    try:
        yield
    finally:
        # A broken transaction or connection takes the setting with it.
        with suppress(Error), connection.cursor() as cursor:
            cursor.execute("SELECT set_config('volcal.actor', %s, false)", [earlier or ""])


def history_url(record: models.Model) -> str:
    return reverse("record-history", args=[record._meta.db_table, record.pk])


@cache
def models_by_table() -> dict[str, type[models.Model]]:
    return {model._meta.db_table: model for model in apps.get_models()}


@dataclass(frozen=True)
class Entry:
    change: Change
    what: str
    lines: list[tuple[str, str, str]]


def describe(changes: Sequence[Change]) -> list[Entry]:
    return [_entry(change) for change in changes]


def _entry(change: Change) -> Entry:
    model = models_by_table().get(change.table)
    name = model._meta.verbose_name if model else change.table
    lines = []
    for column, (before, after) in sorted(change.changes.items()):
        field = _field(model, column)
        lines.append((_label(field, column), _text(field, before), _text(field, after)))
    return Entry(change, capfirst(f"{name} {change.row_id} {_VERBS[change.action]}") or "", lines)


def _field(model: type[models.Model] | None, column: str) -> Any:
    with suppress(FieldDoesNotExist):
        return model._meta.get_field(column) if model else None
    return None


def _label(field: Any, column: str) -> str:
    if field is not None:
        return str(capfirst(field.verbose_name))
    return place_of(column.partition(".")[2].removeprefix("_") or column)


def _text(field: Any, stored: Any) -> str:
    if stored is None:
        return ""
    if isinstance(stored, bool):
        return "yes" if stored else "no"
    if isinstance(stored, list):
        return ", ".join(map(str, stored))
    if isinstance(field, models.DateTimeField) and (moment := parse_datetime(stored)):
        return date_format(localtime(moment), "DATETIME_FORMAT")
    return f"no. {stored}" if isinstance(field, models.ForeignKey) else str(stored)
