"""Mail is stored with the change that caused it, and sent afterwards by whoever is free."""

import datetime
import threading
from collections.abc import Iterable

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Person
from apps.records.access import Refused

from . import smtp
from .models import Message, State

FIRST_PAUSE = datetime.timedelta(minutes=1)
LONGEST_PAUSE = datetime.timedelta(hours=1)
PATIENCE = datetime.timedelta(days=7)

# Wakes this process's courier, if it has one.
mail_waits = threading.Event()


def queue_mail(
    to: str | Iterable[str],
    subject: str,
    body: str,
    once_key: str = "",
    *,
    password_link_for: Person | None = None,
) -> int:
    """Store a plain-text message for each address, and return how many are new.

    It belongs to the caller's transaction and never touches the network. Blank addresses are
    left out, and an address gets one message at most for a `once_key`.
    """
    addresses = {
        _plain(address).strip().lower() for address in ([to] if isinstance(to, str) else to)
    }
    message = {
        "subject": " ".join(_plain(subject).split()),
        "body": _plain(body).strip(),
        "password_link_for": password_link_for,
    }
    new = 0
    for address in sorted(addresses - {""}):
        if once_key:
            new += Message.objects.get_or_create(message, once_key=once_key, to=address)[1]
        else:
            Message.objects.create(to=address, **message)
            new += 1
    transaction.on_commit(mail_waits.set)
    return new


def _plain(text: str) -> str:
    return text.replace("\0", "")  # Postgres would refuse it, and with it the caller's work


def deliver_pending(*, early: bool = False) -> int:
    """Try each message that is due, and return how many the mail server took.

    `early` also tries those whose pause is not over. A message's row stays locked while it is
    sent: other servers pass it by, and it is free again if this one dies.
    """
    if not settings.MAIL_IS_CONFIGURED:
        return 0
    waiting = Message.objects.filter(state=State.WAITING).order_by("id")
    due = waiting if early else waiting.filter(next_attempt__lte=timezone.now())
    server_fault, sent = "", 0
    for message_id in list(due.values_list("id", flat=True)):
        with transaction.atomic():
            if message := due.select_for_update(skip_locked=True).filter(pk=message_id).first():
                server_fault = _attempt(message, server_fault)
                message.save()
                sent += message.state == State.SENT
    return sent


def _attempt(message: Message, server_fault: str) -> str:
    """Returns the server's fault, if it has one: the round then waits for it no second time."""
    if timezone.now() - message.waiting_since > PATIENCE:
        _give_up(message, f"Not sent within {PATIENCE.days} days. {message.fault}")
    elif server_fault:
        _postpone(message, server_fault)
    else:
        try:
            smtp.send(message)
        except smtp.Undeliverable as error:
            _give_up(message, str(error))
        except smtp.Deferred as error:
            _postpone(message, str(error))
        except smtp.ServerFault as error:
            _postpone(message, server_fault := str(error))
        else:
            message.state, message.sent_at, message.fault = State.SENT, timezone.now(), ""
            message.attempts += 1
    return server_fault


def _give_up(message: Message, fault: str) -> None:
    message.state, message.fault = State.FAILED, _plain(fault).strip()


def _postpone(message: Message, fault: str) -> None:
    pause = min(FIRST_PAUSE * 2 ** min(message.attempts, 10), LONGEST_PAUSE)
    message.next_attempt, message.fault = timezone.now() + pause, _plain(fault)
    message.attempts += 1


@transaction.atomic
def send_again(message_id: int) -> None:
    message = _unsent(message_id)
    message.state = State.WAITING
    message.waiting_since = message.next_attempt = timezone.now()
    message.save()
    transaction.on_commit(mail_waits.set)


@transaction.atomic
def cancel(message_id: int) -> None:
    message = _unsent(message_id)
    message.state = State.CANCELLED
    message.save()


def _unsent(message_id: int) -> Message:
    message = Message.objects.select_for_update(skip_locked=True).filter(pk=message_id).first()
    if message is None:
        raise Refused("This message is being sent right now.")
    if message.state == State.SENT:
        raise Refused("This message has been sent already.")
    return message
