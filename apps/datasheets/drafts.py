"""Starting a draft and saving it. A draft takes any text: nothing typed is ever refused."""

import datetime
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from django.db import transaction

from apps.accounts.models import Laboratory, Person
from apps.instruments.models import Item, Job
from apps.records.access import BENCH, Refused, has_role, refuse_if
from apps.records.extensions import ExtensionPoint
from apps.records.ready_queries import rows_where

from .binding import SET_UP, BoundSheet
from .from_sheet import item_entries, starting_entries
from .layout import sheet_forms
from .models import DataSheet, Editor
from .picks import Filled, uses_of, with_standards
from .rows import add_row, remove_row

MAX_ENTRIES = 20_000
MAX_ENTRY_LENGTH = 4000

# Each may change the entries with which a blank new sheet starts.
new_sheet_steps = ExtensionPoint[Callable[[DataSheet, dict[str, str]], None]]()
# Each runs inside a save that changed something, with the entries from before it and its action.
after_save = ExtensionPoint[Callable[[DataSheet, Mapping[str, str], str, Person], None]]()


class StaleSheet(Refused):
    """The sheet has changed since the person last saw it."""


@dataclass(frozen=True)
class Save:
    entries: Mapping[str, str]
    version: int
    tab: str = ""
    sequence: int = 0
    action: str = ""  # "add:<list>", "remove:<row>", "recopy" or "copy-item"


def works_at_the_bench(person: Person) -> str | None:
    if has_role(person, BENCH):
        return None
    return "Only a technician or a supervisor can work on a data sheet."


def is_open_draft(sheet: DataSheet) -> str | None:
    return None if sheet.is_draft else f"{sheet} has been {sheet.state}, and cannot be changed."


def locked(sheet: DataSheet | int) -> DataSheet:
    """The sheet as it is now, held until the transaction ends."""
    sheet_id = sheet if isinstance(sheet, int) else sheet.pk
    if not (found := rows_where(DataSheet, "id = %s FOR NO KEY UPDATE", sheet_id)):
        raise DataSheet.DoesNotExist
    [held] = found
    [held.item] = rows_where(Item, "id = %s", held.item_id)
    return held


@transaction.atomic
def start_sheet(
    procedure: str,
    item: Item,
    job: Job | None,
    person: Person,
    entries: Mapping[str, str] | None = None,
    *,
    set_up: str = "",
) -> DataSheet:
    """A draft that holds `entries`, or else the item's values, today's date and a set-up's values.

    Without a `set_up` it takes the one that fits the item best.
    """
    form, laboratory = sheet_forms().get(procedure), Laboratory.current()
    if form is None or item.kind not in form.item_kinds:
        raise Refused(f"This procedure is not for the item {item}.")
    is_in_job = job is None or job.lines.filter(item=item).exists()
    refuse_if(
        works_at_the_bench(person),
        None if is_in_job else f"{item} is not part of {job}.",
        f"{item} is retired: {item.retired}" if item.retired and entries is None else None,
    )
    sheet = DataSheet.objects.create(
        procedure=procedure, item=item, job=job, decimal_mark=laboratory.decimal_mark
    )
    if entries is None:
        entries = starting_entries(form, item) | {"_date": laboratory.today().isoformat()}
        entries |= {"elevation": laboratory.elevation, SET_UP: set_up}
        if laboratory.round_uncertainty_up:
            entries["uncertainty.rounding"] = "up"
        for step in new_sheet_steps:
            step(sheet, entries)
    filled = _settled(sheet, sheet.bound(_typed(entries)), "")
    _store(sheet, filled.bound.tidy_entries(), person)
    return sheet


def save_draft(sheet: DataSheet | int, person: Person, save: Save) -> DataSheet:
    return save_entries(sheet, person, save).sheet


@transaction.atomic
def save_entries(sheet: DataSheet | int, person: Person, save: Save) -> Filled:
    """From the entries to the bound sheet with its standards, which `evaluate_filled` takes on."""
    sheet = locked(sheet)
    refuse_if(works_at_the_bench(person))
    if reason := is_open_draft(sheet):
        raise StaleSheet(reason)
    is_same_tab = bool(save.tab) and save.tab == sheet.saved_by_tab
    if is_same_tab and save.sequence <= sheet.saved_sequence:
        # A slow copy of a save that has since been overtaken.
        return Filled(sheet, sheet.bound(), uses_of(sheet))
    typed = sheet.bound(_typed(save.entries))
    is_behind = save.version != sheet.version and not is_same_tab
    if is_behind and typed.tidy_entries() != sheet.bound().tidy_entries():
        raise StaleSheet("This sheet was changed in another tab or by another person.")
    filled = _settled(sheet, typed, save.action)
    entries = filled.bound.tidy_entries()
    if _differs(sheet, entries):
        sheet.version += 1
        sheet.saved_by_tab, sheet.saved_sequence = save.tab, save.sequence
        before = sheet.entries
        _store(sheet, entries, person)
        for step in after_save:
            step(sheet, before, save.action, person)
    return filled


@transaction.atomic
def put_in_job(sheet: DataSheet, job: Job, person: Person) -> None:
    """For a draft that was started before its job was opened."""
    sheet = locked(sheet)
    refuse_if(
        works_at_the_bench(person),
        is_open_draft(sheet),
        f"{sheet} is part of {sheet.job} already." if sheet.job else None,
        None if job.lines.filter(item=sheet.item).exists() else f"{sheet.item} is not in {job}.",
    )
    sheet.job = job
    sheet.save()


def _differs(sheet: DataSheet, entries: dict[str, str]) -> bool:
    """A later release's form may add defaults to what was stored, and that is no change."""
    if entries == sheet.entries:
        return False
    is_retyped = any(entries.get(path, text) != text for path, text in sheet.entries.items())
    return is_retyped or entries != sheet.bound().tidy_entries()


def _typed(entries: Mapping[str, str]) -> dict[str, str]:
    if len(entries) > MAX_ENTRIES:
        raise Refused(f"A sheet may have at most {MAX_ENTRIES:,} entries.")
    if any(len(text) > MAX_ENTRY_LENGTH or len(path) > 200 for path, text in entries.items()):
        raise Refused(f"An entry may have at most {MAX_ENTRY_LENGTH:,} characters.")
    return {_storable(path): _storable(text).strip() for path, text in entries.items()}


def _storable(text: str) -> str:
    if text.isprintable():
        return text
    return text.replace("\0", "").replace("\r\n", "\n").encode(errors="replace").decode()


def date_of_test(entries: Mapping[str, str]) -> datetime.date | None:
    with suppress(ValueError):
        return datetime.date.fromisoformat(entries.get("_date", ""))
    return None


def _settled(sheet: DataSheet, typed: BoundSheet, action: str) -> Filled:
    """The form after the standards have filled theirs in, and after the action."""
    verb, _, target = action.partition(":")
    date = date_of_test(typed.entries)
    day = date or datetime.date.max
    filled = with_standards(sheet, typed, day, recopy=verb == "recopy" or date != sheet.test_date)
    if verb == "copy-item":
        entries = {**filled.bound.entries, **item_entries(sheet.form, sheet.item)}
        return filled._replace(bound=sheet.bound(entries))
    if verb == "add":
        return filled._replace(bound=sheet.bound(add_row(filled.bound, target)))
    if verb == "remove":
        shorter = sheet.bound(remove_row(filled.bound, target))
        sheet.standard_uses.filter(slot__startswith=f"{target.rpartition('.')[0]}.").delete()
        return with_standards(sheet, shorter, day)
    return filled


def _store(sheet: DataSheet, entries: dict[str, str], person: Person) -> None:
    sheet.entries, sheet.test_date = entries, date_of_test(entries)
    saving = ["entries", "test_date", "version", "saved_by_tab", "saved_sequence", "updated_at"]
    sheet.save(update_fields=saving)
    Editor.objects.bulk_create([Editor(sheet=sheet, person=person)], ignore_conflicts=True)
