"""Choosing a standard on a sheet copies its certificate's values into the cells."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from apps.records.ready_queries import rows_where
from apps.standards.models import Standard, load_certificates

from .binding import PICK, BoundCell, BoundSheet
from .models import DataSheet, StandardUse


class Filled(NamedTuple):
    """A sheet with its form and its standards, as one step of a save hands them to the next."""

    sheet: DataSheet
    bound: BoundSheet
    uses: list[StandardUse]


def uses_of(sheet: DataSheet) -> list[StandardUse]:
    """With their standards and those standards' certificates."""
    if not (uses := rows_where(StandardUse, "sheet_id = %s ORDER BY id", sheet.pk)):
        return []
    standards = rows_where(Standard, "id = ANY (%s)", [use.standard_id for use in uses])
    by_id, certificates = {one.pk: one for one in standards}, load_certificates(standards)
    for use in uses:
        use.sheet, use.standard = sheet, by_id[use.standard_id]
        if use.certificate_id in certificates:
            use.certificate = certificates[use.certificate_id]
    return uses


def apply_picks(
    sheet: DataSheet, entries: dict[str, str], day: datetime.date, *, recopy: bool = False
) -> dict[str, str]:
    """`entries` with the picked standards' values in them. The sheet's uses are kept in step."""
    return dict(with_standards(sheet, sheet.bound(entries), day, recopy=recopy).bound.entries)


def with_standards(
    sheet: DataSheet, bound: BoundSheet, day: datetime.date, *, recopy: bool = False
) -> Filled:
    """Values are copied when the pick or the day of the test changes, or on `recopy`.

    Otherwise the earlier copy stands, whatever has happened to the certificate since.
    """
    entries = dict(bound.entries)
    uses = {use.slot: use for use in uses_of(sheet)}
    picked = {c.path.removeprefix(PICK): c for c in bound.of_kind("pick") if c.text}
    kept = {
        slot: use
        for slot, use in uses.items()
        if not recopy and slot in picked and picked[slot].text == str(use.standard_id)
    }
    for slot in uses.keys() - kept.keys():
        for path in uses[slot].paths:
            entries.pop(path, None)
    for slot, cell in picked.items():
        if slot not in kept:
            if use := _copy(cell, day, uses.get(slot) or StandardUse(sheet=sheet, slot=slot)):
                kept[slot] = use
            else:
                del entries[cell.path]
    for slot in uses.keys() - kept.keys():
        uses[slot].delete()
    for use in kept.values():
        entries |= use.filled()
    if entries != bound.entries:
        bound = sheet.bound(entries)
    return Filled(sheet, bound, sorted(kept.values(), key=lambda use: use.pk))


def _copy(cell: BoundCell, day: datetime.date, use: StandardUse) -> StandardUse | None:
    offered = Standard.objects.filter(kind__in=cell.member.kinds)
    standard = offered.filter(pk=cell.text[:18]).first() if cell.text.isdecimal() else None
    if standard is None:
        return None
    load_certificates([standard])
    use.standard, use.certificate = standard, standard.certificate_on(day)
    use.purpose = cell.member.label
    use.values = use.certificate.sheet_values() if use.certificate else {"id": standard.code}
    use.paths = {
        cell.target(target): key for target, key in cell.member.fills.items() if use.values.get(key)
    }
    use.save()
    return use


def offer_standards(bound: BoundSheet, uses: Iterable[StandardUse], day: datetime.date) -> None:
    """Give each pick its options, as (group, [(id, words)]), and lock the cells that are filled."""
    for use in uses:
        for path in use.paths.keys() & bound.cells.keys():
            bound.cells[path].locked = True
    offer_choices(bound.cells.values(), day)


def offer_choices(cells: Iterable[BoundCell], day: datetime.date) -> None:
    picks = [cell for cell in cells if cell.kind == "pick"]
    kinds = {kind for cell in picks for kind in cell.member.kinds}
    listed = Standard.objects.filter(kind__in=kinds).select_related("weight_set")
    options = [(s, _option_words(s, day)) for s in listed.prefetch_related("certificates")]
    for cell in picks:
        groups = defaultdict(list)
        for standard, words in options:
            if standard.kind in cell.member.kinds:
                groups[str(standard.weight_set or "")].append((str(standard.pk), words))
        cell.choices = sorted(groups.items())


def _option_words(standard: Standard, day: datetime.date) -> str:
    words = " · ".join(filter(None, (standard.code, standard.nominal or standard.model)))
    state = standard.state_on(day)
    return words if state == "In date" else f"{words} ({state.lower()})"
