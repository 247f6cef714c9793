"""The columns of a kind of import, and how a file's headings are matched to them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Literal

from apps.calculations.values.units import find_unit

ColumnType = Literal["text", "long_text", "code", "choice", "quantity", "number", "date"]

_UNIT_AT_THE_END = re.compile(r"(.+?)\s*(?:\((.+)\)|\[(.+)\]|,\s*(.+)|\s+in\s+(.+)|\s/\s*(.+))")
_SHORT_FOR = {"no": "number", "nr": "number", "num": "number", "cert": "certificate"}


@dataclass(frozen=True)
class Column:
    """A "code" is text that a spreadsheet may have taken for a number, such as a serial."""

    key: str
    heading: str
    type: ColumnType = "text"
    also: str = ""  # other headings, separated by |
    _: KW_ONLY
    required: bool = False
    blank_means: str = ""  # the file then needs the column, to show that the blank is meant
    choices: Mapping[str, str] = field(default_factory=dict)  # from each spelling to what is stored
    takes_row_unit: bool = False  # a bare number is in the unit of the column "unit"
    hint: str = ""

    @property
    def holds(self) -> str:
        if self.type == "choice":
            return f"One of: {', '.join(dict.fromkeys(self.choices.values()))}."
        words = {"quantity": "A number with its unit.", "number": "A number.", "date": "A date."}
        return words.get(self.type, "Text.")


def unit_column(of: str) -> Column:
    return Column("unit", "Unit", also="Units|UOM", hint=f"Of {of}, where that is a bare number.")


def plain(words: str) -> str:
    """Words without their case, punctuation or spacing, for comparison."""
    text = unicodedata.normalize("NFKC", words).casefold().replace("#", " number")
    return "".join(_SHORT_FOR.get(word, word) for word in re.findall(r"[^\W_]+", text))


def spellings(choices: Sequence[tuple[str, str]], **others: str) -> dict[str, str]:
    """For `Column.choices`, from a form's choices and from `stored="other|spellings"`."""
    pairs = [*choices, *((k, one) for k, some in others.items() for one in some.split("|"))]
    return {plain(spelling): key for key, words in pairs for spelling in (key, words)}


class Headings:
    def __init__(self, columns: Sequence[Column]) -> None:
        self._by_name = {plain(name): c for c in reversed(columns) for name in c.also.split("|")}
        self._by_name |= {plain(n): c for c in reversed(columns) for n in (c.key, c.heading)}
        self._by_name.pop("", None)

    def match(self, heading: str) -> tuple[Column | None, str]:
        """The column, and the unit that a heading such as “Nominal (gal)” gives to bare numbers."""
        heading = " ".join(heading[:200].split())
        if column := self._by_name.get(plain(heading)):
            return column, "%" if heading.rstrip(")] ").endswith("%") else ""
        name, unit = split_unit(heading)
        column = self._by_name.get(plain(name))
        return (column, unit) if column and column.type == "quantity" else (None, unit)


def split_unit(heading: str) -> tuple[str, str]:
    parts = _UNIT_AT_THE_END.fullmatch(heading)
    if parts:
        name, spelling = parts[1], next(filter(None, parts.groups()[1:]))
    else:
        name, _, spelling = heading.replace("_", " ").rpartition(" ")
    unit = find_unit(spelling.strip())
    return (name, unit.symbol) if unit and name else (heading, "")
