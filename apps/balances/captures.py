"""Keeping what a balance sent, and following it as the sheet changes.

A cell counts as captured while it holds exactly what a balance sent to it. So it does not matter
whether the entry or its capture reaches the server first, or how much later the other does.
"""

import re
from collections.abc import Mapping, Sequence
from uuid import UUID

from django.db import transaction
from pydantic import AwareDatetime, BaseModel, Field

from apps.accounts.models import Person
from apps.calculations.errors import place_of
from apps.calculations.values.balance_lines import read_from_port
from apps.calculations.values.numerals import UnreadableError
from apps.datasheets.drafts import locked, works_at_the_bench
from apps.datasheets.models import DataSheet, State
from apps.records.access import Refused, refuse_if
from apps.standards.models import Standard

from .models import Capture

MAX_ON_A_SHEET = 10_000
# As `read_from_port` writes one. Most of what people type has no unit, and needs no query.
_COULD_BE_CAPTURED = re.compile(r"-?[0-9.]+ [a-zµ]+")
_NO_NUL = r"^[^\x00]*$"


class Sent(BaseModel):
    key: UUID
    path: str = Field(pattern=r"^[\w.]{1,200}$")
    reading: str = Field(max_length=100)
    line: str = Field(max_length=200, pattern=_NO_NUL)
    balance: int = Field(gt=0, lt=2**63)
    serial: str = Field("", max_length=100, pattern=_NO_NUL)
    taken_at: AwareDatetime


@transaction.atomic
def keep(sheet_id: int, sent: Sequence[Sent], person: Person) -> list[str]:
    """Store those that are new. Returns the reason for each one that is not a balance's reading.

    A submitted sheet still takes them: its entries may have got through before the network failed.
    """
    sheet = locked(sheet_id)
    is_open = sheet.state in (State.DRAFT, State.SUBMITTED)
    refuse_if(works_at_the_bench(person), None if is_open else f"{sheet} has been {sheet.state}.")
    if sheet.captures.count() + len(sent) > MAX_ON_A_SHEET:
        raise Refused(f"A sheet may have at most {MAX_ON_A_SHEET:,} readings from a balance.")
    named = Standard.objects.filter(kind="balance", pk__in={one.balance for one in sent})
    balances, cells = set(named.values_list("pk", flat=True)), sheet.bound().cells
    faults = {one.key: fault for one in sent if (fault := _fault_of(one, balances))}
    captures = [
        Capture(
            sheet=sheet,
            person=person,
            place=cells[one.path].place if one.path in cells else place_of(one.path),
            balance_id=one.balance,
            **one.model_dump(exclude={"balance"}),
        )
        for one in sent
        if one.key not in faults
    ]
    Capture.objects.bulk_create(captures, ignore_conflicts=True)
    return list(faults.values())


def _fault_of(sent: Sent, balances: set[int]) -> str:
    try:
        if read_from_port(sent.line) != sent.reading:
            return f"The line “{sent.line}” does not give {sent.reading}."
    except UnreadableError as error:
        return str(error)
    return "" if sent.balance in balances else "Its balance is not on record."


def follow_save(sheet: DataSheet, before: Mapping[str, str], action: str, person: Person) -> None:
    verb, _, row = action.partition(":")
    if verb == "remove":
        _follow_removal(sheet, row)
        return
    for path, text in before.items():
        if sheet.entries.get(path) != text and _COULD_BE_CAPTURED.fullmatch(text):
            replaced = sheet.captures.filter(path=path, reading=text)
            replaced.update(replaced_by=sheet.entries.get(path, "nothing")[:100])


def _follow_removal(sheet: DataSheet, row: str) -> None:
    rows, _, removed = row.rpartition(".")
    for capture in sheet.captures.filter(path__startswith=f"{rows}."):
        index, dot, rest = capture.path.removeprefix(f"{rows}.").partition(".")
        if index == removed:
            capture.path, capture.replaced_by = "", "nothing: its row was removed"
        elif index.isdecimal() and int(index) > int(removed):
            capture.path = f"{rows}.{int(index) - 1}{dot}{rest}"
        else:
            continue
        capture.save(update_fields=["path", "replaced_by"])
