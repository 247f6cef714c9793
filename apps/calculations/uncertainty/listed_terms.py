"""The terms that a procedure's source lists for its budget, and which of them a sheet lacks."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..errors import Problem
from ..sheets.sheet import Uncertainty


class ListedTerm(NamedTuple):
    """It is lacking once `work.term` is asked, without a size, for `label` or “`label`, …”."""

    key: str  # as `uncertainty.negligible` names it, so it never changes
    label: str
    field: str  # where a sheet gives it
    advice: str = ""  # how to give it, where its cell does not say
    # A regular expression for the name of an `other` term that stands for it. If blank, its label.
    words: str = ""

    def is_among(self, names: Iterable[str]) -> bool:
        pattern = self.words or re.escape(self.label)
        return any(re.search(pattern, name, re.IGNORECASE) for name in names)


class Completeness(NamedTuple):
    lacking: list[ListedTerm]
    negligible: list[tuple[ListedTerm, str]]  # with the reason
    left_out: list[str]  # the names of all terms with no size that nothing accounts for
    problems: list[Problem]


def completeness(
    listed: Sequence[ListedTerm], without_size: Sequence[str], stated: Uncertainty
) -> Completeness:
    by_name = {name.casefold(): term for term in listed for name in (term.key, term.label)}
    reasons, problems = {}, []
    for index, row in enumerate(stated.negligible):
        if term := by_name.get(row.term.casefold()):
            reasons[term] = row.reason
        else:
            keys = ", ".join(term.key for term in listed) or "none"
            cause = f"“{row.term}” is not a term that this procedure lists. It lists: {keys}."
            problems.append(Problem(f"uncertainty.negligible.{index}.term", cause))
    others = [other.name for other in stated.other if other.u]
    labels = {name.partition(",")[0] for name in without_size}
    absent = [term for term in listed if term.label in labels and not term.is_among(others)]
    lacking = [term for term in absent if term not in reasons]
    settled = {term.label for term in listed if term not in lacking}
    return Completeness(
        lacking,
        [(term, reasons[term]) for term in absent if term in reasons],
        [name for name in without_size if name.partition(",")[0] not in settled],
        problems,
    )


def lacking_text(lacking: Sequence[ListedTerm]) -> str:
    """
    >>> lacking_text([ListedTerm("meniscus", "Meniscus", "", "enter the neck's diameter")])[:56]
    "The budget lacks: meniscus (enter the neck's diameter). "
    """
    names = "; ".join(
        term.label[0].lower() + term.label[1:] + (f" ({term.advice})" if term.advice else "")
        for term in lacking
    )
    them = "it" if len(lacking) == 1 else "each"
    return (
        f"The budget lacks: {names}. U is too small until you enter {them}, or declare it "
        "negligible with a reason."
    )
