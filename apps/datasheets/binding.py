"""A form with a draft's entries in it: what the page shows, and what the sheet is made from.

Entries are flat, from a path such as `runs.0.empty` to the text as typed. Besides the sheet's
own paths there are `_rows.<list>`, `_unit.<name>`, `_pick.<slot>`, `_extra.<path>` and `_setup`.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from apps.calculations.errors import place_of
from apps.calculations.sheets.fields import MAX_ROWS
from apps.calculations.values.units import UNITS, Dimension

from .layout import Block, Cell, Computed, Fields, Grid, Group, Pick, Repeat, SheetForm, UnitChoice

ROWS, PICK, EXTRA = "_rows.", "_pick.", "_extra."
_OF_A_SET_UP = ("uncertainty.", "formulas.", "decision_rule", "report_units", "method_name")
SET_UP = "_setup"  # which set-up the sheet copied. It has no cell.
_OF_A_CERTIFICATE = ("nominal", "correction", "uncertainty", "resolution", "mass")


def joined(prefix: str, key: str) -> str:
    return f"{prefix}.{key}" if prefix and key else prefix or key


@dataclass
class BoundCell:
    """One place on the page. `kind` is a cell's, or "pick", "unit" or "computed"."""

    member: Any
    kind: str
    path: str
    text: str = ""
    unit: str = ""
    row: str = ""  # the path of the innermost row of a list, if it is in one
    base: str = ""  # what its key is relative to
    choices: Sequence[Any] = ()
    locked: bool = False

    @property
    def is_reading(self) -> bool:
        """Whether its text shows that somebody has begun to use the row."""
        if isinstance(self.member, Cell):
            return bool(self.text) and not self.member.repeats and self.text != self.member.default
        return bool(self.text)

    @property
    def is_weighed(self) -> bool:
        """Whether a balance could give it: a mass that is read, and comes from no certificate."""
        unit = UNITS.get(self.unit)
        key = self.path.rpartition(".")[2]
        return (
            unit is not None
            and unit.dimension is Dimension.MASS
            and not (self.locked or self.member.from_item or self.member.setup)
            and not self.path.startswith(("uncertainty.", "scale_fit.", "instrument."))
            and not key.endswith(_OF_A_CERTIFICATE)
        )

    @property
    def is_of_set_up(self) -> bool:
        """Whether it says how the laboratory works, and nothing of one item or one test."""
        if self.kind == "unit":
            return not self.member.follows_item
        if isinstance(self.member, Cell) and not self.member.from_item:
            return self.member.setup or self.member.repeats or self.path.startswith(_OF_A_SET_UP)
        return self.kind == "pick"

    @property
    def is_from_records(self) -> bool:
        """Whether the item, a certificate, a set-up or the calendar gives it, and not the bench."""
        return (
            self.locked
            or self.kind in ("unit", "computed")
            or self.is_of_set_up
            or bool(self.member.from_item)
            or self.path in ("_date", "elevation")
        )

    @property
    def is_rare(self) -> bool:
        return bool(getattr(self.member, "rare", False))

    def target(self, key: str) -> str:
        """The path of a cell that this pick fills."""
        return key[1:] if key.startswith("/") else joined(self.base, key)

    @property
    def has_own_unit(self) -> bool:
        return bool(self.text) and not self.text[-1].isdecimal()

    @property
    def place(self) -> str:
        label = self.member.label
        return f"{place_of(self.row)}: {label}" if self.row else label


@dataclass
class BoundRow:
    title: str
    path: str
    cells: list[BoundCell] = field(default_factory=list)
    blocks: list["BoundBlock"] = field(default_factory=list)

    def all_cells(self) -> Iterator[BoundCell]:
        yield from self.cells
        for block in self.blocks:
            yield from block.all_cells()

    @property
    def is_used(self) -> bool:
        return any(cell.is_reading for cell in self.all_cells())

    @property
    def usual_cells(self) -> list[BoundCell]:
        return [cell for cell in self.cells if not cell.is_rare]

    @property
    def rare_cells(self) -> list[BoundCell]:
        return [cell for cell in self.cells if cell.is_rare]

    @property
    def uses_rare_cells(self) -> bool:
        return any(cell.text for cell in self.rare_cells)


@dataclass
class BoundBlock:
    block: Block
    path: str
    rows: list[BoundRow]

    @property
    def is_list(self) -> bool:
        return isinstance(self.block, Grid | Repeat)

    @property
    def holds_readings(self) -> bool:
        return isinstance(self.block, Grid | Repeat) and self.block.readings

    @property
    def grows(self) -> bool:
        return self.is_list and not getattr(self.block, "row_names", ())

    @property
    def is_used(self) -> bool:
        return any(row.is_used for row in self.rows)

    @property
    def is_from_records(self) -> bool:
        """Whether nothing in it is typed at the bench, once its standards are picked."""
        cells = list(self.all_cells())
        picks = (cell for cell in cells if cell.kind == "pick")
        filled = {pick.target(key) for pick in picks for key in pick.member.fills}
        return not self.holds_readings and all(
            cell.is_rare or cell.is_from_records or cell.path in filled for cell in cells
        )

    @property
    def across(self) -> list[tuple[BoundCell, ...]]:
        return list(zip(*(row.cells for row in self.rows), strict=True))

    @property
    def template(self) -> str:
        name = "columns" if getattr(self.block, "transposed", False) else type(self.block).__name__
        return f"datasheets/blocks/{name.lower()}.html"

    def all_cells(self) -> Iterator[BoundCell]:
        for row in self.rows:
            yield from row.all_cells()

    def all_blocks(self) -> Iterator["BoundBlock"]:
        yield self
        for row in self.rows:
            for block in row.blocks:
                yield from block.all_blocks()


def _in_any_row(path: str) -> str:
    return ".".join(part for part in path.split(".") if not part.isdecimal())


class BoundSheet:
    def __init__(self, form: SheetForm, entries: Mapping[str, str], item_kind: str = "") -> None:
        self.form = form
        self.entries = entries
        self.item_kind = item_kind
        self._lengths = _list_lengths(entries)
        blocks = [*form.blocks, *_extra_block(entries)]
        self.blocks = [self._bind(block, "", "", ()) for block in blocks]
        self.cells = {cell.path: cell for block in self.blocks for cell in block.all_cells()}
        self.lists = {b.path: b for top in self.blocks for b in top.all_blocks() if b.is_list}

    def of_kind(self, *kinds: str) -> list[BoundCell]:
        return [cell for cell in self.cells.values() if cell.kind in kinds]

    def tidy_entries(self) -> dict[str, str]:
        """The entries to store: no blanks, and nothing that the form has no place for."""
        typed = {path: cell.text for path, cell in self.cells.items() if cell.text}
        return typed | self.hidden_entries()

    def hidden_entries(self) -> dict[str, str]:
        """Those that have no cell."""
        return self.row_counts() | (
            {SET_UP: self.entries[SET_UP]} if self.entries.get(SET_UP) else {}
        )

    def row_counts(self) -> dict[str, str]:
        return {ROWS + path: str(len(b.rows)) for path, b in self.lists.items() if b.grows}

    def _bind(self, block: Block, prefix: str, row: str, indices: tuple[int, ...]) -> BoundBlock:
        path = joined(prefix, block.key)
        if isinstance(block, Fields | Group):
            return BoundBlock(block, path, [self._row(block, "", path, row, indices)])
        if isinstance(block, Grid) and block.more:
            block = replace(block, members=[*block.members, *block.more(self.entries)], more=None)
        names = getattr(block, "row_names", ())
        stated = self.entries.get(ROWS + path, "")
        wanted = len(names) or (
            int(stated) if stated.isdecimal() and len(stated) < 6 else block.rows
        )
        rows = []
        for index in range(min(max(wanted, self._lengths.get(path, 0)), MAX_ROWS)):
            title = names[index] if index < len(names) else f"{block.row.capitalize()} {index + 1}"
            row_path = f"{path}.{index}"
            rows.append(self._row(block, title, row_path, row_path, (*indices, index)))
        return BoundBlock(block, path, rows)

    def _row(
        self, block: Block, title: str, path: str, row: str, indices: tuple[int, ...]
    ) -> BoundRow:
        if isinstance(block, Group | Repeat):
            return BoundRow(
                title, path, blocks=[self._bind(b, path, row, indices) for b in block.blocks]
            )
        cells = [self._cell(m, path, row, indices) for m in block.members if self._shows(m, path)]
        return BoundRow(title, path, cells)

    def _shows(self, member: object, base: str) -> bool:
        if not (
            isinstance(member, Cell) and self.item_kind and (member.only_for or member.only_if)
        ):
            return True
        is_wanted = (not member.only_for or self.item_kind in member.only_for) and (
            member.only_if is None or member.only_if(self.entries)
        )
        return is_wanted or _in_any_row(joined(base, member.key)) in self._in_use

    @cached_property
    def _in_use(self) -> set[str]:
        return {_in_any_row(path) for path, text in self.entries.items() if text}

    def _cell(
        self,
        member: Cell | Pick | Computed | UnitChoice,
        base: str,
        row: str,
        indices: tuple[int, ...],
    ) -> BoundCell:
        if isinstance(member, Computed):
            return BoundCell(member, "computed", "=" + member.path.format(*indices), row=row)
        if isinstance(member, UnitChoice):
            options = [(unit, unit) for unit in member.options]
            return BoundCell(member, "unit", member.path, self._unit(member), choices=options)
        if isinstance(member, Pick):
            path = PICK + joined(base, member.key)
            return BoundCell(member, "pick", path, self.entries.get(path, ""), row=row, base=base)
        path = joined(base, member.key)
        text, choices = self.entries.get(path, ""), member.choices
        if member.choices_from:
            choices = self._entered(member.choices_from)
        if member.kind == "choice" and text and text not in dict(choices):
            choices = (*choices, (text, text))
        return BoundCell(
            member, member.kind, path, text, self._unit(member.unit), row, base, choices
        )

    def _entered(self, source: str) -> tuple[tuple[str, str], ...]:
        rows, _, key = source.rpartition(".")
        texts = (self.entries.get(f"{rows}.{i}.{key}") for i in range(self._lengths.get(rows, 0)))
        return tuple((text, text) for text in dict.fromkeys(texts) if text)

    def _unit(self, unit: str | UnitChoice) -> str:
        if isinstance(unit, str):
            return unit
        chosen = self.entries.get(unit.path, "")
        return chosen if chosen in unit.options else unit.options[0]


def _list_lengths(entries: Mapping[str, str]) -> dict[str, int]:
    """How many rows each list needs in order to show every entry."""
    lengths: dict[str, int] = {}
    for path, text in entries.items():
        keys = path.removeprefix(PICK).split(".") if text else []
        for position, key in enumerate(keys):
            if key.isdecimal() and len(key) < 6:
                prefix = ".".join(keys[:position])
                lengths[prefix] = max(lengths.get(prefix, 0), int(key) + 1)
    return lengths


def _extra_block(entries: Mapping[str, str]) -> list[Fields]:
    """What a sheet file holds beyond the form is shown too. Nothing hidden moves a result."""
    paths = sorted(path for path, text in entries.items() if path.startswith(EXTRA) and text)
    cells = [Cell(path, place_of(path.removeprefix(EXTRA)), kind="json") for path in paths]
    return [Fields("Other values from the sheet file", cells)] if cells else []
