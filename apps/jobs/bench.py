"""The bench table: a job's drafts as rows, made from their forms' declared layout."""

import datetime
import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import Any, cast

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Person
from apps.calculations.errors import place_of
from apps.calculations.values.numerals import DecimalMark, UnreadableError
from apps.datasheets.binding import ROWS, SET_UP, BoundCell, BoundSheet
from apps.datasheets.evaluation import Evaluation
from apps.datasheets.models import DataSheet
from apps.datasheets.starting import Offer, offers_for, start_once
from apps.instruments.models import Item, Job
from apps.setups.values import with_one_meaning

from .progress import Line, lines_of

# A sheet with more readings than this is quicker on its own page.
MOST_COLUMNS = 40
_ROOM = "air."


def is_of_the_day(cell: BoundCell) -> bool:
    return cell.path == "_date" or cell.path.startswith(_ROOM)


def _open_cells(bound: BoundSheet) -> Iterator[BoundCell]:
    """Those that the paper form shows without unfolding anything, and no certificate fills."""
    for top in bound.blocks:
        folded = {c.path for b in top.all_blocks() if b.block.folded for c in b.all_cells()}
        cells = list(top.all_cells())
        filled = {c.target(key) for c in cells if c.kind == "pick" for key in c.member.fills}
        for cell in cells:
            if not (cell.is_rare or cell.path in folded or cell.path in filled):
                yield cell


def _is_a_column(cell: BoundCell) -> bool:
    if getattr(cell.member, "repeats", False):  # a mark or a standard, unless there is but one
        return not (cell.member.choices_from and len(cell.choices) < 2)
    return not (cell.is_from_records or is_of_the_day(cell))


def equipment_of(bound: BoundSheet) -> list[BoundCell]:
    """What the rows of one table share. A list of standards gets a spare row."""
    longer = {
        ROWS + path: str(len(block.rows) + 1)
        for path, block in bound.lists.items()
        if block.grows and not block.holds_readings and block.rows and block.rows[-1].is_used
    }
    spacious = BoundSheet(bound.form, {**bound.entries, **longer}, bound.item_kind)
    delivers = bound.entries.get("instrument.basis") != "contain"
    return [
        cell
        for cell in _open_cells(spacious)
        if cell.is_of_set_up
        and not getattr(cell.member, "repeats", False)
        and (cell.text or delivers or not getattr(cell.member, "timer", False))
    ]


@dataclass
class Row:
    sheet: DataSheet
    evaluation: Evaluation

    @cached_property
    def cells(self) -> list[BoundCell]:
        return list(filter(_is_a_column, _open_cells(self.evaluation.bound)))

    @property
    def shape(self) -> str:
        """It changes when the row needs other columns, as after a change of unit."""
        columns = [(cell.path, cell.unit, list(cell.choices)) for cell in self.cells]
        return hashlib.sha256(repr(columns).encode()).hexdigest()[:12]

    @property
    def is_begun(self) -> bool:
        return any(cell.is_reading for cell in self.cells)

    @property
    def is_finished(self) -> bool:
        errors = (found for found in self.evaluation.findings if found["severity"] == "error")
        return not (self.evaluation.problems or any(errors))

    @cached_property
    def day(self) -> dict[str, str]:
        """The date and the room, in words that mean the same on any sheet."""
        day = {}
        for cell in filter(is_of_the_day, self.evaluation.bound.cells.values()):
            day[cell.path] = cell.text
            with suppress(UnreadableError):
                day[cell.path] = with_one_meaning(cell, cast(DecimalMark, self.sheet.decimal_mark))
        return day

    @property
    def entries(self) -> dict[str, str]:
        """Without what certificates gave: the server fills that in at each save."""
        copied = {path for use in self.evaluation.uses for path in use.paths}
        return {k: v for k, v in self.evaluation.bound.tidy_entries().items() if k not in copied}

    @property
    def day_units(self) -> dict[str, str]:
        return {c.path: c.unit for c in self.evaluation.bound.cells.values() if is_of_the_day(c)}

    def has_the_day_of(self, other: "Row") -> bool:
        return all(text == other.day.get(path, "") for path, text in self.day.items())


@dataclass
class Table:
    rows: list[Row] = field(default_factory=list)

    @property
    def first(self) -> Row:
        return self.rows[0]

    @cached_property
    def equipment(self) -> list[BoundCell]:
        return equipment_of(self.first.evaluation.bound)

    @property
    def lacks_equipment(self) -> bool:
        in_use = self.first.evaluation.bound.cells
        return any(
            not cell.text and cell.path in in_use
            for cell in self.equipment
            if getattr(cell.member, "expected", False) or getattr(cell.member, "timer", False)
        )

    @property
    def spans(self) -> list[tuple[str, int]]:
        """The heads above the columns' own, such as "Run 1"."""
        by_row = groupby(self.first.cells, lambda cell: cell.row)
        return [(place_of(row), len(list(cells))) for row, cells in by_row]


def tables_of(rows: Sequence[Row]) -> list[Table]:
    """Rows share a table if they have one size, set-up, equipment and list of readings."""
    tables: dict[Any, Table] = {}
    for row in rows:
        sheet = row.sheet
        shared = tuple(
            (cell.path, cell.text)
            for cell in _open_cells(row.evaluation.bound)
            if cell.text and cell.is_of_set_up and not getattr(cell.member, "repeats", False)
        )
        key = (
            sheet.procedure,
            sheet.item.description,
            sheet.entries.get(SET_UP),
            shared,
            row.shape,
        )
        tables.setdefault(key, Table()).rows.append(row)
    return list(tables.values())


def fits_a_table(row: Row) -> bool:
    return 0 < len(row.cells) <= MOST_COLUMNS and row.sheet.form.procedure.calibrates


def todays_row(rows: Sequence[Row], today: datetime.date) -> Row | None:
    """The row whose date and room the top of the page goes on with. Yesterday's never is."""
    touched = [row for row in rows if timezone.localdate(row.sheet.updated_at) == today]
    with_a_room = [row for row in touched if sum(map(bool, row.day.values())) > 1]
    candidates = with_a_room or [row for row in touched if row.is_begun]
    return max(candidates, key=lambda row: row.sheet.updated_at, default=None)


def not_begun(lines: Sequence[Line]) -> list[tuple[Item, Offer]]:
    """Each item that has no calibration yet, with the way in which it would be done."""
    items = [one.line.item for one in lines if not (one.is_begun or one.line.item.retired)]
    return [
        (item, offers[0]) for item, offers in zip(items, offers_for(items), strict=True) if offers
    ]


@transaction.atomic
def start_all(job: Job, person: Person) -> list[DataSheet]:
    """A draft for each item that has a set-up. For any other, a person chooses the procedure."""
    Job.objects.select_for_update(no_key=True).get(pk=job.pk)  # a second click finds them begun
    waiting = not_begun(lines_of([job])[job.pk])
    return [start_once(offer.choice, item, job, person) for item, offer in waiting if offer.set_up]
