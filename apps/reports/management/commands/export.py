"""Write each issued report as PDF, XML and sheet JSON, with a CSV index."""

from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from ...export import INDEX, export_reports


class Command(BaseCommand):
    help = __doc__

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", type=Path, help="It is made if it is not there.")

    def handle(self, *args: Any, folder: Path, **options: Any) -> None:
        try:
            count = export_reports(folder)
        except OSError as error:
            raise CommandError(
                f"Cannot write {error.filename or folder}: {error.strerror}."
            ) from None
        self.stdout.write(f"Wrote {count} report{'s' * (count != 1)} and {INDEX} to {folder}.")
