"""Send mail about the standards and items that are due, once for each due date."""

from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from apps.accounts.models import Laboratory
from apps.mail.outbox import deliver_pending

from ...due_dates.due import DAYS_AHEAD
from ...due_dates.reminders import remind

MOST_DAYS = 366


class Command(BaseCommand):
    help = __doc__

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--days", type=int, default=DAYS_AHEAD, help="how far to look ahead (%(default)s)"
        )

    def handle(self, *args: Any, days: int, **options: Any) -> None:
        if not 0 <= days <= MOST_DAYS:
            raise CommandError(f"--days takes 0 to {MOST_DAYS}.", returncode=2)
        if not Laboratory.objects.exists():
            raise CommandError("No laboratory is set up here yet.", returncode=2)
        done = remind(days)
        self.stdout.write(
            f"Newly due: {done.entries}. Messages queued: {done.messages}. "
            f"Sent: {deliver_pending()}."
        )
        for name in done.without_address:
            self.stderr.write(f"There is no e-mail address for {name}, so this reminder waits.")
        if done.messages and not settings.MAIL_IS_CONFIGURED:
            self.stderr.write("No mail server is set, so the messages wait in the outbox.")
