"""Mail about what is due: one message for each customer and one for the supervisors."""

import datetime
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db import transaction

from apps.accounts.models import Customer, Laboratory, Person
from apps.instruments.models import Item
from apps.mail.outbox import queue_mail
from apps.mail.recipients import addresses_of
from apps.records.access import Role

from ..models import Reminder
from .due import DAYS_AHEAD, items_due, standards_due, with_due_dates

# An item that is long overdue has probably gone elsewhere, or out of use.
DAYS_OVERDUE = 90


class _Due(NamedTuple):
    subject: str
    due: datetime.date
    name: str


@dataclass
class Reminded:
    entries: int = 0
    messages: int = 0
    without_address: list[str] = field(default_factory=list)


@transaction.atomic
def remind(days: int = DAYS_AHEAD) -> Reminded:
    """Queue the mail for each due date that has had none."""
    laboratory = Laboratory.objects.select_for_update(no_key=True).get()  # one run at a time
    today, done = laboratory.today(), Reminded()
    for customer, entries in _not_yet_reminded(today, today + datetime.timedelta(days)).items():
        addresses = addresses_of(customer) if customer else _supervisors_addresses()
        if not addresses:
            done.without_address.append(str(customer or "the supervisors"))
            continue
        subject = f"Due for calibration: {len(entries)} of your " + (
            "items" if customer else "standards and items"
        )
        done.messages += queue_mail(addresses, subject, _body(laboratory, customer, entries))
        done.entries += len(entries)
        Reminder.objects.bulk_create(
            Reminder(subject=entry.subject, due=entry.due, sent_on=today) for entry in entries
        )
    return done


def _not_yet_reminded(
    today: datetime.date, until: datetime.date
) -> dict[Customer | None, list[_Due]]:
    owned: list[tuple[Customer | None, _Due]] = [
        (None, _Due(f"standard {standard.pk}", due, str(standard)))
        for due, standard in standards_due(today, until)
    ]
    recent = items_due(until).filter(due__gte=today - datetime.timedelta(DAYS_OVERDUE))
    owned += [
        (item.customer, _Due(f"item {item.pk}", item.due, str(item)))
        for item in recent
        if not item.is_here and _is_known_to_its_owner(item, item.due)
    ]
    earlier = Reminder.objects.filter(subject__in=[entry.subject for _, entry in owned])
    sent = set(earlier.values_list("subject", "due"))
    by_owner = defaultdict(list)
    for customer, entry in owned:
        if (entry.subject, entry.due) not in sent:
            by_owner[customer].append(entry)
    return by_owner


def _is_known_to_its_owner(item: Item, due: datetime.date) -> bool:
    """As in the portal, a customer learns nothing of a calibration for an earlier owner."""
    own = with_due_dates(Item.objects.filter(pk=item.pk), customer=item.customer)
    return own.filter(due=due).exists()


def _supervisors_addresses() -> list[str]:
    supervisors = Person.objects.filter(is_active=True, roles__contains=[Role.SUPERVISOR])
    return list(supervisors.exclude(email="").values_list("email", flat=True))


def _body(laboratory: Laboratory, customer: Customer | None, entries: list[_Due]) -> str:
    today = laboratory.today()
    opening = (
        f"By the intervals agreed with {customer}, these are due for calibration:"
        if customer
        else "This equipment of the laboratory is due for calibration:"
    )
    lines = [f"- {e.name}: {'was due' if e.due < today else 'due'} on {e.due}" for e in entries]
    return "\n".join([opening, "", *lines, "", laboratory.name, laboratory.address]).strip() + "\n"
