"""The ways to start a sheet for an item, and what is chosen where there is no choice."""

import datetime
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Laboratory, Person
from apps.instruments.models import Item, Job
from apps.records.extensions import ExtensionPoint
from apps.standards.models import Standard, load_certificates

from .binding import SET_UP
from .drafts import start_sheet
from .layout import sheet_forms
from .models import DataSheet, State

SAME_CLICK = datetime.timedelta(minutes=1)


class Offer(NamedTuple):
    procedure: str
    title: str
    detail: str
    set_up: str = ""

    @property
    def choice(self) -> str:
        return f"{self.procedure}:{self.set_up}" if self.set_up else self.procedure


# Each takes items, and returns for each the set-ups that fit it, the best first.
set_up_offers = ExtensionPoint[Callable[[Sequence[Item]], Iterable[list[Offer]]]]()


def offers_for(items: Sequence[Item]) -> list[list[Offer]]:
    """For each item: its set-ups, then the other procedures. What it had last time leads."""
    earlier = DataSheet.objects.filter(item__in=items, state=State.APPROVED).order_by("id")
    forms = sheet_forms()
    last = {
        item_id: procedure
        for item_id, procedure in earlier.values_list("item_id", "procedure")
        if forms[procedure].procedure.calibrates and not forms[procedure].is_an_addition
    }
    found: list[list[Offer]] = [[] for _ in items]
    for source in set_up_offers:
        for offers, fitting in zip(found, source(items), strict=True):
            offers += fitting
    for item, offers in zip(items, found, strict=True):
        covered = {offer.procedure for offer in offers}
        plain = [
            f for name, f in forms.items() if item.kind in f.item_kinds and name not in covered
        ]
        # A form lists first the kind of item that it is chiefly for.
        plain.sort(
            key=lambda f: (
                not f.procedure.calibrates,
                f.is_an_addition,
                f.item_kinds.index(item.kind),
            )
        )
        offers += [Offer(f.procedure_name, f.procedure.title, f.procedure.source) for f in plain]
        offers.sort(key=lambda offer, item=item: offer.procedure != last.get(item.pk))  # type: ignore[misc]
    return found


@transaction.atomic
def start_once(choice: str, item: Item, job: Job | None, person: Person) -> DataSheet:
    """`choice` is an offer's. The second half of a double click finds the first one's draft."""
    procedure, _, set_up = choice.replace("\0", "").partition(":")
    Item.objects.select_for_update(no_key=True).get(pk=item.pk)
    untouched = DataSheet.objects.filter(
        item=item, job=job, procedure=procedure, state=State.DRAFT, version=1, editors=person
    )
    for sheet in untouched.filter(updated_at__gte=timezone.now() - SAME_CLICK):
        if set_up in ("", sheet.entries.get(SET_UP)) and not sheet.stage:
            return sheet
    return start_sheet(procedure, item, job, person, set_up=set_up)


def choose_the_only_standards(sheet: DataSheet, entries: dict[str, str]) -> None:
    """Of a list of standards, only the first row: the next one needs another."""
    blank = [
        cell
        for cell in sheet.bound(entries).of_kind("pick")
        if cell.member.expected and not cell.text and (not cell.row or cell.row.endswith(".0"))
    ]
    kinds = {kind for cell in blank for kind in cell.member.kinds}
    standards = list(Standard.objects.filter(kind__in=kinds).exclude(item=sheet.item_id))
    load_certificates(standards)
    today = Laboratory.current().today()
    for cell in blank:
        usable = [
            one
            for one in standards
            if one.kind in cell.member.kinds and one.state_on(today) == "In date"
        ]
        if len(usable) == 1:
            entries[cell.path] = str(usable[0].pk)
