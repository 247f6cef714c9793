"""Making, changing, confirming and retiring a set-up."""

from typing import Any

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Person
from apps.datasheets.binding import SET_UP
from apps.datasheets.drafts import Save, locked, save_draft, works_at_the_bench
from apps.datasheets.models import DataSheet
from apps.datasheets.workflow import is_supervisor
from apps.records.access import refuse_if

from .choosing import revision_of
from .models import Revision, SetUp
from .values import values_of

CONTENT = ("name", "kinds", "basis", "lowest", "highest", "entries", "notes")


def _locked(set_up: SetUp) -> SetUp:
    return SetUp.objects.select_for_update().get(pk=set_up.pk)


@transaction.atomic
def revise(set_up: SetUp, person: Person, **changes: Any) -> Revision:
    """A new revision, which waits for a supervisor. Without a change, the latest one."""
    refuse_if(works_at_the_bench(person))
    set_up = _locked(set_up)
    newest = set_up.revisions.first()
    stated = {name: getattr(set_up.latest, name) for name in CONTENT} if newest else {}
    if newest and stated | changes == stated:
        return set_up.latest
    number = newest.number + 1 if newest else 1
    return set_up.revisions.create(number=number, made_by=person, **stated | changes)


def own_set_up_for(sheet: DataSheet) -> SetUp | None:
    """The one that the sheet would change. A starting set-up spans many sizes, and stays so."""
    used = revision_of(sheet)
    if used and not used.set_up.shipped_as and not used.set_up.retired:
        return used.set_up
    return _for_just_this_size(sheet)


def _for_just_this_size(sheet: DataSheet) -> SetUp | None:
    own = SetUp.objects.filter(procedure=sheet.procedure, retired=False, shipped_as="")
    for set_up in own.prefetch_related("revisions"):
        if set_up.latest.width == 1 and set_up.latest.fits(sheet.item):
            return set_up
    return None


@transaction.atomic
def keep_as_set_up(sheet: DataSheet, person: Person, *, apart: bool = False) -> Revision:
    """With `apart`, a set-up for the item's own size, beside a wider one that the sheet used."""
    sheet, unreadable = locked(sheet), dict[str, str]()
    values, item, used = values_of(sheet, unreadable), sheet.item, revision_of(sheet)
    refuse_if(*(f"{place}: {cause}" for place, cause in unreadable.items()))
    if set_up := _for_just_this_size(sheet) if apart else own_set_up_for(sheet):
        revision = revise(set_up, person, entries=values)
    else:
        revision = revise(
            SetUp.objects.create(procedure=sheet.procedure),
            person,
            name=f"{item.description}: {values.get('method_name') or sheet.form.procedure.title}"[
                :150
            ],
            kinds=[item.kind],
            basis=item.basis,
            lowest=item.nominal,
            highest=item.nominal,
            entries=values,
            notes=f"Taken from {sheet}. {used.notes if used else ''}".strip()[:2000],
        )
    if sheet.is_draft:
        save_draft(sheet, person, Save(sheet.entries | {SET_UP: str(revision.pk)}, sheet.version))
    return revision


@transaction.atomic
def decide(set_up: SetUp, number: int, person: Person, *, confirm: bool) -> Revision:
    """`number` is that of the revision which the supervisor read."""
    set_up = _locked(set_up)
    revision = set_up.latest
    is_the_only = not set_up.in_use.confirmed_at
    refuse_if(
        is_supervisor(person),
        None if revision.number == number else "This set-up changed after you opened the page.",
        "A set-up that was never confirmed is retired, not declined."
        if is_the_only and not confirm
        else None,
    )
    if revision.confirmed_at:
        return revision
    if confirm:
        revision.confirmed_by, revision.confirmed_at = person, timezone.now()
        revision.save()
    else:
        set_up.revisions.filter(number__gt=set_up.in_use.number).update(declined=True)
    return revision


def set_retired(set_up: SetUp, person: Person, retired: bool) -> None:
    refuse_if(is_supervisor(person))
    SetUp.objects.filter(pk=set_up.pk).update(retired=retired)
