"""Who is making changes, and the history as people read it."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from contextvars import ContextVar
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


_actor = ContextVar("actor", default="")
_WRITES = re.compile(r"\s*(INSERT|UPDATE|DELETE|MERGE|WITH)\b", re.IGNORECASE)


@contextmanager
def acting_as(person: Any) -> Iterator[None]:
    """Name `person` in the history for each change made inside.

    The name lasts for a transaction, since a pooler lends the connection to others in between.
    """
    is_outermost = _name_the_actor not in connection.execute_wrappers
    earlier = _actor.set(str(int(person.pk)) if person.pk else "")
    try:
        with connection.execute_wrapper(_name_the_actor) if is_outermost else nullcontext():
            yield
    finally:
        _actor.reset(earlier)
        if connection.in_atomic_block:
            # The caller's transaction goes on. A broken one takes the setting with it.
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT set_config('volcal.actor', %s, true)", [_actor.get()])


def _name_the_actor(execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
    # Statements that are sent together are one transaction, and cost no further round trip.
    if _WRITES.match(sql):
        sql = f"SET LOCAL volcal.actor = '{_actor.get()}'; {sql}"
    return execute(sql, *arguments)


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
