"""Import customers, items, standards or earlier results from a workbook or a CSV file."""

import sys
from pathlib import Path
from typing import Any, cast

from django.contrib.auth.models import AnonymousUser
from django.core.management.base import BaseCommand, CommandError, CommandParser

from apps.accounts.models import Laboratory, Person
from apps.exchange.columns import REMEMBERED
from apps.exchange.dates import ORDERS
from apps.exchange.files.cells import MAX_IMPORT_BYTES
from apps.exchange.files.text import ENCODINGS
from apps.exchange.gaps import OpenGaps
from apps.exchange.importing import CHANGES, MAX_ERRORS, Import
from apps.exchange.kind import ImportKind, import_kinds
from apps.exchange.table import IGNORED, Options
from apps.instruments.models import Job
from apps.records.access import Request, has_role

ROWS_SHOWN = 20


class Command(BaseCommand):
    help = __doc__
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("kind", choices=list(import_kinds()))
        add("file", help="an XLSX, XLS, ODS or CSV file, or - for standard input")
        add("--dry-run", action="store_true", help="show how it is read, and save nothing")
        add("--update", action="store_true", help="change records that differ from the file")
        add("--dates", choices=list(ORDERS), default="", help="the order in 03/04/2024")
        add("--decimal-mark", choices=[".", ","], metavar="MARK", help=". or , to settle 654,729")
        add("--encoding", choices=list(ENCODINGS), default="", help="if it is not Unicode")
        add("--worksheet", default="", help="the name of the worksheet")
        add("--column", action="append", default=[], metavar="HEADING=KEY", help="or =ignore")
        add("--default", action="append", default=[], metavar="NAME=VALUE", help="what it lacks")
        add("--keep-row", action="append", default=[], type=int, metavar="N", help="as a record")
        add("--skip-row", action="append", default=[], type=int, metavar="N", help="leave it out")
        add("--job", metavar="TEST_NUMBER", help="put the items into this job")
        add("--user", help="the user name to which the history credits the import")

    def handle(self, *args: Any, **given: Any) -> None:
        kind = import_kinds()[given["kind"]]
        said = {name: given[name] for name in ("dates", "decimal_mark", "encoding", "worksheet")}
        options = Options(
            **said,
            columns=_columns(kind, given["column"]),
            update=given["update"],
            defaults=_defaults(kind, given["default"]),
            keep_rows=frozenset(given["keep_row"]),
            skip_rows=frozenset(given["skip_row"]),
            job=None if given["job"] is None else _job_id(given["job"]),
        )
        work = Import(kind, _content(given["file"]), options, _request(kind, given["user"]))
        shown = 0
        for done, total in work.steps(save=not given["dry_run"]):
            if (tenth := 10 * done // total) > shown:
                shown = tenth
                self.stderr.write(f"{done:,} of {total:,} rows ...", style_func=str)
        self._show_columns(work)
        if not work.is_sound:
            raise CommandError("\n".join(["Nothing was imported.", *_causes(work)]), returncode=2)
        for row in work.rows:
            if row.differences:
                self.stdout.write(f"Row {row.number} differs: {row.differences}.")
            if row.note:
                self.stdout.write(f"Row {row.number}: {row.note}")
        for row in work.rows[:ROWS_SHOWN] if given["dry_run"] else ():
            values = " | ".join(" ".join(value.split()) for value in row.values)
            self.stdout.write(f"Row {row.number} ({CHANGES[row.change]}): {values}")
        self.stdout.write(f"{'Imported' if work.is_saved else 'Nothing was saved.'} {work.summary}")
        if work.has_differences:
            self.stdout.write("With --update, the file's values replace those on record.")

    def _show_columns(self, work: Import) -> None:
        if work.table is None:
            return
        self.stdout.write(
            f"Read as {work.table.description}, header in row {work.table.header_row}."
        )
        for source in work.table.sources:
            read = source.column.key if source.column else "NOT IMPORTED"
            unit = f", in {source.unit}" if source.unit and source.column else ""
            before = ", as matched before" * (source.rank == REMEMBERED and bool(source.column))
            self.stdout.write(f"  {source.letter} “{source.heading}”: {read}{unit}{before}")
        for row, why, text in work.table.left_out:
            self.stdout.write(f"Row {row} is left out ({why}): {text}")
        if work.date_order:
            self.stdout.write(f"Dates are read as {work.date_order}.")


def _causes(work: Import) -> list[str]:
    causes = [work.refusal, *map(str, work.faults)]
    if work.stopped_early:
        causes.append(f"Checking stopped after {MAX_ERRORS} errors.")
    if question := work.question:
        option = f"--{question.option.replace('_', '-')}"
        causes.append(f"{question} Add {'each' if isinstance(question, OpenGaps) else 'one'} of:")
        causes += [f"  {option} '{value}'  {words}" for value, words in question.answers.items()]
    return [cause for cause in causes if cause]


def _columns(kind: ImportKind, pairs: list[str]) -> dict[str, str]:
    keys = [*(column.key for column in kind.columns), IGNORED]
    columns = dict(pair.rpartition("=")[::2] for pair in pairs)
    if "" in columns or not set(columns.values()) <= set(keys):
        raise CommandError(f"Write --column HEADING=KEY with a key of: {', '.join(keys)}.")
    return columns


def _defaults(kind: ImportKind, pairs: list[str]) -> dict[str, str]:
    keys = [c.key for c in kind.columns if c.is_asked or c.choices or c.key == "accuracy_class"]
    defaults = dict(pair.partition("=")[::2] for pair in pairs)
    if not all(value and name.partition(":")[0] in keys for name, value in defaults.items()):
        names = ", ".join(keys) or "none, for this kind"
        raise CommandError(f"Write --default NAME=VALUE with a name of: {names}.", returncode=2)
    return defaults


def _job_id(test_number: str) -> int:
    if job := Job.objects.filter(test_number=test_number).first():
        return job.pk
    raise CommandError(f"No job has the test number {test_number}.", returncode=2)


def _content(name: str) -> bytes:
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            return file.read(MAX_IMPORT_BYTES + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {name}: {error.strerror}.", returncode=2) from None


def _request(kind: ImportKind, username: str | None) -> Request:
    """What the pages' forms need to know."""
    request: Any = Request()
    request.laboratory, request.user = Laboratory.objects.first(), AnonymousUser()
    if request.laboratory is None:
        raise CommandError("There is no laboratory yet. Run `volcal serve` and set it up first.")
    if username is not None:
        request.user = Person.objects.filter(username__iexact=username).first()
        if not (request.user and has_role(request.user, kind.roles)):
            raise CommandError(f"No user called {username} may import {kind.title.lower()}.")
    return cast(Request, request)
