"""Find the table in a file: its header, what each column is, and its rows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from apps.calculations.values.numerals import DecimalMark
from apps.calculations.values.units import find_unit
from apps.records.access import Refused

from .columns import Column, Headings, plain
from .files.cells import (
    MAX_IMPORT_BYTES,
    MAX_IMPORT_COLUMNS,
    MAX_IMPORT_ROWS,
    MAX_TITLE_ROWS,
    Line,
    Reading,
    column_letter,
    too_many_rows,
)
from .files.text import text_readings
from .files.workbook import workbook_readings
from .question import Question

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


@dataclass(frozen=True)
class Source:
    """A column of the file."""

    index: int
    heading: str
    column: Column | None = field(compare=False)
    unit: str = ""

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

    @cached_property
    def used(self) -> list[tuple[Source, Column]]:
        return [(source, source.column) for source in self.sources if source.column]

    def unit_of(self, source: Source, line: Line) -> str:
        """The unit of a bare number: its heading's, or else that in the row's column of units."""
        if source.unit or not (source.column and source.column.takes_row_unit):
            return source.unit
        return next((other.cell(line) for other, c in self.used if c.key == "unit"), "")

    def cells_of(self, *types: str) -> list[str]:
        sources = [source for source, column in self.used if column.type in types]
        return [source.cell(line) for line in self.lines for source in sources]


def read_table(content: bytes, columns: Sequence[Column], options: Options) -> Table:
    headings = Headings(columns)
    reading, (header_row, header) = _find_header(_readings(content, options), headings, options)
    width_by_commas = len(header) if reading.separator == "," else None
    while not header[-1]:
        header.pop()
    if len(header) > MAX_IMPORT_COLUMNS:
        raise Refused(f"A file may have at most {MAX_IMPORT_COLUMNS} columns.")
    # A printed list repeats its header on each page.
    below = (n for n in reading.lines() if n[0] > header_row and n[1][: len(header)] != header)
    below = (line for line in below if "".join(line[1]).strip("-–—=_ "))  # not a ruled line
    lines = list(islice(below, MAX_IMPORT_ROWS + 1))
    if len(lines) > MAX_IMPORT_ROWS:
        raise too_many_rows()
    sources = [_source(i, text, headings, columns, options) for i, text in enumerate(header)]
    sources = _without_rivals(sources, options)
    if lines and (with_units := _with_units_of(lines[0], sources)):
        sources, lines = with_units, lines[1:]
    return Table(reading.description, header_row, sources, lines, width_by_commas)


def _without_rivals(sources: list[Source], options: Options) -> list[Source]:
    """Beside a column “Notes”, one called “Remarks” is not the notes."""
    exact = {s.column.key for s in sources if s.is_named_exactly and s.column}
    return [
        replace(s, column=None)
        if s.column and s.column.key in exact and not (s.is_named_exactly or options.columns)
        else s
        for s in sources
    ]


def _with_units_of(line: Line, sources: list[Source]) -> list[Source]:
    """The columns with their units, if `line` is a row of units under the header."""
    cells = {source: cell for source in sources if (cell := source.cell(line).strip("()[]- "))}
    units = {source: unit.symbol for source, cell in cells.items() if (unit := find_unit(cell))}
    if units.keys() != cells.keys() or any(source.unit for source in units):
        return []
    if not any(source.column and source.column.type == "quantity" for source in units):
        return []
    return [replace(source, unit=units.get(source, source.unit)) for source in sources]


def _readings(content: bytes, options: Options) -> list[Reading]:
    if len(content) > MAX_IMPORT_BYTES:
        raise Refused(f"A file may have at most {MAX_IMPORT_BYTES // 10**6} MB. Split it.")
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise Refused("This is an XLS workbook, or has a password. Save it as plain XLSX or CSV.")
    if not content.startswith(b"PK\x03\x04"):
        return text_readings(content, options.encoding)
    readings = workbook_readings(content)
    chosen = [r for r in readings if r.worksheet.casefold() == options.worksheet.casefold()]
    if options.worksheet and not chosen:
        raise _which_worksheet(f"There is no worksheet “{options.worksheet}”.", readings)
    return chosen or readings


def _which_worksheet(cause: str, readings: Sequence[Reading]) -> Question:
    names = {reading.worksheet: reading.worksheet for reading in readings}
    return Question(f"{cause} Which one should be imported?", "worksheet", names)


def _find_header(
    readings: Sequence[Reading], headings: Headings, options: Options
) -> tuple[Reading, Line]:
    """The header is the row that names the most columns. Rows above it are a title."""
    named = {plain(heading) for heading in options.columns}

    def merit(line: Line) -> tuple[int, int]:
        cells = line[1][: MAX_IMPORT_COLUMNS + 1]
        keys = {column.key for cell in cells if (column := headings.match(cell)[0])}
        known = len(keys) + sum(plain(cell) in named for cell in cells if len(cell) > 2)
        return known, 0 if known else sum(map(bool, cells))

    found, refusals = [], []
    for reading in readings:
        top: list[Line] = []
        try:
            top.extend(islice(reading.lines(), MAX_TITLE_ROWS))
        except Refused as refusal:  # perhaps only under this separator
            refusals.append(refusal)
        if top:
            found.append((reading, max(top, key=merit)))
    if refusals and (not found or readings[0].worksheet):
        raise refusals[0]
    if not found:
        raise Refused("The file is empty.")
    best = max(found, key=lambda candidate: merit(candidate[1]))
    rivals = [reading for reading, line in found if merit(line)[0] >= min(2, merit(best[1])[0])]
    if best[0].worksheet and len(rivals) > 1:
        raise _which_worksheet("Several worksheets could hold these records.", rivals)
    return best


def _source(
    index: int, heading: str, headings: Headings, columns: Sequence[Column], options: Options
) -> Source:
    column, unit = headings.match(heading)
    by_heading = {plain(name): key for name, key in options.columns.items()}
    if key := options.columns.get(column_letter(index)) or by_heading.get(plain(heading)):
        column = next((column for column in columns if column.key == key), None)
    return Source(index, " ".join(heading.split()), column, unit)
