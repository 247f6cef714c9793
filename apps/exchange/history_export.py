"""The history of changes as a spreadsheet, with a row for each changed value."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse

from apps.records.access import STAFF, Request, allow
from apps.records.history import describe
from apps.records.list_export import MAX_EXPORT_ROWS
from apps.records.models import Change
from apps.records.spreadsheets import spreadsheet_response

_HEADER = ["When", "Who", "What", "Field", "Before", "After"]


@allow(STAFF)
def export_history(request: Request, file_format: str) -> HttpResponse:
    """All of it, or with `table` and `id` that of one record."""
    changes = Change.objects.select_related("actor").order_by("-id")
    if (record_id := request.GET.get("id", "")[:18]).isdecimal():
        table = request.GET.get("table", "").replace("\0", "")
        changes = changes.filter(record_table=table, record_id=record_id)
    rows = list(islice(_rows(changes), MAX_EXPORT_ROWS + 1))
    name = f"History, latest {MAX_EXPORT_ROWS} rows" if len(rows) > MAX_EXPORT_ROWS else "History"
    return spreadsheet_response(name, file_format, _HEADER, rows[:MAX_EXPORT_ROWS])


def _rows(changes: QuerySet[Change]) -> Iterator[list[Any]]:
    for change in changes[: MAX_EXPORT_ROWS + 1].iterator(chunk_size=2000):
        [entry] = describe([change])
        for line in entry.lines or [("", "", "")]:
            yield [change.at, change.actor and change.actor.name, entry.what, *line]
