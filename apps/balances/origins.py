"""Where each mass on a sheet came from, and the findings that follow."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from django.db import connection

from apps.datasheets.binding import BoundSheet
from apps.datasheets.models import DataSheet
from apps.datasheets.record_checks import Checked, Finding, finding
from apps.reports.models import Correction
from apps.standards.models import Standard

from .models import Capture

Kind = Literal["captured", "taken again", "typed", "typed over", "cleared"]


class Taken(NamedTuple):
    path: str
    reading: str
    balance_id: int
    serial: str


class Origin(NamedTuple):
    path: str
    place: str
    text: str
    kind: Kind
    source: Taken | None  # the capture that the cell holds
    others: list[str]  # what else a balance sent to it


def taken_for(sheet: DataSheet) -> list[Taken]:
    """A corrected copy has the captures of the sheets that it was copied from too."""
    with connection.cursor() as cursor:  # at each save, where the ORM would cost ten times this
        cursor.execute(
            f"""WITH RECURSIVE line (id) AS (
                    SELECT %s::bigint UNION SELECT original_id
                    FROM {Correction._meta.db_table} JOIN line ON sheet_id = line.id)
                SELECT path, reading, balance_id, serial FROM {Capture._meta.db_table}
                WHERE sheet_id = ANY (ARRAY(SELECT id FROM line)) ORDER BY taken_at, id""",
            [sheet.pk],
        )
        return [Taken(*row) for row in cursor.fetchall()]


def origins(bound: BoundSheet, taken: Sequence[Taken]) -> Iterator[Origin]:
    by_path = defaultdict(list)
    for one in taken:
        by_path[one.path].append(one)
    for path, cell in bound.cells.items():
        if sent := by_path.get(path):
            source = next((one for one in reversed(sent) if one.reading == cell.text), None)
            others = [one.reading for one in sent if one is not source]
            kind: Kind = "typed over" if cell.text else "cleared"
            kind = ("taken again" if others else "captured") if source else kind
            yield Origin(path, cell.place, cell.text, kind, source, others)
        elif cell.text and cell.is_weighed:
            yield Origin(path, cell.place, cell.text, "typed", None, [])


def is_same_serial(one: str, other: str) -> bool:
    """
    >>> is_same_serial("0012345678", "12 345 678"), is_same_serial("SN-B02", "b02")
    (True, True)
    >>> is_same_serial("B021", "B0210")
    False
    """

    def plain(serial: str) -> str:
        bare = re.sub(r"^S/?N[-:. ]+", "", serial.strip().upper())
        return re.sub(r"[^0-9A-Z]", "", bare).lstrip("0")

    return plain(one) == plain(other)


def captures_agree_with_the_sheet(checked: Checked) -> Iterator[Finding]:
    cells = checked.bound.cells
    balances = [use.standard for use in checked.uses if use.standard.kind == "balance"]
    if not balances and not any(cell.is_weighed for cell in cells.values()):
        return
    taken = [one for one in taken_for(checked.sheet) if one.path in cells]
    held = [one for one in taken if cells[one.path].text == one.reading]
    for balance_id, serial in dict.fromkeys((one.balance_id, one.serial) for one in held):
        if cause := _other_balance(balance_id, serial, balances):
            yield finding("other-balance", "warning", "", cause)
    kept = {one.path for one in held}
    changed = {one.path: one for one in taken if one.path not in kept and cells[one.path].text}
    for path, one in changed.items():
        typed = f"the balance sent {one.reading}, and {cells[path].text} is typed over it."
        yield finding("reading-typed-over", "warning", path, f"{cells[path].place}: {typed}")


def _other_balance(balance_id: int, serial: str, named: Sequence[Standard]) -> str:
    """The serial number that a balance gave counts for more than the record it was connected as."""
    with_serials = [balance for balance in named if balance.serial and serial]
    if any(is_same_serial(serial, balance.serial) for balance in with_serials):
        return ""
    if with_serials:
        return (
            f"Readings came from a balance with the serial number {serial}, and the sheet names "
            f"{with_serials[0].code}, whose number is {with_serials[0].serial}. Choose the balance "
            "that was used."
        )
    if named and balance_id not in [balance.pk for balance in named]:
        return f"Readings came from another balance than {named[0].code}, which the sheet names."
    return ""
