"""The columns of a kind of import, and how a file's headings are matched to them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import lru_cache
from typing import Literal

from apps.calculations.values.units import find_unit

ColumnType = Literal["text", "long_text", "code", "choice", "quantity", "number", "date"]

CHOSEN, EXACT, REMEMBERED, USUAL, _LAST = 0, 1, 2, 3, 10**6  # ranks of a match

_UNIT_AT_THE_END = re.compile(r"(.+?)\s*(?:\((.+)\)|\[(.+)\]|,\s*(.+)|\s+in\s+(.+)|\s/\s*(.+))")
_SHORT_FOR = {"no": "number", "nr": "number", "num": "number", "cert": "certificate"}
_LOOSELY = {
    **dict.fromkeys(("of", "the", "on", "s"), ""),
    **dict.fromkeys(("cal", "calib", "calibrated"), "calibration"),
    **{"temp": "temperature", "ref": "reference", "dt": "date", "nom": "nominal", "ser": "serial"},
    **{"vol": "volume", "tol": "tolerance", "addr": "address", "cust": "customer"},
    **dict.fromkeys(("equip", "eqpt"), "equipment"),
    **dict.fromkeys(("coeff", "coef"), "coefficient"),
    **dict.fromkeys(("identification", "ident"), "id"),
}
_FOOTNOTE_MARK = re.compile(r"[¹²³⁴⁵⁶⁷⁸⁹*†:]+$")


@dataclass(frozen=True)
class Column:
    """A "code" is text that a spreadsheet may have taken for a number, such as a serial."""

    key: str
    heading: str
    type: ColumnType = "text"
    also: str = ""  # other headings, separated by |
    _: KW_ONLY
    perhaps: str = ""  # headings that count only where no column has one of those
    required: bool = False
    is_asked: bool = False  # where a row needs it and the file lacks it, one answer serves many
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


@lru_cache(maxsize=4096)
def plain(words: str) -> str:
    """Words without their case, punctuation or spacing, for comparison."""
    return "".join(_words(words))


def _words(text: str) -> list[str]:
    text = re.sub("(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text))
    text = re.sub(r"\bn[°o]\.?(?!\w)|#", " number ", text.casefold())
    return [_SHORT_FOR.get(word, word) for word in re.findall(r"[^\W_]+", text)]


def _loose(heading: str) -> str:
    """The same for “Date of calibration” and “cal_date”."""
    return " ".join(sorted(filter(None, (_LOOSELY.get(word, word) for word in _words(heading)))))


class _Spellings(dict[str, str]):
    labels: Sequence[tuple[str, str]]


def spellings(choices: Sequence[tuple[str, str]], **others: str) -> dict[str, str]:
    """For `Column.choices`, from a form's choices and from `stored="other|spellings"`."""
    pairs = [*choices, *((k, one) for k, some in others.items() for one in some.split("|"))]
    found = _Spellings({plain(spelling): key for key, words in pairs for spelling in (key, words)})
    found.labels = list(dict(choices).items())
    return found


class Headings:
    """`remembered` maps headings, made `plain`, to the keys that a laboratory gave them before."""

    def __init__(
        self, columns: Sequence[Column], remembered: Mapping[str, str] | None = None
    ) -> None:
        by_key = {column.key: column for column in columns}
        own = [(name, c) for c in columns for name in (c.heading, c.key)]
        usual = [(name, c) for c in columns for name in c.also.split("|")]
        possible = [(name, c) for c in columns for name in c.perhaps.split("|")]
        self._by_name: dict[str, tuple[Column | None, int]] = {}
        self._by_words: dict[str, tuple[Column | None, int]] = {}
        for place, (name, column) in enumerate([*own, *usual, *possible]):
            is_exact = place < len(own) and plain(name) == plain(column.heading)
            rank = EXACT if is_exact else USUAL if place < len(own) + len(usual) else USUAL + place
            if name:
                self._by_name.setdefault(plain(name), (column, rank))
                self._by_words.setdefault(_loose(name), (column, USUAL + place + 1))
        for name, key in (remembered or {}).items():
            self._by_name[name] = (by_key.get(key), REMEMBERED)
        self.ranked = lru_cache(maxsize=4096)(self._ranked)

    def match(self, heading: str) -> tuple[Column | None, str]:
        """The column, and the unit that a heading such as “Nominal (gal)” gives to bare numbers."""
        return self.ranked(heading)[:2]

    def _ranked(self, heading: str) -> tuple[Column | None, str, int]:
        """With a rank. Of two headings for one column, that with the lower rank is taken."""
        heading = " ".join(heading[:200].split())
        name, unit = split_unit(heading)
        if not unit:
            heading = _FOOTNOTE_MARK.sub("", heading)
            name, unit = split_unit(heading)
        column, rank = self._named(heading)
        if rank == REMEMBERED:
            return column, unit, rank
        if column:
            return column, "%" if heading.rstrip(")] ").endswith("%") else "", rank
        column, rank = self._named(name)
        return (column if column and column.type == "quantity" else None), unit, rank

    def _named(self, heading: str) -> tuple[Column | None, int]:
        run_together = re.sub("(no|nr|num)$", "number", plain(heading))
        return (
            self._by_name.get(plain(heading))
            or self._by_words.get(_loose(heading))
            or (self._by_name.get(run_together, (None,))[0], _LAST)
        )


def split_unit(heading: str) -> tuple[str, str]:
    parts = _UNIT_AT_THE_END.fullmatch(heading)
    if parts:
        name, spelling = parts[1], next(filter(None, parts.groups()[1:]))
    else:
        name, _, spelling = heading.replace("_", " ").rpartition(" ")
    unit = find_unit(spelling.strip())
    return (name, unit.symbol) if unit and name else (heading, "")
