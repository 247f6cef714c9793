"""Find the table in a file: its header, what each column is, and its rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from apps.calculations.values.numerals import DecimalMark
from apps.records.access import Refused

from .columns import CHOSEN, USUAL, Column, Headings, plain
from .files.cells import (
    MAX_IMPORT_BYTES,
    MAX_IMPORT_COLUMNS,
    MAX_IMPORT_ROWS,
    MAX_TITLE_ROWS,
    Line,
    Reading,
    column_letter,
    too_many_columns,
    too_many_rows,
)
from .files.text import text_readings
from .files.workbook import is_workbook, workbook_readings
from .header import Header, find_header, which_worksheet
from .left_out import LeftOut, sort_out

IGNORED = "ignore"


@dataclass(frozen=True)
class Options:
    """What a person says about a file, where the file does not say it."""

    dates: str = ""
    decimal_mark: DecimalMark | None = None
    encoding: str = ""
    worksheet: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)  # from a letter or heading to a key
    update: bool = False
    defaults: Mapping[str, str] = field(default_factory=dict)  # answers, by the name of their gap
    keep_rows: frozenset[int] = frozenset()  # records, though they look like totals or footers
    skip_rows: frozenset[int] = frozenset()
    job: int | None = None


@dataclass(frozen=True)
class Source:
    """A column of the file."""

    index: int
    heading: str
    column: Column | None = field(compare=False)
    unit: str = ""
    rank: int = field(default=USUAL, compare=False)

    @property
    def letter(self) -> str:
        return column_letter(self.index)

    @property
    def is_named_exactly(self) -> bool:
        return self.column is not None and plain(self.heading) == plain(self.column.heading)

    def cell(self, line: Line) -> str:
        return line[1][self.index] if self.index < len(line[1]) else ""


@dataclass(frozen=True)
class Table:
    description: str
    header_row: int
    sources: list[Source]
    lines: list[Line]
    width_by_commas: int | None = None  # the header's cells, if commas separate them
    left_out: Sequence[LeftOut] = ()

    @cached_property
    def used(self) -> list[tuple[Source, Column]]:
        return [(source, source.column) for source in self.sources if source.column]

    def unit_of(self, source: Source, line: Line) -> str:
        """The unit of a bare number: its heading's, or else that in the row's column of units."""
        if source.unit or not (source.column and source.column.takes_row_unit):
            return source.unit
        return self.units.cell(line) if self.units else ""

    @cached_property
    def units(self) -> Source | None:
        return next((source for source, column in self.used if column.key == "unit"), None)

    def cells_of(self, *types: str) -> list[str]:
        sources = [source for source, column in self.used if column.type in types]
        return [source.cell(line) for line in self.lines for source in sources]


def read_table(
    content: bytes,
    columns: Sequence[Column],
    options: Options,
    remembered: Mapping[str, str] | None = None,
) -> Table:
    headings = Headings(columns, remembered)
    reading, header = find_header(_readings(content, options), headings, options.columns)
    if len(header.cells) > MAX_IMPORT_COLUMNS:
        raise too_many_columns()
    below = (line for line in reading.lines() if line[0] > header.lines[-1][0])
    lines = list(islice(below, MAX_IMPORT_ROWS + MAX_TITLE_ROWS + 1))
    if len(lines) > MAX_IMPORT_ROWS + MAX_TITLE_ROWS:
        raise too_many_rows()
    if any(any(cells[MAX_IMPORT_COLUMNS:]) for _, cells in lines):
        raise too_many_columns()
    lines, left_out = sort_out(lines, header, headings, options.keep_rows, options.skip_rows)
    if len(lines) > MAX_IMPORT_ROWS:
        raise too_many_rows()
    sources = [_source(i, header, headings, columns, options) for i in range(len(header.cells))]
    width_by_commas = len(header.lines[0][1]) if reading.separator == "," else None
    row = header.lines[0][0]
    return Table(
        reading.description, row, _without_rivals(sources), lines, width_by_commas, left_out
    )


def _without_rivals(sources: list[Source]) -> list[Source]:
    """Beside a column “Notes”, one called “Remarks” is not the notes."""
    best = {s.column.key: s for s in sorted(sources, key=lambda s: (-s.rank, -s.index)) if s.column}

    def gives_way(source: Source) -> bool:
        first = best[source.column.key] if source.column else source
        return first is not source and (source.rank > first.rank or source.rank > USUAL)

    return [replace(source, column=None) if gives_way(source) else source for source in sources]


def _readings(content: bytes, options: Options) -> list[Reading]:
    if len(content) > MAX_IMPORT_BYTES:
        raise Refused(f"A file may have at most {MAX_IMPORT_BYTES // 10**6} MB. Split it.")
    if not is_workbook(content):
        return text_readings(content, options.encoding)
    readings = workbook_readings(content)
    chosen = [r for r in readings if r.worksheet.casefold() == options.worksheet.casefold()]
    if options.worksheet and not chosen:
        raise which_worksheet(f"There is no worksheet “{options.worksheet}”.", readings)
    return chosen or readings


def _source(
    index: int, header: Header, headings: Headings, columns: Sequence[Column], options: Options
) -> Source:
    heading, letter = " ".join(header.cells[index].split()), column_letter(index)
    column, unit, rank = headings.ranked(heading)
    by_heading = {plain(name): key for name, key in options.columns.items()}
    if key := options.columns.get(letter) or by_heading.get(plain(heading)):
        column, rank = next((column for column in columns if column.key == key), None), CHOSEN
    below = header.units.get(index, "")
    if column and unit and below and below != unit:
        raise Refused(
            f"Column {letter} is in {unit} by its heading, and in {below} by the row below."
        )
    return Source(index, heading, column, unit or below, rank)
