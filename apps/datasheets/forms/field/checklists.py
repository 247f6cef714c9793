"""A checklist and its notes as blocks of a sheet."""

from collections.abc import Mapping

from apps.calculations.procedures.field.checklist import ANSWERS, Checklist

from ...layout import Cell, Fields, Repeat

REMARKS = Cell("remarks", "Remarks", kind="long_text")


def section(checklist: Checklist, heading: str, hints: Mapping[str, str] | None = None) -> Fields:
    choices = tuple(ANSWERS.items())
    cells = [
        Cell(key, words, kind="choice", choices=choices, hint=(hints or {}).get(key, ""))
        for key, words in checklist.sections[heading].items()
    ]
    return Fields(heading, cells, key="checklist")


def sections(checklist: Checklist, hints: Mapping[str, str] | None = None) -> list[Fields]:
    return [section(checklist, heading, hints) for heading in checklist.sections]


def notes(checklist: Checklist) -> Repeat:
    cells = [
        Cell("item", "About", kind="choice", choices=tuple(checklist.items.items())),
        Cell("text", "What was found", kind="long_text"),
    ]
    note = "Each item that fails needs a note. Notes are printed on the report."
    return Repeat("Notes on the checklist", "notes", [Fields("", cells)], row="note", note=note)
