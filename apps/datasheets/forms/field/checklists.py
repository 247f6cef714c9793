"""A checklist and its notes as blocks of a sheet."""

from collections.abc import Mapping

from apps.calculations.procedures.field.checklist import ANSWERS, Checklist

from ...layout import Cell, Fields, Repeat

REMARKS = Cell("remarks", "Remarks", kind="long_text")


def cells(checklist: Checklist, heading: str, hints: Mapping[str, str] | None = None) -> list[Cell]:
    choices = tuple(ANSWERS.items())
    return [
        Cell(key, words, kind="choice", choices=choices, hint=(hints or {}).get(key, ""))
        for key, words in checklist.sections[heading].items()
    ]


def section(checklist: Checklist, heading: str, hints: Mapping[str, str] | None = None) -> Fields:
    return Fields(heading, cells(checklist, heading, hints), key="checklist")


def sections(checklist: Checklist, hints: Mapping[str, str] | None = None) -> list[Fields]:
    return [section(checklist, heading, hints) for heading in checklist.sections]


def notes(checklist: Checklist) -> Repeat:
    members = [
        Cell("item", "About", kind="choice", choices=tuple(checklist.items.items())),
        Cell("text", "What was found", kind="long_text"),
    ]
    note = "Each item that fails needs a note. Notes are printed on the report."
    return Repeat("Notes on the checklist", "notes", [Fields("", members)], row="note", note=note)
