"""Let a locked-out person in again, and print a link for a new password."""

from typing import Any

from axes.utils import reset
from django.core.management.base import BaseCommand, CommandError, CommandParser

from ...models import Person
from ...passwords import password_link
from ...second_factor import switch_second_factor


class Command(BaseCommand):
    help = f"{__doc__} It also turns their second factor off."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        person = Person.objects.filter(username__iexact=username, is_active=True).first()
        if person is None:
            raise CommandError(f"Nobody who may sign in has the user name {username}.")
        reset(username=person.username.upper())
        switch_second_factor(person, False)
        self.stdout.write(password_link(person))
