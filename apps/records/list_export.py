"""A list's rows as a spreadsheet: all that its search and filters match, in its order."""

import html
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import django_tables2 as tables
from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.html import strip_tags
from django.utils.safestring import SafeData
from django.utils.text import capfirst
from django_tables2.rows import BoundRow

from .access import STAFF, Refused, Request, has_role
from .spreadsheets import spreadsheet_response

MAX_EXPORT_ROWS = 250_000

# By table: the fields of its model that a page has no room for. Only staff get them.
unlisted_fields: dict[type[tables.Table], list[str]] = defaultdict(list)


class Details(NamedTuple):
    """Further columns, for which a record takes several rows: a standard's certificates."""

    header: Sequence[str]
    rows: Callable[[Iterable[Any]], Iterable[tuple[Any, Sequence[Any]]]]


details: dict[type[tables.Table], Details] = {}
_NO_DETAILS = Details((), lambda records: ((record, ()) for record in records))

_STORED_AS_SHOWN = (
    tables.Column,
    tables.BooleanColumn,
    tables.DateColumn,
    tables.DateTimeColumn,
    tables.EmailColumn,
)


def export(request: Request, title: str, table: tables.Table, file_format: str) -> HttpResponse:
    records = table.data.data
    if isinstance(records, QuerySet):
        if records[MAX_EXPORT_ROWS:].exists():
            raise Refused(f"An export may have at most {MAX_EXPORT_ROWS:,} rows. Narrow the list.")
        records = records.iterator(chunk_size=2000)
    columns = [c for c in table.columns.iterall() if not c.column.exclude_from_export]
    header = [_words(column.header) for column in columns]
    readers = [_reader(table, column) for column in columns]
    for name in unlisted_fields[type(table)] if has_role(request.user, STAFF) else ():
        header.append(capfirst(table.data.model._meta.get_field(name).verbose_name))
        readers.append(_stored(tables.A(name)))

    more = details.get(type(table), _NO_DETAILS) if has_role(request.user, STAFF) else _NO_DETAILS
    rows = ([*(read(record) for read in readers), *cells] for record, cells in more.rows(records))
    return spreadsheet_response(title, file_format, [*header, *more.header], rows)


def _reader(table: tables.Table, column: Any) -> Callable[[Any], Any]:
    """Rendering a cell costs many times more than reading its field, and turns dates into text."""
    is_rendered = any(hasattr(table, f"{how}_{column.name}") for how in ("value", "render"))
    if type(column.column) in _STORED_AS_SHOWN and not is_rendered:
        return _stored(column.accessor)
    return lambda record: _words(BoundRow(record, table).get_cell_value(column.name))


def _stored(accessor: tables.A) -> Callable[[Any], Any]:
    *parents, name = accessor.bits
    to_parent, to_value = tables.A("__".join(parents)), tables.A(name)
    labels: dict[Any, Any] = {}

    def read(record: Any) -> Any:
        parent = to_parent.resolve(record, quiet=True) if parents else record
        value = to_value.resolve(parent, quiet=True)
        if display := getattr(parent, f"get_{name}_display", None):
            return labels[value] if value in labels else labels.setdefault(value, display())
        return _words(value)

    return read


def _words(value: Any) -> Any:
    if isinstance(value, SafeData):
        return " ".join(html.unescape(strip_tags(str(value))).split())
    return None if isinstance(value, str) and value == "—" else value
