"""From a line of a file to its record, or to what is wrong with it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from apps.calculations.values.numerals import AmbiguousError
from apps.calculations.values.units import find_unit

from .columns import Column, plain
from .files.cells import FootnotedCell, Line, column_letter
from .gaps import Group
from .kind import Batch, ImportKind, Row, RowError, Stored
from .question import Question
from .table import Source, Table
from .values import CellReader, UnknownChoiceError, is_no_value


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
    note: str = ""


class RowTaker:
    def __init__(self, kind: ImportKind, table: Table, reader: CellReader, batch: Batch) -> None:
        self.kind, self.table, self.reader, self.batch = kind, table, reader, batch
        self.question: Question | None = None
        self.columns = {column.key: column for column in kind.columns}
        self.sources = {column.key: source for source, column in table.used}
        self.lacking = [
            column
            for column in kind.columns
            if column.is_asked and (column.required or column.blank_means)
            if column.key not in self.sources and not (column.blank_means and batch.job)
        ]
        self.main_value = next((c for c in kind.columns if c.takes_row_unit), None)
        self.row: Row = {}
        batch.answer = self._answer

    def take(self, line: Line) -> tuple[ReadRow, list[Fault]]:
        number = self.batch.row_number = line[0]
        table, asked = self.table, self.batch.gaps.in_this_row
        asked.clear()
        row = self.row = dict.fromkeys(self.columns, "")
        faults = [*_cells_without_a_heading(line, table)] or [*_split_numbers(line, table)]
        faults = faults or list(self._read_cells(line))
        for column in self.lacking:
            row[column.key] = self._answer(column.key) or column.blank_means
        stored: Stored | None = None
        try:
            if not faults and all(row[column.key] for column in self.lacking):
                stored = self.kind.store(row, self.batch)
        except RowError as error:
            for key, cause in error.causes:
                if key not in asked:
                    faults.append(Fault(number, self._place(key), cause))
                elif asked[key].answer:
                    asked[key].error = asked[key].error or cause
        values = [row[c.key] or source.cell(line) * bool(faults) for source, c in table.used]
        if stored is None or any(gap.is_open for gap in asked.values()):
            return ReadRow(number, values, "error" if faults else "open", ""), faults
        note = " ".join(filter(None, (stored.note, *self._footnotes(line))))
        return ReadRow(number, values, stored.change, stored.differences, note), faults

    def _answer(self, key: str) -> str:
        column = self.columns.get(key)
        if not (column and column.is_asked):
            return ""
        group = self.kind.group_of(key, self.row, self.batch) if self.kind.group_of else Group()
        self.row[key] = self.batch.gaps.ask(column, group, self.batch.row_number)
        return self.row[key]

    def _read_cells(self, line: Line) -> Iterator[Fault]:
        for source, column in self.table.used:
            try:
                value = self._value(source, column, line)
                self.row[column.key] = value or ("" if self.batch.job else column.blank_means)
                if column.required and not value:
                    raise ValueError("This is blank.")
            except ValueError as error:
                yield Fault(line[0], _named(source), str(error))
                if isinstance(error, AmbiguousError):
                    answers = {".": "A point", ",": "A comma"}
                    words = "Which is the decimal mark in this file?"
                    self.question = Question(words, "decimal_mark", answers)

    def _value(self, source: Source, column: Column, line: Line) -> str:
        cell, unit = source.cell(line), self.table.unit_of(source, line)
        try:
            value = self.reader.read(cell, column, "" if is_no_value(unit) else unit)
        except UnknownChoiceError:
            group = Group(plain(cell[:60]), f"that the file calls “{cell[:60]}”")
            if not (value := self.batch.gaps.ask(column, group, line[0], alone=True)):
                raise
        if value and column is self.main_value and (units := self.table.units):
            stated, taken = units.cell(line), value.partition(" ")[2]
            if not is_no_value(stated) and getattr(find_unit(stated), "symbol", "") != taken:
                says = "Its heading says" if taken == source.unit else "This is in"
                raise ValueError(f"{says} {taken}, but column {_named(units)} says {stated}.")
        return value

    def _footnotes(self, line: Line) -> Iterator[str]:
        for source, _ in self.table.used:
            if isinstance(cell := source.cell(line), FootnotedCell):
                yield f"The footnote mark {cell.mark} in column {source.letter} is left out."

    def _place(self, key: str) -> str:
        if key in self.sources:
            return _named(self.sources[key])
        return f"“{self.columns[key].heading}” (missing)" if key in self.columns else ""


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
