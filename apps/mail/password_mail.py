"""Invitations and password resets: the two messages that end in a password link."""

import datetime
import uuid

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from apps.accounts.models import Person
from apps.records.access import refuse_if

from .letters import letter
from .models import Message, State
from .outbox import queue_mail

# Anyone can ask for a reset, so a login gets only so many within each span.
RESET_LIMITS = {datetime.timedelta(minutes=15): 1, datetime.timedelta(days=1): 3}
_RESET = "reset:"


def can_be_invited(person: Person) -> str | None:
    if not person.is_active:
        return f"{person} may not sign in. Allow that first."
    if not person.email:
        return f"{person} has no e-mail address. Add one first."
    return None


def link_messages(person: Person) -> QuerySet[Message]:
    return Message.objects.filter(password_link_for=person)


@transaction.atomic
def invite(person: Person) -> None:
    refuse_if(can_be_invited(person))
    waiting = link_messages(person).filter(state=State.WAITING, to=person.email.lower())
    if not waiting.exists():
        subject, body = letter("mail/letters/invitation.txt", person=person)
        queue_mail(person.email, subject, body, password_link_for=person)


@transaction.atomic
def request_reset(login: str) -> None:
    """Mail a link to each active login with this user name or address. It tells nothing."""
    named = Person.objects.filter(Q(username__iexact=login) | Q(email__iexact=login))
    reachable = named.filter(is_active=True).exclude(email="").order_by("pk")
    # The lock makes requests that arrive together count each other.
    for person in reachable.select_for_update(no_key=True):
        if not _has_had_enough(person):
            subject, body = letter("mail/letters/reset.txt", person=person)
            key = f"{_RESET}{uuid.uuid4()}"
            queue_mail(person.email, subject, body, key, password_link_for=person)


def _has_had_enough(person: Person) -> bool:
    resets = link_messages(person).filter(once_key__startswith=_RESET)
    return any(
        resets.filter(queued_at__gt=timezone.now() - span).count() >= most
        for span, most in RESET_LIMITS.items()
    )
