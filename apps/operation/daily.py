"""The daily backup and reminders, and mail to administrators about what cannot wait."""

import datetime
import logging
from collections.abc import Callable
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.template.defaultfilters import pluralize
from django.utils import timezone

from apps.accounts.models import Laboratory, Person
from apps.assurance.due_dates.reminders import remind
from apps.mail.letters import letter
from apps.mail.outbox import queue_mail
from apps.records.access import Refused, Role

from .models import Chore
from .status import pressing_matters, size_in_words

PAUSE_AFTER_A_FAILURE = datetime.timedelta(hours=1)

logger = logging.getLogger(__name__)


def do_what_is_due(back_up: Callable[[], Path]) -> None:
    """Any number of servers may call this at any time."""
    laboratory = Laboratory.objects.first()
    if laboratory is None:
        return
    with timezone.override(laboratory.zone):
        if settings.BACKUPS_KEPT:
            _once_a_day(Chore.Name.BACKUP, lambda: _described(back_up()))
        _once_a_day(Chore.Name.REMINDERS, _remind)
        _tell_administrators()


def note_backup_by_hand(file: Path) -> None:
    # A laboratory is backed up as it is, which may be as an earlier release left it.
    if Chore._meta.db_table in connection.introspection.table_names():
        done = {"done_at": timezone.now(), "outcome": _described(file)}
        Chore.objects.update_or_create(done, name=Chore.Name.BACKUP_BY_HAND)


def _once_a_day(name: Chore.Name, work: Callable[[], str]) -> None:
    if not _is_due(Chore.objects.get_or_create(name=name)[0]):
        return
    # The row's lock keeps other servers off, and frees itself if this one dies.
    with transaction.atomic():
        chore = Chore.objects.select_for_update(skip_locked=True).filter(name=name).first()
        if chore is None or not _is_due(chore):
            return
        with connection.cursor() as cursor:
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
        try:
            with transaction.atomic():
                chore.outcome = work()
            chore.done_at, chore.failed_at, chore.fault = timezone.now(), None, ""
        except Exception as error:
            is_foreseen = isinstance(error, Refused)
            logger.error("The daily %s failed: %s", name, error, exc_info=not is_foreseen)
            chore.failed_at = timezone.now()
            chore.fault = str(error) if is_foreseen else "The cause is in the server's log."
        chore.save()


def _is_due(chore: Chore) -> bool:
    if chore.failed_at and abs(timezone.now() - chore.failed_at) < PAUSE_AFTER_A_FAILURE:
        return False
    return chore.done_at is None or timezone.localdate(chore.done_at) != timezone.localdate()


def _described(file: Path) -> str:
    return f"{file.absolute()}, {size_in_words(file.stat().st_size)}"


def _remind() -> str:
    done = remind()
    outcome = f"{done.messages or 'No'} message{pluralize(done.messages)} queued."
    if done.without_address:
        outcome += f" There is no e-mail address for {', '.join(done.without_address[:10])}."
    return outcome


def _tell_administrators() -> None:
    """Once a week for each matter: an administrator may not open VolCal for months."""
    if not settings.MAIL_IS_CONFIGURED:
        return
    people = Person.objects.filter(is_active=True, roles__contains=[Role.ADMINISTRATOR])
    for matter in pressing_matters():
        subject, body = letter("operation/attention.txt", matter=matter)
        once = f"attention:{matter.title}:{timezone.localdate():%G-%V}"
        queue_mail(people.values_list("email", flat=True), subject, body, once)
