"""Recalculate every issued report, check its PDF, and run the published examples."""

import sys
import time
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from apps.accounts.models import Laboratory

from ...software_validation.validation import validation_pdf, verify

SECONDS_BETWEEN_LINES = 2


class Command(BaseCommand):
    help = (
        f"{__doc__} It exits with 1 if it finds a difference that no correction explains. "
        "--demo opens the sample laboratory."
    )

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--record", type=Path, metavar="FILE.pdf", help="write the validation record here"
        )

    def handle(self, *args: Any, record: Path | None, **options: Any) -> None:
        laboratory = Laboratory.objects.first()
        if record and not laboratory:
            raise CommandError("A record needs a laboratory. Set it up first.", returncode=2)
        if record and (record.is_dir() or not record.parent.is_dir()):
            raise CommandError(f"{record} is no file in a folder that exists.", returncode=2)
        self._next_line = 0.0
        corrected: list[str] = []
        validation = verify(
            self.stdout.write, self._show_progress, "volcal verify", corrected.append
        )
        if corrected:
            self.stdout.write(
                f"Intact, and changed by a corrected calculation: {validation.corrected_count:,}. "
                "A supervisor decides on each under Assurance, Reports to judge."
            )
            self.stdout.write("\n".join(f"  {words}" for words in corrected))
        count = validation.difference_count
        self.stdout.write(
            f"Checked {len(validation.examples):,} examples and {validation.reports:,} "
            f"report{'' if validation.reports == 1 else 's'}: "
            f"{count or 'no'} difference{'' if count == 1 else 's'}."
        )
        if record:
            try:
                record.write_bytes(validation_pdf(validation))
            except OSError as error:
                raise CommandError(
                    f"Cannot write {record}: {error.strerror}.", returncode=2
                ) from None
            self.stdout.write(f"The validation record is in {record}.")
        if count:
            sys.exit(1)

    def _show_progress(self, what: str, done: int, total: int) -> None:
        if done in (1, total) or time.monotonic() >= self._next_line:
            self._next_line = time.monotonic() + SECONDS_BETWEEN_LINES
            self.stdout.write(f"{what}: {done:,} of {total:,}")
            self.stdout.flush()
