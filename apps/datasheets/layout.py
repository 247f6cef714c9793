"""The words in which a paper sheet is described. A form module uses nothing else.

Each cell's path is its key in the sheet file. A key that begins with `_` stays out of the sheet.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cache
from typing import Any, Literal, TypeAlias

from apps.calculations.procedure import Procedure, all_procedures
from apps.records.discovery import declared_in

from . import forms

CellKind = Literal[
    "quantity", "number", "text", "long_text", "choice", "flag", "date", "time", "json"
]


@dataclass(frozen=True)
class UnitChoice:
    """A unit that the technician picks once for the sheet. Bare numbers in its cells take it."""

    name: str
    label: str
    options: tuple[str, ...]
    follows_item: bool = False  # start with the unit of the item's nominal value

    @property
    def path(self) -> str:
        return f"_unit.{self.name}"


@dataclass(frozen=True)
class Cell:
    """One entry. A quantity without a `unit` has to be typed with one."""

    key: str
    label: str
    unit: str | UnitChoice = ""
    _: KW_ONLY
    kind: CellKind = "quantity"
    symbol: str = ""
    hint: str = ""
    choices: tuple[tuple[str, str], ...] = ()
    choices_from: str = ""  # "standards.id": the choices are that key's entries in that list
    default: str = ""  # never for a reading
    # "allowed": readings separated by ";" become a list. "always": one reading does too.
    many: Literal["", "allowed", "always"] = ""
    repeats: bool = False  # a new row starts with the entry of the row above
    from_item: str = ""  # the field of the item that a new sheet copies
    setup: bool = False  # it says how the laboratory works, and so a set-up keeps it
    redraws: bool = False  # its entry changes which cells the sheet has
    timer: bool = False  # a duration that the sheet's stopwatch can record
    only_for: tuple[str, ...] = ()  # kinds of item; for others it shows only if it has an entry
    # Whether the sheet's other entries call for it. With an entry of its own it always shows.
    only_if: Callable[[Mapping[str, str]], bool] | None = None
    rare: bool = False  # folded away until it is asked for or has an entry; not in a Grid


@dataclass(frozen=True)
class Pick:
    """A choice among the laboratory's standards, which fills cells from the certificate.

    `fills` maps a cell's key to a key of `Certificate.sheet_values()`. A cell's key is relative
    to the pick's row, or to the whole sheet if it begins with "/".
    """

    key: str
    label: str
    kinds: tuple[str, ...]
    fills: Mapping[str, str] = field(default_factory=dict)
    expected: bool = True  # doing without one is a warning; in a row, only if the row is used


@dataclass(frozen=True)
class Computed:
    """A value of the outcome, shown in the sheet. `{0}` is the index of the outermost row."""

    path: str
    label: str
    symbol: str = ""


Member: TypeAlias = Cell | Pick | Computed


@dataclass(frozen=True)
class Fields:
    """Labelled entries, one under the other. `ruled` gives the paper's numbered table."""

    title: str
    members: Sequence[Member | UnitChoice]
    _: KW_ONLY
    key: str = ""
    note: str = ""
    ruled: bool = False
    half: bool = False  # half the sheet's width, beside its neighbour
    folded: bool = False  # closed until it is opened or has an entry


@dataclass(frozen=True)
class Grid:
    """A list as a table. Rows are numbered, or are the fixed `row_names`."""

    title: str
    key: str
    members: Sequence[Member]
    _: KW_ONLY
    row: str = "row"
    rows: int = 1
    row_names: tuple[str, ...] = ()
    # Members after `members` that depend on the sheet's entries, such as a count of readings.
    more: Callable[[Mapping[str, str]], Sequence[Member]] | None = None
    # Its finished rows give a provisional result. Any other list means nothing until it is whole.
    readings: bool = False
    note: str = ""
    transposed: bool = False  # each row of the list stands as a column, and Tab goes down it
    half: bool = False
    folded: bool = False


@dataclass(frozen=True)
class Group:
    """Blocks under one key, such as one weighing of a run."""

    title: str
    key: str
    blocks: Sequence["Block"]
    _: KW_ONLY
    note: str = ""
    half: bool = False
    folded: bool = False


@dataclass(frozen=True)
class Repeat:
    """A list whose rows are blocks of their own, such as runs."""

    title: str
    key: str
    blocks: Sequence["Block"]
    _: KW_ONLY
    row: str = "run"
    rows: int = 1
    note: str = ""
    readings: bool = False  # as in a Grid
    side_by_side: bool = False
    half: bool = False
    folded: bool = False


Block: TypeAlias = Fields | Grid | Group | Repeat


@dataclass(frozen=True)
class SheetForm:
    procedure_name: str
    item_kinds: tuple[str, ...]
    blocks: Sequence[Block]
    _: KW_ONLY
    # The steps at the bench, by "kind/basis", then by "kind", then under "".
    guides: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # Rewrites a sheet file into the equivalent shape that this form shows.
    reshape: Callable[[dict[str, Any]], dict[str, Any]] = dict
    # It goes with a calibration of the item's volume, and does not stand for one.
    is_an_addition: bool = False

    @property
    def procedure(self) -> Procedure:
        return all_procedures()[self.procedure_name]

    def guide_for(self, kind: str, basis: str) -> Sequence[str]:
        return next((self.guides[k] for k in (f"{kind}/{basis}", kind, "") if k in self.guides), ())


@cache
def sheet_forms() -> dict[str, SheetForm]:
    return {form.procedure_name: form for form in declared_in(forms, "FORMS")}
