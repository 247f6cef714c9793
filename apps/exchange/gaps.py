"""What rows need and a file does not say. It is asked once, for all the rows that are alike."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .columns import Column
from .question import Question


class Group(NamedTuple):
    """Rows that one answer serves."""

    name: str = ""
    words: str = ""
    usual: str = ""  # offered in the question, and never taken unasked
    offers: Sequence[tuple[str, str]] = ()  # values with their words
    only_offers: bool = False


@dataclass
class Gap:
    name: str  # the column's key, and after a colon the group's name
    column: Column
    group: Group
    first_row: int
    answer: str
    value: str = ""  # the answer, as read
    error: str = ""
    rows: int = 0

    @property
    def is_open(self) -> bool:
        return bool(self.error or not self.value)

    @property
    def label(self) -> str:
        return " ".join(filter(None, (self.column.heading, self.group.words)))

    @property
    def choices(self) -> Sequence[tuple[str, str]]:
        """Nothing, where any text may be typed."""
        if self.group.only_offers:
            return self.group.offers
        return getattr(self.column.choices, "labels", ())


class OpenGaps(Question):
    """`answers` maps each NAME=VALUE to the words of its question."""

    def __init__(self, gaps: Sequence[Gap]) -> None:
        answers = {
            f"{gap.name}={gap.group.usual or '…'}": f"{gap.label}. {gap.error}".strip()
            for gap in gaps
        }
        super().__init__("The file does not say all that its rows need.", "default", answers)


@dataclass
class Gaps:
    """An answer under a column's key alone serves all its groups."""

    answers: Mapping[str, str] = field(default_factory=dict)
    read: Callable[[str, Column], str] = lambda text, column: text
    met: dict[str, Gap] = field(default_factory=dict)
    in_this_row: dict[str, Gap] = field(default_factory=dict)

    def ask(self, column: Column, group: Group, row_number: int, *, alone: bool = False) -> str:
        """The answer, or "" while there is none. `alone` takes only the group's own."""
        name = f"{column.key}:{group.name}" if group.name else column.key
        if (gap := self.met.get(name)) is None:
            answer = self.answers.get(name) or ("" if alone else self.answers.get(column.key, ""))
            gap = self.met[name] = Gap(name, column, group, row_number, answer)
            try:
                gap.value = self.read(answer, column)
            except ValueError as error:
                gap.error = str(error)
        gap.rows += self.in_this_row.get(column.key) is not gap
        self.in_this_row[column.key] = gap
        return gap.value

    @property
    def open(self) -> list[Gap]:
        return [gap for gap in self.met.values() if gap.is_open]
