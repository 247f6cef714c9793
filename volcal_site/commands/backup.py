"""`volcal backup`: the whole laboratory in one file, while people work."""

import argparse
from contextlib import suppress
from pathlib import Path

from django.db import DatabaseError

from ..database.backups import write_backup
from ..database.laboratory import holds_a_laboratory, open_laboratory
from ..failure import StartupError
from ..locations import choose_demo


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="volcal backup", description="Back up the laboratory.")
    parser.add_argument("file", type=Path, help="a new file; it holds the keys, so guard it")
    parser.add_argument("--demo", action="store_true", help="the sample laboratory")
    parser.add_argument("--replace", action="store_true", help="write over an existing file")
    options = parser.parse_args(arguments)
    choose_demo(options.demo)
    if options.file.exists() and not options.replace:
        raise StartupError(f"{options.file} exists. Name a new file, or add --replace.")
    # A real laboratory is backed up as it is, without an upgrade first.
    with open_laboratory(prepare=options.demo):
        if not holds_a_laboratory():
            raise StartupError("There is no laboratory here yet. Check VOLCAL_DATA_DIR and --demo.")
        try:
            write_backup(options.file)
        except OSError as error:
            raise StartupError(f"Cannot write {options.file}: {error.strerror}.") from None
        _note_for_the_status_page(options.file)
    print(f"Wrote {options.file} ({options.file.stat().st_size / 1e6:.1f} MB).")
    return 0


def _note_for_the_status_page(file: Path) -> None:
    from apps.operation.daily import note_backup_by_hand

    with suppress(DatabaseError):  # a database that takes no changes is worth a backup all the more
        note_backup_by_hand(file)
