"""`volcal restore`: check a backup, and put the laboratory back from it."""

import argparse
from pathlib import Path

from ..database.backups import checked_backup, load_backup, write_safety_backup
from ..database.laboratory import (
    holds_a_laboratory,
    holds_other_tables,
    open_laboratory,
    prepare_laboratory,
    refuse_later_release,
    sole_server,
)
from ..failure import StartupError
from ..locations import choose_demo, is_demo


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="volcal restore", description="Restore a backup.")
    parser.add_argument("file", type=Path)
    parser.add_argument("--demo", action="store_true", help="the sample laboratory")
    parser.add_argument(
        "--replace", action="store_true", help="replace the laboratory that is here"
    )
    parser.add_argument("--key", type=Path, help="the secret key's file, for an encrypted backup")
    options = parser.parse_args(arguments)
    choose_demo(options.demo)
    with checked_backup(options.file, options.key) as backup:
        if backup.manifest["demo"] != is_demo():
            kind, advice = ("a real", "without") if is_demo() else ("the sample", "with")
            raise StartupError(
                f"This is a backup of {kind} laboratory. Restore it {advice} --demo."
            )
        with sole_server(), open_laboratory(prepare=False):
            refuse_later_release({(app, name) for app, name in backup.manifest["migrations"]})
            if holds_a_laboratory():
                if not options.replace:
                    raise StartupError(
                        "There is a laboratory here already, and nothing was changed. "
                        "Add --replace to back it up and then replace it."
                    )
                write_safety_backup("restore")
            elif holds_other_tables():
                raise StartupError(
                    "This database holds another program's tables. Use an empty one."
                )
            load_backup(backup)
            prepare_laboratory(back_up=False)
    print(f"Restored the laboratory as it was at {backup.manifest['made']}.")
    return 0
