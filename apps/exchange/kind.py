"""What a kind of import is, and how a row becomes a record through a page's own form."""

import difflib
import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, NamedTuple

from django.db import models
from django.forms import IntegerField

from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.records.access import STAFF, Request, Role
from apps.records.discovery import declared_in
from apps.records.editing import NumberField, QuantityField, RecordForm

from . import kinds
from .columns import Column

Row = dict[str, str]  # by column's key. A blank cell, or a missing column, is ""
Change = Literal["new", "updated", "differs", "same"]


class RowError(Exception):
    """`causes` are pairs of a column's key, or "" for the whole row, and what is wrong."""

    def __init__(self, *causes: tuple[str, str]) -> None:
        super().__init__(causes)
        self.causes = causes


class Stored(NamedTuple):
    change: Change
    record: Any
    differences: str = ""


@dataclass
class Batch:
    """One import in progress."""

    request: Request
    update: bool
    row_number: int = 0
    repeats: Counter[Any] = field(default_factory=Counter)
    _indexes: dict[str, Any] = field(default_factory=dict)
    _rows: dict[tuple[type, int], tuple[int, Mapping[str, Any]]] = field(default_factory=dict)

    def index(self, build: Callable[[], Any]) -> Any:
        """Records by key, read once. A query for each row would slow down as the table grows."""
        if build.__qualname__ not in self._indexes:
            self._indexes[build.__qualname__] = build()
        return self._indexes[build.__qualname__]

    def store(
        self, form_class: type[RecordForm], values: Mapping[str, Any], record: models.Model
    ) -> Stored:
        """Add `record`, or compare it with `values`. A blank never erases what is on record."""
        given = {key: value for key, value in values.items() if value != ""}
        if record.pk is None:
            return self._remembered(Stored("new", self._save(form_class, given, record)), given)
        shown = form_class(instance=record, request=self.request)
        now = {name: shown[name].initial for name in shown.fields}
        differing = [k for k in given if k in now and not _same(shown.fields[k], given[k], now[k])]
        earlier_row, earlier = self._rows.get((type(record), record.pk), (0, {}))
        for key in given.keys() & earlier.keys() & now.keys():
            if not _same(shown.fields[key], given[key], earlier[key]):
                cause = f"Row {earlier_row} is the same record, and has “{earlier[key]}” here."
                raise RowError((key, cause))
        words = "; ".join(f"{shown[k].label} is “{now[k] or ''}” on record" for k in differing)
        if differing and (self.update or (earlier_row and not any(now[k] for k in differing))):
            changed = now | {key: given[key] for key in differing}
            stored = Stored("updated", self._save(form_class, changed, record))
        else:
            stored = Stored("differs" if differing else "same", record, words)
        return self._remembered(stored, given)

    def _remembered(self, stored: Stored, given: Mapping[str, Any]) -> Stored:
        self._rows.setdefault((type(stored.record), stored.record.pk), (self.row_number, given))
        return stored

    def _save(self, form_class: type[RecordForm], data: Mapping[str, Any], record: Any) -> Any:
        form = form_class(data, instance=record, request=self.request)
        if not form.is_valid():
            raise RowError(
                *(
                    (key, "This is blank." if error.code == "required" else error.messages[0])
                    for key, errors in form.errors.as_data().items()
                    for error in errors
                )
            )
        return form.save()


def _same(form_field: Any, given: Any, recorded: Any) -> bool:
    one, other = (" ".join(str("" if v is None else v).split()) for v in (given, recorded))
    if isinstance(form_field, QuantityField | NumberField | IntegerField):
        return same_quantity(one, other)
    return one.casefold() == other.casefold()


def same_quantity(one: str, other: str) -> bool:
    try:
        first, second = parse_quantity(one), parse_quantity(other)
    except UnreadableError:
        return one == other
    return first.dimension is second.dimension and math.isclose(first, second, rel_tol=1e-12)


def name_key(name: str) -> str:
    return " ".join(name.casefold().split())


def unknown(key: str, name: str, what: str, known: Iterable[str], advice: str) -> RowError:
    similar = difflib.get_close_matches(name, [n for n in known if n[:1] == name[:1]][:500], 1, 0.8)
    hint = f"Did you mean “{similar[0]}”?" if similar else advice
    return RowError((key, f"There is no {what} “{name}”. {hint}"))


@dataclass(frozen=True)
class ImportKind:
    name: str
    title: str
    summary: str
    columns: Sequence[Column]
    store: Callable[[Row, Batch], Stored]
    list_route: str
    roles: frozenset[Role] = STAFF


@cache
def import_kinds() -> dict[str, ImportKind]:
    """In the order in which a laboratory imports them."""
    declared = sorted(declared_in(kinds, "KINDS"), key=lambda entry: entry[0])
    return {kind.name: kind for _, kind in declared}
