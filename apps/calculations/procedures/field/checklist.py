"""Checklists: what is asked, how a sheet answers it, and how the answers are reported."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from pydantic import create_model

from ...outcomes.outcome import Severity
from ...outcomes.worksheet import Worksheet
from ...sheets import fields as f
from ...sheets.sheet import Part

Answer = Literal["pass", "fail", "not-applicable"]
ANSWERS = {"pass": "Pass", "fail": "Fail", "not-applicable": "Not applicable"}


class Note(Part):
    item: f.Text | None = None
    text: f.Text


class Tally(NamedTuple):
    rows: list[dict[str, str]]
    failed: list[str]
    unanswered: list[str]


@dataclass(frozen=True)
class Checklist:
    """`sections` maps a heading to its items, each a key and a sentence that is true of a pass.

    Items are taken to apply to every measure or meter, but for those that `may_not_apply`.
    """

    name: str
    sections: Mapping[str, Mapping[str, str]]
    may_not_apply: Collection[str] = ()

    @property
    def items(self) -> dict[str, str]:
        return {key: words for items in self.sections.values() for key, words in items.items()}

    def model(self) -> Any:
        """The block of a sheet that holds the answers."""
        answers: dict[str, Any] = dict.fromkeys(self.items, (Answer | None, None))
        return create_model(self.name, __base__=Part, **answers)

    def tally(
        self,
        answers: Part,
        notes: Sequence[Note],
        work: Worksheet,
        *,
        optional: Collection[str] = (),
        incomplete: Severity = "warning",
    ) -> Tally:
        """Count the answers, with a finding for each failure and one for what is unanswered."""
        items, tally = self.items, Tally([], [], [])
        for index, note in enumerate(notes):
            if note.item and note.item not in items:
                work.problem(f"notes.{index}.item", "This is not an item of the checklist.")
        for key, words in items.items():
            answer = getattr(answers, key)
            said = " ".join(note.text for note in notes if note.item == key)
            if answer is None and key not in optional:
                tally.unanswered.append(key)
            if answer == "fail":
                tally.failed.append(key)
                work.finding("failed-item", "", f"Not met: “{words}”.", "note")
                if not said:
                    cause = "Add a note that says what was found."
                    work.finding("failure-without-note", f"checklist.{key}", cause, incomplete)
            if answer == "not-applicable" and not (
                said or key in optional or key in self.may_not_apply
            ):
                cause = (
                    "This applies as a rule. Answer it, or add a note that says why it does not."
                )
                work.finding("not-applicable-without-note", f"checklist.{key}", cause)
            if answer or said:
                row = {"item": words, "result": ANSWERS.get(answer, "Not answered").lower()}
                tally.rows.append(row | ({"note": said} if said else {}))
        tally.rows.extend({"item": "General", "note": n.text} for n in notes if not n.item)
        if tally.unanswered:
            count, first = len(tally.unanswered), items[tally.unanswered[0]]
            cause = (
                f"{count} {'item is' if count == 1 else 'items are'} unanswered, from “{first}”."
            )
            work.finding("checklist-incomplete", "checklist", cause, incomplete)
        return tally

    def summary(self, answers: Part) -> list[dict[str, str]]:
        """A row for each section that has an answer, as in “5 pass, 1 fail”."""
        rows = []
        for heading, items in self.sections.items():
            given = [getattr(answers, key) for key in items]
            counts = [f"{given.count(a)} {w.lower()}" for a, w in ANSWERS.items() if a in given]
            if counts:
                rows.append({"part": heading, "items": ", ".join(counts)})
        return rows


def exceptions(tally: Tally) -> list[dict[str, str]]:
    """The rows that a reader has to see: failures, and whatever carries a note."""
    return [row for row in tally.rows if row.get("result") == "fail" or "note" in row]
