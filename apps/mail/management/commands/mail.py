"""Send the mail that waits in the outbox, or test the mail server."""

from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from ... import smtp
from ...models import Message, State
from ...outbox import deliver_pending

FAULTS_SHOWN = 20


class Command(BaseCommand):
    help = __doc__

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--test", metavar="ADDRESS", help="send only a test message to ADDRESS")

    def handle(self, *args: Any, test: str | None, **options: Any) -> None:
        if not settings.MAIL_IS_CONFIGURED:
            raise CommandError(
                "The sample laboratory sends no mail."
                if settings.DEMO
                else "No mail server is set up. Set VOLCAL_SMTP_URL, as in smtp://host:25."
            )
        if test is None:
            self._empty_the_outbox()
        else:
            self._test(test)

    def _empty_the_outbox(self) -> None:
        waited = list(Message.objects.filter(state=State.WAITING).values_list("id", flat=True))
        self.stdout.write(f"Sent {deliver_pending(early=True)} of {len(waited)}.")
        unsent = Message.objects.filter(pk__in=waited).exclude(fault="")
        for message in unsent[:FAULTS_SHOWN]:
            self.stderr.write(f"{message.to} ({message.state}): {message.fault}")
        if count := unsent.count():
            raise CommandError(f"{count} could not be sent. See {settings.PUBLIC_URL}/outbox/")

    def _test(self, address: str) -> None:
        body = f"VolCal can send mail. Its links lead to {settings.PUBLIC_URL}/"
        try:
            smtp.send(Message(to=address, subject="A test from VolCal", body=body))
        except (smtp.Undeliverable, smtp.Deferred, smtp.ServerFault) as error:
            raise CommandError(str(error)) from None
        self.stdout.write(f"The mail server took a test message for {address}.")
