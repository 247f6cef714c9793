"""The lines at the head of a report, which say what was tested and for which order."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from apps.calculations.outcomes.outcome import lookup
from apps.datasheets.layout import Cell
from apps.datasheets.models import DataSheet

from .models.settings import SUPPLIABLE

Fact = dict[str, Any]

# A sheet's conditions or its verdict give these. The head repeats them only to mark them.
_GIVEN_ELSEWHERE = {"expansion", "reference_temperature", "tolerance"}


def item_values(sheet: DataSheet) -> dict[str, str]:
    """The item's record, except where the sheet holds the value that the result rests on."""
    values = {name: getattr(sheet.item, name) for name in ("nominal", *SUPPLIABLE)}
    for cell in sheet.bound().cells.values():
        if isinstance(cell.member, Cell) and cell.member.from_item in values.keys() - {"material"}:
            values[cell.member.from_item] = ""
            with suppress(LookupError):
                values[cell.member.from_item] = str(lookup(sheet.document, cell.path))
    return values


def item_facts(values: dict[str, str], supplied: Sequence[str]) -> list[Fact]:
    return [
        _fact(label, values[name], supplied=name in supplied)
        for name, label in SUPPLIABLE.items()
        if values[name] and (name in supplied or name not in _GIVEN_ELSEWHERE)
    ]


def job_facts(content: dict[str, Any]) -> list[Fact]:
    job = content["job"] or {}
    dates = sorted({part["test_date"] for part in content["parts"]})
    facts = [
        _fact(
            "Purchase order", job.get("purchase_order"), supplied=bool(content["customer"]["id"])
        ),
        _fact("Test number", job.get("test_number")),
        _fact("Received", "" if content["site"] else job.get("received")),
        _fact("Condition" if content["site"] else "Condition on receipt", job.get("condition")),
        _fact("Date of test", " to ".join(dict.fromkeys((dates[0], dates[-1])))),
        _fact("Place of test", content["site"] or "The laboratory"),
        _fact("Next due, as agreed", content["due"]),
    ]
    return [fact for fact in facts if fact["text"]]


def seal_facts(parts: Sequence[dict[str, Any]]) -> list[Fact]:
    """The first seal found and the last one left."""
    found = [part["seal_found"] for part in parts if part["seal_found"]][:1]
    left = [part["seal_left"] for part in parts if part["seal_left"]][-1:]
    return [_fact("Seal, as found", s) for s in found] + [_fact("Seal, as left", s) for s in left]


def _fact(label: str, text: str | None, *, supplied: bool = False) -> Fact:
    return {"label": label, "text": text, "supplied": supplied}
