"""Which set-up a sheet takes, and what follows from that."""

from collections.abc import Iterator, Sequence

from django.db import connection, transaction

from apps.accounts.models import Person
from apps.datasheets.binding import SET_UP
from apps.datasheets.drafts import Save, locked, save_draft
from apps.datasheets.models import DataSheet
from apps.datasheets.record_checks import Checked, Finding, finding
from apps.datasheets.starting import Offer
from apps.instruments.models import Item
from apps.records.access import Refused

from .models import Revision, SetUp
from .values import PROCESS, with_set_up


def revisions_in_use() -> list[Revision]:
    """The best first: a confirmed one, the laboratory's own, and then the narrowest."""
    in_use = [
        one.in_use for one in SetUp.objects.filter(retired=False).prefetch_related("revisions")
    ]
    return sorted(
        in_use,
        key=lambda one: (
            one.set_up.form.is_an_addition or not one.set_up.form.procedure.calibrates,
            not one.confirmed_at,
            one.made_by_id is None,
            one.width,
        ),
    )


def offers(items: Sequence[Item]) -> Iterator[list[Offer]]:
    revisions = revisions_in_use()
    for item in items:
        yield [
            Offer(
                one.set_up.procedure,
                one.name,
                one.set_up.form.procedure.source + ("" if one.confirmed_at else ", not confirmed"),
                str(one.pk),
            )
            for one in revisions
            if one.fits(item)
        ]


def best_for(procedure: str, item: Item, wanted: str = "") -> Revision | None:
    """`wanted` is the id of a revision. If a later one of its set-up is in use now, that one."""
    fitting = [r for r in revisions_in_use() if r.set_up.procedure == procedure and r.fits(item)]
    asked = revision_named(wanted)
    preferred = (one for one in fitting if asked and one.set_up_id == asked.set_up_id)
    return next(preferred, fitting[0] if fitting else None)


def _id_in(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 19 else None


def revision_named(text: str) -> Revision | None:
    pk = _id_in(text)
    return Revision.objects.select_related("set_up").filter(pk=pk).first() if pk else None


def revision_of(sheet: DataSheet) -> Revision | None:
    revision = revision_named(sheet.entries.get(SET_UP, ""))
    return revision if revision and revision.set_up.procedure == sheet.procedure else None


def start_from_set_up(sheet: DataSheet, entries: dict[str, str]) -> None:
    if revision := best_for(sheet.procedure, sheet.item, entries.pop(SET_UP, "")):
        entries |= with_set_up(sheet.form, sheet.item.kind, entries, revision)


def better_than_its_own(sheet: DataSheet, own: Revision | None) -> Revision | None:
    """A later revision of the draft's set-up, or a confirmed one where its own is not."""
    keeps_to = str(own.pk) if own and own.confirmed_at else ""
    best = best_for(sheet.procedure, sheet.item, keeps_to)
    return best if best != own else None


@transaction.atomic
def take_set_up(sheet: DataSheet, revision: Revision, person: Person) -> DataSheet:
    """The readings stay, and so do the units and the rows in which they were typed."""
    sheet = locked(sheet)
    if revision.set_up.procedure != sheet.procedure or not revision.fits(sheet.item):
        raise Refused(f"The set-up {revision.name} is not for {sheet}.")
    old, bound = revision_of(sheet), sheet.bound()
    left = {k: v for k, v in sheet.entries.items() if not old or old.entries.get(k) != v}
    entries = with_set_up(sheet.form, sheet.item.kind, left, revision)
    begun = tuple(
        f"{path}." for path, block in bound.lists.items() if block.holds_readings and block.is_used
    )
    has_readings = any(c.text and not c.is_from_records for c in bound.cells.values())
    is_charted = ", limits of " in sheet.entries.get(f"{PROCESS}source", "")
    stay = (*begun, *(["_unit."] if has_readings else []), *([PROCESS] if is_charted else []))
    entries = {path: text for path, text in entries.items() if not path.startswith(stay)}
    entries |= {path: text for path, text in sheet.entries.items() if path.startswith(stay)}
    return save_draft(sheet, person, Save(entries, sheet.version))


def set_up_is_confirmed(checked: Checked) -> Iterator[Finding]:
    if (pk := _id_in(checked.bound.entries.get(SET_UP, ""))) is None:
        return
    with connection.cursor() as cursor:  # at each save, where the ORM would cost ten times this
        cursor.execute(
            "SELECT name FROM setups_revision WHERE id = %s AND confirmed_at IS NULL", [pk]
        )
        waiting = cursor.fetchone()
    if waiting:
        message = f"No supervisor has yet confirmed the set-up “{waiting[0]}” and its budget terms."
        yield finding("set-up-unconfirmed", "warning", "", message)
