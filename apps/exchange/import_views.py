"""Choose a file, see how it is read, and import it."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models.functions import Length
from django.http import Http404, HttpResponse, HttpResponseBase, QueryDict, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from apps.instruments.models import Job
from apps.records.access import STAFF, Request, allow, has_role
from apps.records.editing import record_from_query
from apps.records.files import file_response
from apps.records.spreadsheets import CONTENT_TYPES, spreadsheet_response, xlsx_bytes

from . import background
from .columns import REMEMBERED
from .dates import ORDERS
from .files.cells import MAX_IMPORT_BYTES, MAX_IMPORT_ROWS
from .files.text import ENCODINGS
from .gaps import OpenGaps
from .importing import CHANGES, Import
from .kind import ImportKind, import_kinds
from .models import Upload
from .table import Options

ROWS_SHOWN = 100
SHORT_FILE_BYTES = 40_000  # done in a few seconds, and so within the request
SECONDS_BETWEEN_LOOKS = 2
_RESULT_GOES_HERE = "<!-- result -->"
_COLUMN, _DEFAULT = "column-", "default-"
_OUTCOMES = CHANGES | {"repeat": "repeated", "open": "needs an answer"}


def _kind(request: Request, name: str) -> ImportKind:
    if name not in import_kinds():
        raise Http404
    if not has_role(request.user, import_kinds()[name].roles):
        raise PermissionDenied
    return import_kinds()[name]


@allow(STAFF)
def choose_kind(request: Request) -> HttpResponse:
    kinds = [(kind, has_role(request.user, kind.roles)) for kind in import_kinds().values()]
    uploads = Upload.objects.filter(person=request.user).exclude(task="").only("name", "task")
    return render(request, "exchange/kinds.html", {"kinds": kinds, "uploads": uploads})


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
    chosen = _kind(request, kind)
    job = record_from_query(request, Job.objects.all(), "job") if chosen.takes_job else None
    context = {"kind": chosen, "job": job, "max_rows": f"{MAX_IMPORT_ROWS:,}"}
    megabytes = context["megabytes"] = str(MAX_IMPORT_BYTES // 10**6)
    file = request.FILES.get("file")
    if file is not None and (file.size or 0) <= MAX_IMPORT_BYTES:
        upload = Upload.keep(kind, file.name or "", file.read(), request.user)
        return redirect(upload.get_absolute_url() + (f"?job={job.pk}" if job else ""))
    if request.method == "POST":
        too_large = f"A file may have at most {megabytes} MB. Split it."
        messages.error(request, "Choose a file first." if file is None else too_large)
    return render(request, "exchange/choose_file.html", context)


@allow(STAFF)
def preview(request: Request, upload_id: int) -> HttpResponseBase:
    """GET previews and POST imports."""
    progress = background.progress(upload_id)  # first, as work stores its result before it ends
    uploads = Upload.objects.defer("content").annotate(size=Length("content"))
    upload = uploads.filter(pk=upload_id, person=request.user).first()
    if upload is None:
        messages.info(request, "That file has been imported, or is no longer here.")
        return redirect("import")
    kind, save = _kind(request, upload.kind), request.method == "POST"
    job = record_from_query(request, Job.objects.all(), "job")
    context = {"kind": kind, "upload": upload, "job": job, "save": save}
    if progress is None and not upload.task:
        work = Import(kind, bytes(upload.content), _options(request.GET), request)
        if upload.size <= SHORT_FILE_BYTES and not background.is_busy():
            return _streamed(work, upload, context)
        task = f"{request.method} {request.GET.urlencode()}"
        background.start(upload, task, work.steps(save=save), lambda: _ending(work, context))
        progress = (0, 0)
        upload.task = task
    if save:
        return redirect(request.get_full_path())
    if progress is not None:
        context |= {"done": progress[0], "total": progress[1], "save": upload.task[:4] == "POST"}
        page = render(request, "exchange/preview.html", context | {"in_background": True})
        page["Refresh"] = str(SECONDS_BETWEEN_LOOKS)
        return page
    return _ended(request, upload, context)


def _streamed(work: Import, upload: Upload, context: dict[str, Any]) -> StreamingHttpResponse:
    """The page arrives piece by piece, and so shows progress."""
    page = render_to_string("exchange/preview.html", context, work.request)
    head, _, tail = page.partition(_RESULT_GOES_HERE)

    def pieces() -> Iterator[str]:
        yield head
        for done, total in work.steps(save=context["save"]):
            yield render_to_string("exchange/progress.html", {"done": done, "total": total})
        if work.is_saved:
            upload.delete()
        yield _ending(work, context)[0] + tail

    return StreamingHttpResponse(pieces(), headers={"X-Accel-Buffering": "no"})


def _ending(work: Import, context: dict[str, Any]) -> tuple[str, bool]:
    html = render_to_string("exchange/result.html", context | _result(work), work.request)
    return html, work.is_saved


def _ended(request: Request, upload: Upload, context: dict[str, Any]) -> HttpResponse:
    """A result is shown once, so that a reload reads the file against today's records."""
    if upload.query != request.GET.urlencode():
        return redirect(f"{request.path}?{upload.query}")
    context |= {"has_ended": True, "result": mark_safe(upload.result)}
    page = render(request, "exchange/preview.html", context)
    stored = Upload.objects.filter(pk=upload.pk)
    stored.delete() if upload.is_imported else stored.update(task="", result="")
    return page


def _options(query: QueryDict) -> Options:
    def one_of(name: str, allowed: Any) -> Any:
        return query[name] if query.get(name) in allowed else None

    def named(prefix: str) -> dict[str, str]:
        return {k.removeprefix(prefix): str(query[k]) for k in query if k.startswith(prefix)}

    def numbers(name: str) -> frozenset[int]:
        return frozenset(map(int, re.findall("[0-9]{1,15}", query.get(name, ""))))

    return Options(
        dates=one_of("dates", ORDERS) or "",
        decimal_mark=one_of("decimal_mark", (".", ",")),
        encoding=one_of("encoding", ENCODINGS) or "",
        worksheet=query.get("worksheet", ""),
        columns=named(_COLUMN),
        update=query.get("update") == "yes",
        defaults=named(_DEFAULT),
        keep_rows=numbers("keep"),
        skip_rows=numbers("skip"),
        job=min(numbers("job"), default=None),
    )


def _result(work: Import) -> dict[str, Any]:
    notable = [r for r in work.rows[ROWS_SHOWN:] if r.change == "error" or r.differences or r.note]
    table, query = work.table, work.request.GET.dict()
    sources = [
        (source, next(filter(None, map(source.cell, table.lines)), ""))
        for source in (table.sources if table else ())
        if table
    ]
    question = None if isinstance(work.question, OpenGaps) else work.question
    answers = [
        (words, urlencode(query | {question.option: value}))
        for value, words in (question.answers.items() if question else ())
        if question
    ]
    not_records = [
        (line, urlencode(query | {"keep": f"{query.get('keep', '')} {line.row}".strip()}))
        for line in (table.left_out[:ROWS_SHOWN] if table else ())
    ]

    def answered_but(*prefixes: str) -> list[tuple[str, Any]]:
        return [(name, value) for name, value in query.items() if not name.startswith(prefixes)]

    is_code_page = table and not table.description.startswith(("UTF", "the"))
    return {
        "work": work,
        "question": question,
        "answers": answers,
        "answered": answered_but(_COLUMN, "encoding", "skip"),
        "beside_gaps": answered_but(_DEFAULT),
        "has_open_gaps": any(gap.is_open for gap in work.gaps),
        "sources": sources,
        "remembered": [s for s, _ in sources if s.column and s.rank == REMEMBERED],
        "left_out": [source for source, example in sources if example and not source.column],
        "not_records": not_records,
        "rows": [
            (row, _OUTCOMES.get(row.change, "error"))
            for row in work.rows[:ROWS_SHOWN] + notable[:ROWS_SHOWN]
        ],
        "encodings": ENCODINGS if is_code_page else {},
        "has_changes": work.counts["new"] or work.counts["updated"] or work.joined_the_job,
    }
