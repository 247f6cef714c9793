"""Putting mistakes right. Each change is in the history, and none touches an issued report."""

from typing import TypeVar

from django.db import transaction

from apps.accounts.models import Customer, Laboratory, Person
from apps.assurance.models import EarlierResult
from apps.datasheets import workflow
from apps.datasheets.binding import SET_UP
from apps.datasheets.drafts import Save, is_open_draft, locked, save_draft, works_at_the_bench
from apps.datasheets.from_sheet import item_entries
from apps.datasheets.models import DataSheet, Editor, State
from apps.datasheets.workflow import is_comment, is_supervisor
from apps.fieldwork.inspections import inspections_of
from apps.instruments.facts import is_same_size
from apps.instruments.models import Item, Job
from apps.records.access import refuse_if
from apps.reports.models import Report
from apps.setups.choosing import best_for, revision_of, take_set_up

_IN_HAND = (State.DRAFT, State.SUBMITTED)
LONGEST_REASON = 300
_Record = TypeVar("_Record", Item, Customer)


def _is_reason(reason: str, missing: str) -> str | None:
    too_long = f"A reason has at most {LONGEST_REASON} characters."
    return is_comment(reason, missing) or (too_long if len(reason) > LONGEST_REASON else None)


@transaction.atomic
def move_draft(sheet: DataSheet, item: Item, job: Job | None, person: Person) -> DataSheet:
    """The readings go with it. What it copied from the old item, it copies from the new one."""
    sheet = locked(sheet)
    old_item, was = sheet.item, f"{sheet.item}, {sheet.job or 'no job'}"
    is_held = any(one.holds for one in inspections_of(sheet.item_id) if one.sheet == sheet)
    refuse_if(
        works_at_the_bench(person),
        is_open_draft(sheet),
        "This sheet corrects a report, and stays with it."
        if hasattr(sheet, "correction")
        else None,
        "A failed inspection lifts its hold when it moves, so that takes a supervisor."
        if is_held and is_supervisor(person)
        else None,
        None if item.kind in sheet.form.item_kinds else f"This procedure is not for {item}.",
        f"{item} is retired." if item.retired and item != old_item else None,
        None if not job or job.lines.filter(item=item).exists() else f"{item} is not in {job}.",
    )
    if (item, job) == (old_item, sheet.job):
        return sheet
    facts = item_entries(sheet.form, item) if item != old_item else {}
    sheet.item, sheet.job = item, job
    workflow.move(sheet, State.DRAFT, person, "Moved", f"From {was}, to {item}, {job or 'no job'}.")
    sheet = save_draft(sheet, person, Save(sheet.entries | facts, sheet.version))
    Editor.objects.get_or_create(sheet=sheet, person=person)
    revision = revision_of(sheet)
    if revision and not revision.fits(item):
        kept = {path: text for path, text in sheet.entries.items() if path != SET_UP}
        better = best_for(sheet.procedure, item)
        return (
            take_set_up(sheet, better, person)
            if better
            else save_draft(sheet, person, Save(kept, sheet.version))
        )
    return sheet


@transaction.atomic
def cancel_job(job: Job, person: Person, reason: str) -> None:
    """Its drafts are discarded, and its items count as having left on this day."""
    job = Job.objects.select_for_update(no_key=True).get(pk=job.pk)
    waiting = job.sheets.filter(state=State.SUBMITTED).first()
    refuse_if(
        _is_reason(reason, "Say why this job is cancelled."),
        f"{job} is closed already." if job.shipped else None,
        f"{waiting} waits for approval. Recall or return it first." if waiting else None,
        f"{job} has a valid report, so it is shipped and not cancelled."
        if Report.objects.standing().filter(job=job).exists()
        else None,
    )
    for draft in job.sheets.filter(state=State.DRAFT):
        workflow.discard(draft, person, f"{job} was cancelled: {reason.strip()}")
    job.cancelled, job.shipped = reason.strip(), max(Laboratory.current().today(), job.received)
    job.save()


def reopen_job(job: Job) -> None:
    Job.objects.filter(pk=job.pk).update(cancelled="", shipped=None)


def _has_work_in_hand(item: Item) -> str | None:
    sheet = item.sheets.filter(state__in=_IN_HAND).first()
    return f"{sheet} is of this item. Finish, move or discard it first." if sheet else None


@transaction.atomic
def retire_item(item: Item, reason: str) -> None:
    """It is no longer offered or due. Its reports stay as they are."""
    item = Item.objects.select_for_update(no_key=True).get(pk=item.pk)
    refuse_if(
        _is_reason(reason, "Say why this item is retired."),
        f"{item} is retired already." if item.retired else _has_work_in_hand(item),
    )
    item.retired = reason.strip()
    item.save(update_fields=["retired"])


def restore_item(item: Item) -> None:
    refuse_if("A merged item stays merged." if item.merged_into_id else None)
    Item.objects.filter(pk=item.pk).update(retired="")


def _both_locked(duplicate: _Record, kept: _Record) -> tuple[_Record, _Record]:
    records = type(kept).objects.select_for_update(no_key=True).order_by("pk")
    found = {one.pk: one for one in records.filter(pk__in=[duplicate.pk, kept.pk])}
    duplicate, kept = found[duplicate.pk], found[kept.pk]
    refuse_if(
        "Choose another record to keep." if duplicate == kept else None,
        *(f"{one} has been merged already." for one in (duplicate, kept) if one.merged_into_id),
    )
    return duplicate, kept


@transaction.atomic
def merge_items(duplicate: Item, kept: Item, person: Person) -> None:
    """Issued reports and their sheets stay with the duplicate, and show in the other's history."""
    refuse_if(is_supervisor(person))
    duplicate, kept = _both_locked(duplicate, kept)
    is_alike = duplicate.kind == kept.kind and is_same_size(duplicate.nominal, kept.nominal)
    is_depended_on = hasattr(duplicate, "standard") or duplicate.control_charts.exists()
    refuse_if(
        None if is_alike else "These differ in kind or size, so they are not one item.",
        None if duplicate.customer_id == kept.customer_id else "These have different owners.",
        _has_work_in_hand(duplicate),
        f"{duplicate} is a standard or a check standard. Keep it, and merge the other into it."
        if is_depended_on
        else None,
    )
    for line in duplicate.job_lines.exclude(job__reports__item=duplicate):
        if kept.job_lines.filter(job=line.job_id).exists():
            line.delete()
        else:
            line.item = kept
            line.save()
    duplicate.photographs.update(item=kept)
    duplicate.earlier_results.update(item=kept)
    duplicate.duplicates.update(merged_into=kept)
    duplicate.merged_into, duplicate.retired = kept, f"Merged into {kept}"[:LONGEST_REASON]
    duplicate.save()


@transaction.atomic
def merge_customers(duplicate: Customer, kept: Customer, person: Person) -> None:
    """Issued reports keep the duplicate's name, and the logins of both see them."""
    refuse_if(is_supervisor(person))
    duplicate, kept = _both_locked(duplicate, kept)
    for model in (Person, Item, Job, EarlierResult):
        model.objects.filter(customer=duplicate).update(customer=kept)
    duplicate.duplicates.update(merged_into=kept)
    for name in ("address", "contact", "email", "phone"):
        setattr(kept, name, getattr(kept, name) or getattr(duplicate, name))
    kept.save()
    duplicate.merged_into = kept
    duplicate.save()
