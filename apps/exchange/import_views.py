"""Choose a file, see how it is read, and import it."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse, HttpResponseBase, QueryDict, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string

from apps.records.access import STAFF, Request, allow, has_role
from apps.records.files import file_response
from apps.records.spreadsheets import CONTENT_TYPES, spreadsheet_response, xlsx_bytes

from .dates import ORDERS
from .files.cells import MAX_IMPORT_BYTES, MAX_IMPORT_ROWS
from .files.text import ENCODINGS
from .importing import CHANGES, Import
from .kind import ImportKind, import_kinds
from .models import Upload
from .table import Options

ROWS_SHOWN = 100
_RESULT_GOES_HERE = "<!-- result -->"
_COLUMN = "column-"


def _kind(request: Request, name: str) -> ImportKind:
    if name not in import_kinds():
        raise Http404
    if not has_role(request.user, import_kinds()[name].roles):
        raise PermissionDenied
    return import_kinds()[name]


@allow(STAFF)
def choose_kind(request: Request) -> HttpResponse:
    kinds = [(kind, has_role(request.user, kind.roles)) for kind in import_kinds().values()]
    return render(request, "exchange/kinds.html", {"kinds": kinds})


@allow(STAFF)
def template(request: Request, kind: str, file_format: str) -> HttpResponse:
    columns = _kind(request, kind).columns
    header = [column.heading for column in columns]
    if file_format != "xlsx":
        return spreadsheet_response(kind, file_format, header, [])
    as_text = [i for i, column in enumerate(columns) if column.type not in ("date", "number")]
    content = xlsx_bytes(header, [], kind, text_columns=as_text)
    return file_response(f"{kind}.xlsx", CONTENT_TYPES["xlsx"], content)


@allow(STAFF)
def choose_file(request: Request, kind: str) -> HttpResponse:
    context = {"kind": _kind(request, kind), "max_rows": f"{MAX_IMPORT_ROWS:,}"}
    megabytes = context["megabytes"] = str(MAX_IMPORT_BYTES // 10**6)
    file = request.FILES.get("file")
    if file is not None and (file.size or 0) <= MAX_IMPORT_BYTES:
        return redirect(Upload.keep(kind, file.name or "", file.read(), request.user))
    if request.method == "POST":
        too_large = f"A file may have at most {megabytes} MB. Split it."
        messages.error(request, "Choose a file first." if file is None else too_large)
    return render(request, "exchange/choose_file.html", context)


@allow(STAFF)
def preview(request: Request, upload_id: int) -> HttpResponseBase:
    """GET previews and POST imports. The page arrives piece by piece, and so shows progress."""
    upload = Upload.objects.filter(pk=upload_id, person=request.user).first()
    if upload is None:
        messages.info(request, "That file has been imported, or is no longer here.")
        return redirect("import")
    kind, save = _kind(request, upload.kind), request.method == "POST"
    work = Import(kind, bytes(upload.content), _options(request.GET), request)
    context = {"kind": kind, "upload": upload, "save": save}
    head, _, tail = render_to_string("exchange/preview.html", context, request).partition(
        _RESULT_GOES_HERE
    )

    def page() -> Iterator[str]:
        yield head
        for done, total in work.steps(save=save):
            yield render_to_string("exchange/progress.html", {"done": done, "total": total})
        if work.is_saved:
            upload.delete()
        yield render_to_string("exchange/result.html", context | _result(work), request) + tail

    return StreamingHttpResponse(page(), headers={"X-Accel-Buffering": "no"})


def _options(query: QueryDict) -> Options:
    def one_of(name: str, allowed: Any) -> Any:
        return query[name] if query.get(name) in allowed else None

    return Options(
        dates=one_of("dates", ORDERS) or "",
        decimal_mark=one_of("decimal_mark", (".", ",")),
        encoding=one_of("encoding", ENCODINGS) or "",
        worksheet=query.get("worksheet", ""),
        columns={k.removeprefix(_COLUMN): str(query[k]) for k in query if k.startswith(_COLUMN)},
        update=query.get("update") == "yes",
    )


def _result(work: Import) -> dict[str, Any]:
    notable = [row for row in work.rows[ROWS_SHOWN:] if row.change == "error" or row.differences]
    table = work.table
    sources = (
        [
            (source, next(filter(None, map(source.cell, table.lines)), ""))
            for source in table.sources
        ]
        if table
        else []
    )
    query, question = work.request.GET.dict(), work.question
    answers = (
        [
            (words, urlencode(query | {question.option: value}))
            for value, words in question.answers.items()
        ]
        if question
        else []
    )
    return {
        "work": work,
        "answers": answers,
        "answered": [(k, v) for k, v in query.items() if not k.startswith((_COLUMN, "encoding"))],
        "sources": sources,
        "left_out": [source for source, example in sources if example and not source.column],
        "rows": [
            (row, CHANGES.get(row.change, "error"))
            for row in work.rows[:ROWS_SHOWN] + notable[:ROWS_SHOWN]
        ],
        "encodings": ENCODINGS
        if table and not table.description.startswith(("UTF", "the"))
        else {},
        "has_changes": work.counts["new"] or work.counts["updated"],
    }
