"""A set-up's values: taken from a sheet, put into a new one, and held against one."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple, cast

from apps.calculations.values.numerals import DecimalMark, UnreadableError
from apps.calculations.values.quantities import parse_number, parse_quantity
from apps.datasheets.binding import ROWS, SET_UP, BoundBlock, BoundCell, BoundSheet
from apps.datasheets.layout import Cell, SheetForm
from apps.datasheets.models import DataSheet
from apps.datasheets.record_checks import same_value
from apps.standards.models import Standard

from .models import Revision

PROCESS = "uncertainty.process."


class Line(NamedTuple):
    path: str
    section: str
    label: str
    text: str


class Departure(NamedTuple):
    label: str
    set_up: str
    sheet: str


def with_one_meaning(cell: BoundCell, decimal_mark: DecimalMark) -> str:
    """With its unit and a decimal point, so that it means the same on any sheet."""
    if cell.kind not in ("quantity", "number"):
        return cell.text
    parts = [part.strip() for part in cell.text.split(";")] if cell.member.many else [cell.text]
    return "; ".join(
        f"{parse_number(part, decimal_mark):f}"
        if cell.kind == "number"
        else parse_quantity(part, bare_unit=cell.unit or None, decimal_mark=decimal_mark).text
        for part in parts
    )


def _rows_needed(block: BoundBlock) -> int:
    """A spare row and an excluded run are no part of how the work is done."""
    counted = [
        row
        for row in block.rows
        if row.is_used
        and not any(c.path == f"{row.path}.excluded" and c.text for c in row.all_cells())
    ]
    return len(counted) or len(block.rows)


def _copied_paths(sheet: DataSheet) -> set[str]:
    return {path for paths in sheet.standard_uses.values_list("paths", flat=True) for path in paths}


def values_of(sheet: DataSheet, unreadable: dict[str, str] | None = None) -> dict[str, str]:
    """What a certificate filled in is left out: each new sheet copies that afresh."""
    bound, copied = sheet.bound(), _copied_paths(sheet)
    values = {ROWS + path: str(_rows_needed(b)) for path, b in bound.lists.items() if b.grows}
    spare = tuple(
        f"{row.path}."
        for path, block in bound.lists.items()
        if block.holds_readings and block.grows
        for row in block.rows[int(values[ROWS + path]) :]
    )
    values = {k: count for k, count in values.items() if not k.removeprefix(ROWS).startswith(spare)}
    for path, cell in bound.cells.items():
        if cell.text and cell.is_of_set_up and path not in copied and not path.startswith(spare):
            try:
                values[path] = with_one_meaning(cell, cast(DecimalMark, sheet.decimal_mark))
            except UnreadableError as error:
                values[path] = cell.text
                if unreadable is not None:
                    unreadable[cell.place] = str(error)
    return values


def with_set_up(
    form: SheetForm, kind: str, entries: Mapping[str, str], revision: Revision
) -> dict[str, str]:
    """`entries` with the revision's over them. The rows that it adds get their defaults."""
    before = BoundSheet(form, entries, kind).cells
    merged = {**entries, **revision.entries, SET_UP: str(revision.pk)}
    for path, cell in BoundSheet(form, merged, kind).cells.items():
        if path not in before and isinstance(cell.member, Cell) and not cell.text:
            merged[path] = cell.member.default
    return merged


def lines_of(form: SheetForm, values: Mapping[str, str]) -> list[Line]:
    """The values in words, in the order of the form."""
    bound = BoundSheet(form, values)
    picked = [cell.text for cell in bound.of_kind("pick") if cell.text.isdecimal()]
    standards = {str(one.pk): str(one) for one in Standard.objects.filter(pk__in=picked)}
    lines = []
    for top in bound.blocks:
        for block in top.all_blocks():
            if block.grows and block.holds_readings and ROWS + block.path in values:
                label = f"Number of {getattr(block.block, 'row', 'row')}s"
                lines.append(
                    Line(ROWS + block.path, top.block.title, label, values[ROWS + block.path])
                )
        for cell in top.all_cells():
            if cell.path in values:
                words = standards if cell.kind == "pick" else dict(cell.choices)
                text = words.get(cell.text, cell.text)
                lines.append(Line(cell.path, top.block.title, cell.place, text))
    return lines


def differences(
    form: SheetForm, old: Mapping[str, str], new: Mapping[str, str]
) -> Iterator[tuple[str, Departure]]:
    then, now = ({line.path: line for line in lines_of(form, values)} for values in (old, new))
    for path, line in (then | now).items():
        if not same_value(old.get(path, ""), new.get(path, "")):
            texts = (side[path].text if path in side else "" for side in (then, now))
            yield path, Departure(line.label, *texts)


def departures(sheet: DataSheet, revision: Revision) -> list[Departure]:
    """Equipment and units that the set-up leaves open are none, and nor is what a record gives."""
    values, cells, copied = values_of(sheet), sheet.bound().cells, _copied_paths(sheet)
    is_charted = ", limits of " in values.get(f"{PROCESS}source", "")
    return [
        departure
        for path, departure in differences(sheet.form, revision.entries, values)
        if path not in copied
        and not (is_charted and path.startswith(PROCESS))
        and (departure.set_up or not _is_left_open(path, cells))
    ]


def _is_left_open(path: str, cells: Mapping[str, BoundCell]) -> bool:
    cell = cells.get(path)
    if cell is None or not isinstance(cell.member, Cell):
        return True
    return cell.member.repeats or cell.text == cell.member.default or path == "uncertainty.rounding"
