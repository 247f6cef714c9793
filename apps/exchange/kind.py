"""What a kind of import is, and how a row becomes a record through a page's own form."""

import difflib
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, NamedTuple

from django.db import models
from django.forms import IntegerField

from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.instruments.models import Job
from apps.records.access import STAFF, Request, Role
from apps.records.discovery import declared_in
from apps.records.editing import NumberField, QuantityField, RecordForm

from . import kinds
from .columns import Column
from .gaps import Gaps, Group
from .reused_form import ReusedForm

Row = dict[str, str]  # by column's key. A blank cell, or a missing column, is ""
Change = Literal["new", "updated", "differs", "same", "repeat"]


class RowError(Exception):
    """`causes` are pairs of a column's key, or "" for the whole row, and what is wrong."""

    def __init__(self, *causes: tuple[str, str]) -> None:
        super().__init__(causes)
        self.causes = causes


class Stored(NamedTuple):
    change: Change
    record: Any
    differences: str = ""
    note: str = ""


class _Seen(NamedTuple):
    """A record that rows of this file have named."""

    record: models.Model
    first_row: int
    is_new: bool
    given: dict[str, Any]


@dataclass
class Batch:
    """One import in progress."""

    request: Request
    update: bool
    row_number: int = 0
    repeats: Counter[Any] = field(default_factory=Counter)
    job: Job | None = None
    joined_the_job: int = 0
    gaps: Gaps = field(default_factory=Gaps)
    answer: Callable[[str], str] = lambda key: ""  # for a blank that the row cannot do without
    _indexes: dict[str, Any] = field(default_factory=dict)
    _seen: dict[int, _Seen] = field(default_factory=dict)
    _forms: dict[tuple[type, Hashable], ReusedForm] = field(default_factory=dict)
    _waiting: dict[type[models.Model], list[Any]] = field(default_factory=lambda: defaultdict(list))

    def index(self, build: Callable[[], Any]) -> Any:
        """Records by key, read once. A query for each row would slow down as the table grows."""
        if build.__qualname__ not in self._indexes:
            self._indexes[build.__qualname__] = build()
        return self._indexes[build.__qualname__]

    def store(
        self,
        form_class: type[RecordForm],
        values: Mapping[str, Any],
        record: models.Model,
        *,
        alike: Hashable = None,
        in_bulk: bool = False,
    ) -> Stored:
        """Add `record`, or compare it with `values`. A blank never erases what is on record.

        The same record has to be the same object each time. New records with the same `alike`
        share one form. Those `in_bulk` wait for `write`, and skip the model's own `save`.
        """
        given = {key: value for key, value in values.items() if value != ""}
        seen = self._seen.get(id(record))
        if seen is None and record.pk is None:
            form = self._valid(self._reused(form_class, record, alike), given, record)
            self.add_later(form.save(commit=False)) if in_bulk else form.save()
            self._seen[id(record)] = _Seen(record, self.row_number, True, given)
            return Stored("new", record)
        if in_bulk:
            reused = self._reused(form_class, type(record)(), alike)
            shown, now = reused.form, reused.shown(record)
        else:
            shown = form_class(instance=record, request=self.request)
            now = {name: shown[name].initial for name in shown.fields}
        if seen is None:
            seen = self._seen[id(record)] = _Seen(record, self.row_number, False, {})
        for key in [key for key in given if key in seen.given and key in now]:
            if not _same(shown.fields[key], given[key], seen.given[key]):
                earlier = f"Row {seen.first_row} is the same record"
                raise RowError((key, f"{earlier}, and has “{seen.given[key]}” here."))
        seen.given.update(given)
        is_repeat = seen.first_row != self.row_number
        note = f"The same record as row {seen.first_row}." * is_repeat
        differing = [k for k in given if k in now and not _same(shown.fields[k], given[k], now[k])]
        if differing and (self.update or seen.is_new):
            changed = now | {key: given[key] for key in differing}
            form = form_class(changed, instance=record, request=self.request)
            _refuse_errors(form)
            form.save(commit=record.pk is not None)
            return Stored("repeat" if seen.is_new else "updated", record, note=note)
        words = "; ".join(f"{shown[k].label} is “{now[k] or ''}” on record" for k in differing)
        return Stored(
            "repeat" if is_repeat else "differs" if words else "same", record, words, note
        )

    def is_new(self, record: models.Model) -> bool:
        """Whether this file added it."""
        return id(record) in self._seen and self._seen[id(record)].is_new

    def add_later(self, record: models.Model) -> None:
        self._waiting[type(record)].append(record)

    def write(self) -> None:
        """Add the records that wait: first those that others refer to."""
        for model in sorted(
            self._waiting, key=lambda model: len(_relations(model) & {*self._waiting})
        ):
            model._default_manager.bulk_create(self._waiting[model])
        self._waiting.clear()

    def _reused(self, form_class: type[RecordForm], blank: Any, alike: Hashable) -> ReusedForm:
        if alike is None or (form_class, alike) not in self._forms:
            self._forms[form_class, alike] = ReusedForm(form_class, blank, self.request)
        return self._forms[form_class, alike]

    def _valid(self, reused: ReusedForm, data: dict[str, Any], record: Any) -> RecordForm:
        form = reused.bound(data, record)
        answers = {
            key: text for key in form.errors if key not in data and (text := self.answer(key))
        }
        if answers:
            form = reused.bound(data | answers, record)
        _refuse_errors(form)
        return form


def _relations(model: type[models.Model]) -> set[Any]:
    return {field.related_model for field in model._meta.fields} - {model}


def _refuse_errors(form: RecordForm) -> None:
    if form.errors:
        raise RowError(
            *(
                (key, "This is blank." if error.code == "required" else error.messages[0])
                for key, errors in form.errors.as_data().items()
                for error in errors
            )
        )


def _same(form_field: Any, given: Any, recorded: Any) -> bool:
    if given == recorded:
        return True
    one, other = (" ".join(str("" if v is None else v).split()) for v in (given, recorded))
    if isinstance(form_field, QuantityField | NumberField | IntegerField):
        return same_quantity(one, other)
    return one.casefold() == other.casefold()


def survivor(record: Any, by_id: Mapping[int, Any]) -> Any:
    """The record that a duplicate was merged into."""
    while record.merged_into_id:
        record = by_id[record.merged_into_id]
    return record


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
    group_of: Callable[[str, Row, Batch], Group] | None = None  # for a question, by column's key
    takes_job: bool = False
    needs_one_of: Sequence[str] = ()  # keys of columns


@cache
def import_kinds() -> dict[str, ImportKind]:
    """In the order in which a laboratory imports them."""
    declared = sorted(declared_in(kinds, "KINDS"), key=lambda entry: entry[0])
    return {kind.name: kind for _, kind in declared}
