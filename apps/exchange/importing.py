"""Import a file, all or nothing. A preview is the same work, rolled back."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db import connection, transaction

from apps.calculations.values.numerals import AmbiguousError
from apps.records.access import Refused, Request
from apps.records.history import acting_as

from .dates import ORDERS
from .files.cells import Line, column_letter
from .kind import Batch, ImportKind, Row, RowError
from .question import Question
from .table import Options, Source, Table, read_table
from .values import CellReader

MAX_ERRORS = 200
ROWS_IN_A_STEP = 250
CHANGES = {
    "new": "new",
    "updated": "updated",
    "same": "already on record",
    "differs": "on record with other values, and left alone",
}
_IMPORT_LOCK = 7_308  # two imports of one file must not both find its records missing


class Fault(NamedTuple):
    row: int
    column: str
    cause: str

    def __str__(self) -> str:
        return f"Row {self.row}{f', column {self.column}' if self.column else ''}: {self.cause}"


class ReadRow(NamedTuple):
    number: int
    values: list[str]
    change: str
    differences: str


@dataclass
class Import:
    """Iterate `steps` to the end. Then `question`, `refusal` or `faults` say what stopped it."""

    kind: ImportKind
    content: bytes
    options: Options
    request: Request
    table: Table | None = None
    date_order: str = ""
    question: Question | None = None
    refusal: str = ""
    faults: list[Fault] = field(default_factory=list)
    rows: list[ReadRow] = field(default_factory=list)
    is_saved: bool = False

    @property
    def is_sound(self) -> bool:
        return not (self.question or self.refusal or self.faults)

    @property
    def stopped_early(self) -> bool:
        return len(self.faults) >= MAX_ERRORS

    @property
    def has_differences(self) -> bool:
        return any(row.differences for row in self.rows)

    @property
    def counts(self) -> Counter[str]:
        return Counter(row.change for row in self.rows)

    @property
    def summary(self) -> str:
        counts = self.counts
        parts = [
            f"{counts[change]:,} {words}" for change, words in CHANGES.items() if counts[change]
        ]
        return f"{len(self.rows):,} row{'' if len(self.rows) == 1 else 's'}: {', '.join(parts)}."

    def steps(self, *, save: bool) -> Iterator[tuple[int, int]]:
        """Yields the rows done, and their total. Closing it before its end saves nothing."""
        try:
            table = self.table = read_table(self.content, self.kind.columns, self.options)
            self._check_columns(table)
            reader = CellReader(table, self.options)
        except Question as question:
            self.question = question
            return
        except Refused as refusal:
            self.refusal = str(refusal)
            return
        self.date_order = ORDERS.get(reader.order, "") if reader.order_matters else ""
        batch = Batch(self.request, self.options.update)
        with acting_as(self.request.user), transaction.atomic():
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_IMPORT_LOCK])
            for done, line in enumerate(table.lines):
                if done and done % ROWS_IN_A_STEP == 0:
                    yield done, len(table.lines)
                self._take(line, table, reader, batch)
                if self.stopped_early:
                    break
            transaction.set_rollback(not (save and self.is_sound))
        self.is_saved = save and self.is_sound

    def _check_columns(self, table: Table) -> None:
        keys = [column.key for _, column in table.used]
        needed = [c for c in self.kind.columns if c.required or c.blank_means]
        if missing := [f"“{column.heading}”" for column in needed if column.key not in keys]:
            raise Refused(
                f"The header, row {table.header_row}, has no column {' or '.join(missing)}."
            )
        for source, column in table.used:
            if (first := table.used[keys.index(column.key)][0]) is not source:
                raise Refused(
                    f"Columns {first.letter} and {source.letter} are both “{column.heading}”. "
                    "Leave one of them out."
                )
        if not table.lines:
            raise Refused(f"There are no rows below the header, row {table.header_row}.")

    def _take(self, line: Line, table: Table, reader: CellReader, batch: Batch) -> None:
        number = batch.row_number = line[0]
        faults = list(_cells_without_a_heading(line, table)) or list(_split_numbers(line, table))
        row = dict.fromkeys((column.key for column in self.kind.columns), "")
        if not faults:
            faults = list(self._read_cells(line, table, reader, row))
        change, differences = "error", ""
        try:
            if not faults:
                change, _, differences = self.kind.store(row, batch)
        except RowError as error:
            faults = [Fault(number, self._place(key, table), cause) for key, cause in error.causes]
        self.faults += faults
        values = [
            row[column.key] or source.cell(line) * bool(faults) for source, column in table.used
        ]
        self.rows.append(ReadRow(number, values, change, differences))

    def _read_cells(
        self, line: Line, table: Table, reader: CellReader, row: Row
    ) -> Iterator[Fault]:
        for source, column in table.used:
            try:
                row[column.key] = reader.read(
                    source.cell(line), column, table.unit_of(source, line)
                )
                row[column.key] = row[column.key] or column.blank_means
                if column.required and not row[column.key]:
                    raise ValueError("This is blank.")
            except ValueError as error:
                yield Fault(line[0], _named(source), str(error))
                if isinstance(error, AmbiguousError):
                    answers = {".": "A point", ",": "A comma"}
                    words = "Which is the decimal mark in this file?"
                    self.question = Question(words, "decimal_mark", answers)

    def _place(self, key: str, table: Table) -> str:
        for source, column in table.used:
            if column.key == key:
                return _named(source)
        return next((f"“{c.heading}” (missing)" for c in self.kind.columns if c.key == key), "")


def _named(source: Source) -> str:
    return f"{source.letter} ({source.heading})"


def _split_numbers(line: Line, table: Table) -> Iterator[Fault]:
    """An unquoted 2000,71 is two cells. Where the row ends in a blank, only its length shows it."""
    number, cells = line
    if table.width_by_commas is None or len(cells) <= table.width_by_commas:
        return
    for source, column in table.used:
        pair = ",".join(cells[source.index : source.index + 2])
        if column.type in ("quantity", "number") and re.match(r"[-+−]?[0-9]+,[0-9]", pair):
            cause = f"The row is longer than the header, and “{pair}” may be one number. Quote it."
            yield Fault(number, _named(source), cause)


def _cells_without_a_heading(line: Line, table: Table) -> Iterator[Fault]:
    """A separator inside a value moves all the cells after it, and the last one shows it."""
    for index, cell in enumerate(line[1][len(table.sources) :], len(table.sources)):
        if cell:
            cause = f"“{cell[:60]}” has no heading. Give it one, or look for a stray separator."
            yield Fault(line[0], column_letter(index), cause)
            return
