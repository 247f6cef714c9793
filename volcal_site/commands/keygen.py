"""`volcal keygen`: make the key pair that encrypts backups."""

import argparse
import os
from pathlib import Path

import pyrage

from ..failure import StartupError


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="volcal keygen", description="Make a key for backups.")
    parser.add_argument("file", type=Path, help="a new file for the secret key")
    file = parser.parse_args(arguments).file
    secret = pyrage.x25519.Identity.generate()
    public = secret.to_public()
    try:
        with open(file, "x", opener=lambda path, flags: os.open(path, flags, 0o600)) as written:
            written.write(f"# Opens VolCal's backups.\n# public key: {public}\n{secret}\n")
    except OSError as error:
        raise StartupError(f"Cannot write {file}: {error.strerror}.") from None
    print(
        f"The secret key is in {file}. Keep two copies away from this computer and from the "
        "backups:\nwithout it, nobody can restore them. To encrypt every backup, start VolCal with"
        f"\n\n  VOLCAL_BACKUP_KEY={public}"
    )
    return 0
