"""Find a table's header: the row that names the most columns, with any rows that belong to it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest

from apps.calculations.values.units import find_unit
from apps.records.access import Refused

from .columns import Headings, plain
from .files.cells import COVERED, MAX_IMPORT_COLUMNS, MAX_TITLE_ROWS, Line, Reading
from .question import Question

# What a second row of headings says, in a template or in another language.
_HEADER_WORDS = re.compile(
    "required|optional|mandatory|text|string|yyyymmdd|ddmmyyyy|mmddyyyy"
    "|firma|kunde|ort|stadt|strasse|plz|telefon|adresse|hersteller|typ|seriennummer|datum"
    "|nom|ville|rue|téléphone|fabricant|nombre|ciudad|dirección|teléfono|tipo|cliente|fecha"
)


@dataclass
class Header:
    lines: list[Line]
    cells: list[str]  # one heading for each column
    units: dict[int, str] = field(default_factory=dict)  # from a row of units, by column


def which_worksheet(cause: str, readings: Sequence[Reading]) -> Question:
    names = {reading.worksheet: reading.worksheet for reading in readings}
    return Question(f"{cause} Which one should be imported?", "worksheet", names)


def find_header(
    readings: Sequence[Reading], headings: Headings, named: Iterable[str]
) -> tuple[Reading, Header]:
    """Rows above the header are a title. `named` are headings that a person has matched."""
    by_hand = {plain(heading) for heading in named}

    def merit(line: Line) -> tuple[int, int]:
        cells = line[1][: MAX_IMPORT_COLUMNS + 1]
        known = _known(cells, headings) + sum(plain(c) in by_hand for c in cells if len(c) > 2)
        return known, 0 if known else sum(map(bool, cells))

    found, refusals = [], []
    for reading in readings:
        top: list[Line] = []
        try:
            top.extend(islice(reading.lines(), MAX_TITLE_ROWS + 2))
        except Refused as refusal:  # perhaps only under this separator
            refusals.append(refusal)
        if top:
            found.append((reading, max(top[:MAX_TITLE_ROWS], key=merit), top))
    if refusals and (not found or readings[0].worksheet):
        raise refusals[0]
    if not found:
        raise Refused("The file is empty.")
    reading, best, top = max(found, key=lambda candidate: merit(candidate[1]))
    rivals = [other for other, line, _ in found if merit(line)[0] >= min(2, merit(best)[0])]
    if reading.worksheet and len(rivals) > 1:
        raise which_worksheet("Several worksheets could hold these records.", rivals)
    return reading, _whole_header(top, top.index(best), headings)


def _known(cells: Iterable[str], headings: Headings) -> int:
    return len({column.key for cell in cells if cell and (column := headings.match(cell)[0])})


def _whole_header(top: list[Line], place: int, headings: Headings) -> Header:
    header = Header([top[place]], list(top[place][1]))
    if place and top[place - 1][0] + 1 == top[place][0] and sum(map(bool, top[place - 1][1])) > 1:
        joined = _joined(top[place - 1][1], header.cells, headings)
        if _known(joined, headings) > _known(header.cells, headings):
            header = Header(top[place - 1 : place + 1], joined)
    for line in top[place + 1 : place + 3]:
        if units := _units(line[1], header.cells, headings):
            header.units = units
        elif _continues(header, line[1], headings):
            header.cells = _joined(header.cells, line[1], headings)
        else:
            break
        header.lines.append(line)
    while header.cells and not header.cells[-1]:
        header.cells.pop()
    return header


def _joined(upper: list[str], lower: list[str], headings: Headings) -> list[str]:
    """“Certificate” over “Number” is one heading. “Address” over “City” is the lower one."""
    joined, group = [], ""
    for index, (above, below) in enumerate(zip_longest(upper, lower, fillvalue="")):
        group = above or (group if below else "")
        both = f"{group} {below}" if group and below != group else ""
        is_group = index + 1 < len(lower) and (
            [*upper, ""][min(index + 1, len(upper))] is COVERED or not any(upper[index + 1 :][:1])
        )
        names = [both, below, above] if is_group else [both, above, below]
        known = (name.strip() for name in names if name and headings.match(name)[0])
        joined.append(next(known, (both if above else below).strip() or above) if below else above)
    return joined


def _continues(header: Header, cells: list[str], headings: Headings) -> bool:
    """Whether a row under the header holds headings too."""
    known = unknown = 0
    group, has_merged_headings = "", False
    for above, below in zip_longest(header.cells, cells, fillvalue=""):
        group = above or group
        if below and below == above:
            has_merged_headings = has_merged_headings or bool(headings.match(above)[0])
        elif below and (
            headings.match(below)[0]
            or headings.match(f"{group} {below}")[0] not in (None, headings.match(group)[0])
            or _HEADER_WORDS.fullmatch(plain(below))
            or (not re.search("[0-9]", below) and find_unit(below.strip("()[] ")))
        ):
            known += 1
        elif below:
            unknown += 1
    return known > unknown or (has_merged_headings and not re.search("[0-9]", "".join(cells)))


def _units(cells: list[str], above: list[str], headings: Headings) -> dict[int, str]:
    """By column, if this is a row of units."""
    units, has_a_quantity = {}, False
    for index, (heading, cell) in enumerate(zip(above, cells, strict=False)):
        if (spelling := cell.strip("()[]- ")) and cell != heading:
            column, unit = headings.match(heading)[0], find_unit(spelling)
            if unit:
                units[index] = unit.symbol
                has_a_quantity = has_a_quantity or bool(column and column.type == "quantity")
            elif not re.fullmatch("units?|months|[dmy./-]{6,10}", spelling, re.I):
                return {}
    return units if has_a_quantity else {}
