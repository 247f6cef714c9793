"""After the scale is adjusted, the transfer is made again (NBSIR 77-1214, 8.1.0, step 27)."""

from collections.abc import Iterator

from django.db import transaction

from apps.accounts.models import Laboratory, Person
from apps.datasheets.binding import BoundCell
from apps.datasheets.drafts import Save, locked, save_draft, start_sheet
from apps.datasheets.models import DataSheet, State
from apps.datasheets.record_checks import Checked, Finding, finding
from apps.records.access import refuse_if
from apps.setups.choosing import revision_of

from .plans import PROCEDURE

_OF_ONE_TEST = ("_date", "_stage", "_seal_", "_extra.", "remarks", "water_density")
_SEALS = {"as-found": ("_seal_found", "old"), "as-left": ("_seal_left", "new")}


def reason_against_retest(sheet: DataSheet) -> str | None:
    stage = sheet.entries.get("_stage", "")
    if sheet.procedure != PROCEDURE or sheet.state == State.DISCARDED:
        return f"{sheet} is not a transfer that can be repeated."
    if stage == "as-left":
        return f"{sheet} is the test as left. After a further adjustment, retest the one as found."
    if not sheet.is_draft and stage != "as-found":
        return f"{sheet} has been {sheet.state} without the stage “As found”."
    return None


@transaction.atomic
def start_retest(sheet: DataSheet, old_seal: str, new_seal: str, person: Person) -> DataSheet:
    """Mark `sheet` as found, and start its twin as left: the same set-up, and no reading."""
    sheet = locked(sheet)
    refuse_if(reason_against_retest(sheet))
    if sheet.is_draft:
        marked = sheet.entries | {"_stage": "as-found", "_seal_found": old_seal}
        sheet = save_draft(sheet, person, Save(marked, sheet.version))
    bound = sheet.bound()
    copied = {path for use in sheet.standard_uses.all() for path in use.paths}
    revision = revision_of(sheet)
    prescribed = revision.entries if revision else {}  # such as its drain time
    entries = bound.hidden_entries() | {
        path: cell.text
        for path, cell in bound.cells.items()
        if (_is_set_up(cell) or path in prescribed) and path not in copied
    }
    today = Laboratory.current().today().isoformat()
    entries |= {"_date": today, "_stage": "as-left", "_seal_left": new_seal}
    return start_sheet(PROCEDURE, sheet.item, sheet.job, person, entries)


def _is_set_up(cell: BoundCell) -> bool:
    if cell.path.startswith("runs."):
        return bool(getattr(cell.member, "repeats", False))
    return not (cell.path.startswith(_OF_ONE_TEST) or getattr(cell.member, "timer", False))


def seals_are_recorded(checked: Checked) -> Iterator[Finding]:
    """The report of an adjusted neck scale names the seal that came off and the one put on."""
    entries = checked.sheet.entries
    if checked.sheet.item.division and (stage := entries.get("_stage", "")) in _SEALS:
        path, which = _SEALS[stage]
        if not entries.get(path):
            message = f"Seal: enter the number of the {which} seal, or say why there is none."
            yield finding("no-seal-number", "warning", path, message)
