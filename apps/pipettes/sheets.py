"""What a pipette's sheet copies from the records, and whether it still agrees with them."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import product

from django.db import transaction

from apps.accounts.models import Person
from apps.calculations.procedures.pipette.equations import TEST_SHARES, volumes_to_test
from apps.calculations.procedures.pipette.piston import NAME
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_number, parse_quantity
from apps.calculations.values.rounding import shown
from apps.datasheets.binding import ROWS
from apps.datasheets.drafts import Save, locked, save_draft
from apps.datasheets.forms.pipette import SHARES
from apps.datasheets.models import DataSheet
from apps.datasheets.record_checks import Checked, Finding, finding, same_value
from apps.instruments.models import Item

from .limits import APPARATUS_OF, lines_for, piston_of
from .models import Piston

LIMITS = "instrument.limits."
UNCONFIRMED = "limits-unconfirmed"
_RANGE = ("instrument.fixed", "instrument.lowest_setting", "instrument.apparatus")


def limit_entries(piston: Piston, item: Item) -> dict[str, str]:
    lines = lines_for(piston.limits, item) if piston.limits else []
    if not (piston.limits and lines):
        return {}
    *lower, (_, systematic, random) = lines
    entries = {"systematic": systematic, "random": random, "source": piston.limits.citation}
    for index, line in enumerate(lower):
        keys = (f"at.{index}.{key}" for key in ("set_volume", "systematic", "random"))
        entries |= dict(zip(keys, line, strict=True))
    return {LIMITS + key: text for key, text in entries.items()}


def _shares(typed: str) -> list[float]:
    with suppress(UnreadableError):
        shares = [float(parse_number(one.strip(" %"), ",")) / 100 for one in typed.split(";")[:5]]
        if all(0 < share <= 1 for share in shares):
            return shares
    return list(TEST_SHARES)


def _series_entries(piston: Piston, item: Item, entries: Mapping[str, str]) -> dict[str, str]:
    """A row for each volume and channel. The dial is set once for all channels."""
    nominal, channels = parse_quantity(item.nominal), item.channels or 1
    lowest = nominal if piston.is_fixed else parse_quantity(piston.lowest_setting or "0")
    volumes = volumes_to_test(nominal, lowest, _shares(entries.get(SHARES, "")))
    rows = {f"{ROWS}series": str(len(volumes) * channels)}
    for index, (volume, channel) in enumerate(product(volumes, range(1, channels + 1))):
        rows[f"series.{index}.set_volume"] = shown(volume, nominal.unit)
        rows[f"series.{index}.channel"] = str(channel) if channels > 1 else ""
    return rows


def with_records(item: Item, entries: Mapping[str, str]) -> dict[str, str]:
    """`entries` with the item's range and limits. Until it has a reading, with new rows too."""
    piston = piston_of(item)
    limits = limit_entries(piston, item)
    is_begun = any(".readings." in path and text for path, text in entries.items())
    replaced = (LIMITS, ROWS + LIMITS, *_RANGE, *([] if is_begun else ["series."]))
    copied = {path: text for path, text in entries.items() if not path.startswith(replaced)}
    apparatus = piston.limits.apparatus if piston.limits and limits else APPARATUS_OF[item.kind][0]
    ranged = ("yes" if piston.is_fixed else "", piston.lowest_setting, apparatus)
    copied |= limits | dict(zip(_RANGE, ranged, strict=True))
    copied["tip"] = entries.get("tip") or piston.tip
    return copied if is_begun else copied | _series_entries(piston, item, entries)


def start_from_records(sheet: DataSheet, entries: dict[str, str]) -> None:
    if sheet.procedure == NAME:
        copied = with_records(sheet.item, entries)
        entries.clear()
        entries |= copied


@transaction.atomic
def copy_again(sheet: DataSheet, person: Person) -> DataSheet:
    sheet = locked(sheet)
    return save_draft(sheet, person, Save(with_records(sheet.item, sheet.entries), sheet.version))


def limits_are_on_record(checked: Checked) -> Iterator[Finding]:
    item, field = checked.sheet.item, f"{LIMITS}systematic"
    if checked.sheet.procedure != NAME or item.kind not in APPARATUS_OF:
        return
    piston = piston_of(item)
    recorded, copied = limit_entries(piston, item), _copied_limits(checked)
    if not (recorded or copied):
        if not (piston.pk and piston.limits is None):
            message = "No limits hold for this item, so there is no verdict. Choose some, or none."
            yield finding("no-limits", "warning", field, message)
    elif any(not same_value(copied.get(k, ""), recorded.get(k, "")) for k in recorded | copied):
        message = "The limits on this sheet are not those of the item's record. Copy them again."
        yield finding("limits-not-on-record", "warning", field, message)
    elif piston.limits and not piston.limits.confirmed_on:
        message = (
            f"No supervisor has yet confirmed the limits “{piston.limits}” against their source."
        )
        yield finding(UNCONFIRMED, "warning", "", message)


def _copied_limits(checked: Checked) -> dict[str, str]:
    cells = (cell for path, cell in checked.bound.cells.items() if path.startswith(LIMITS))
    return {
        cell.path: cell.text if cell.has_own_unit else f"{cell.text} {cell.unit}".strip()
        for cell in cells
        if cell.text
    }
