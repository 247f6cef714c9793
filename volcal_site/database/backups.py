"""A backup file: a ZIP of pg_dump's archive and a manifest with its hash and its migrations."""

import hashlib
import json
import os
import shutil
import subprocess
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from .. import __version__
from ..failure import StartupError
from ..locations import data_folder, is_demo
from .postgres_programs import installed_programs

BACKUP_FORMAT = 1
_MANIFEST, _DUMP = "manifest.json", "database.dump"
_LARGEST_MANIFEST = 1_000_000

_EMPTY_THE_DATABASE = b"""
DO $$ DECLARE name text; BEGIN
    FOR name IN SELECT oid::regclass FROM pg_class
                WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace
    LOOP EXECUTE 'DROP TABLE IF EXISTS ' || name || ' CASCADE'; END LOOP;
    FOR name IN SELECT oid::regprocedure FROM pg_proc
                WHERE proname ~ '^(volcal_|_?pgtrigger_)'
                AND pronamespace = current_schema()::regnamespace
    LOOP EXECUTE 'DROP FUNCTION IF EXISTS ' || name || ' CASCADE'; END LOOP;
END $$;
"""


@dataclass(frozen=True)
class Backup:
    manifest: dict[str, Any]
    dump: IO[bytes]


def _environment() -> dict[str, str]:
    """The connection, for Postgres's programs. A password stays off their command lines."""
    settings = connection.settings_dict
    named = {
        "PGDATABASE": settings["NAME"],
        "PGUSER": settings["USER"],
        "PGPASSWORD": settings["PASSWORD"],
        "PGHOST": settings["HOST"],
        "PGPORT": settings["PORT"],
    } | {f"PG{name.upper()}": option for name, option in settings["OPTIONS"].items()}
    return dict(os.environ) | {name: str(given) for name, given in named.items() if given}


def write_backup(target: Path) -> None:
    """One snapshot of the whole database, taken while people work. Only its owner can read it."""
    with tempfile.NamedTemporaryFile(
        dir=target.parent, prefix=f".{target.name}.", delete=False
    ) as file:
        try:
            with zipfile.ZipFile(file, "w") as archive:
                manifest = {
                    "format": BACKUP_FORMAT,
                    "volcal": __version__,
                    "made": timezone.now().isoformat(timespec="seconds"),
                    "demo": is_demo(),
                    "migrations": sorted(MigrationRecorder(connection).applied_migrations()),
                    "sha256": _dump_into(archive),
                }
                archive.writestr(_MANIFEST, json.dumps(manifest))
            file.flush()
            os.fsync(file.fileno())
            Path(file.name).replace(target)
        finally:
            Path(file.name).unlink(missing_ok=True)


def write_safety_backup(occasion: str) -> Path:
    target = data_folder() / "backups" / f"before-{occasion}-{timezone.now():%Y%m%d-%H%M%S}.zip"
    try:
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_backup(target)
    except OSError as error:
        raise StartupError(
            f"Nothing was changed: cannot write {target}: {error.strerror}."
        ) from None
    print(f"The data as it was is saved in {target}", flush=True)
    return target


def _dump_into(archive: zipfile.ZipFile) -> str:
    command = [
        str(installed_programs(server=False) / "pg_dump"),
        "--format=custom",
        "--no-privileges",
    ]
    command.append("--exclude-table-data=django_session")
    digest = hashlib.sha256()
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(
            command, env=_environment(), stdout=subprocess.PIPE, stderr=errors
        ) as dump,
        archive.open(_DUMP, "w", force_zip64=True) as member,
    ):
        assert dump.stdout
        while chunk := dump.stdout.read(1 << 20):
            digest.update(chunk)
            member.write(chunk)
        if dump.wait():
            raise StartupError(f"No backup was written. {_said(errors)}")
    return digest.hexdigest()


@contextmanager
def checked_backup(source: Path) -> Iterator[Backup]:
    """The backup in `source`, once every byte of it has been found whole."""
    try:
        archive = zipfile.ZipFile(source)
        with archive.open(_MANIFEST) as member:
            manifest = json.loads(member.read(_LARGEST_MANIFEST))
        if manifest["format"] > BACKUP_FORMAT:
            raise StartupError(f"{source} is from a later VolCal. Upgrade, and then restore it.")
        with archive.open(_DUMP) as member:
            is_whole = hashlib.file_digest(member, "sha256").hexdigest() == manifest["sha256"]  # type: ignore[call-overload]
        is_whole &= {"made", "demo", "migrations"} <= manifest.keys()
    except OSError as error:
        raise StartupError(f"Cannot read {source}: {error.strerror}.") from None
    except (
        zipfile.BadZipFile,
        zlib.error,
        LookupError,
        TypeError,
        ValueError,
        EOFError,
        RuntimeError,
    ):
        is_whole = False
    if not is_whole:
        raise StartupError(
            f"{source} is not a VolCal backup, or it is damaged. Nothing was changed."
        )
    with archive, archive.open(_DUMP) as dump:
        yield Backup(manifest, dump)


def load_backup(backup: Backup) -> None:
    """Replace the database's content in one transaction, so that a failure changes nothing."""
    programs = installed_programs(server=False)
    with tempfile.TemporaryFile() as dump, tempfile.TemporaryFile() as errors:
        shutil.copyfileobj(backup.dump, dump)
        dump.seek(0)
        script = subprocess.Popen(
            [programs / "pg_restore", "--no-owner", "--no-privileges", "--no-comments", "--file=-"],
            stdin=dump,
            stdout=subprocess.PIPE,
            stderr=errors,
        )
        psql = subprocess.Popen(
            [programs / "psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1"],
            env=_environment() | {"PGOPTIONS": "-c client_min_messages=error"},
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=errors,
        )
        assert script.stdout and psql.stdin
        with suppress(BrokenPipeError), script, psql.stdin:
            psql.stdin.write(b"BEGIN;" + _EMPTY_THE_DATABASE)
            # Servers before Postgres 17 do not know this setting.
            psql.stdin.writelines(
                line for line in script.stdout if line != b"SET transaction_timeout = 0;\n"
            )
            if script.wait() == 0:
                psql.stdin.write(b"COMMIT;\nANALYZE;\n")
        if psql.wait() or script.returncode:
            raise StartupError(f"The restore failed, and nothing was changed. {_said(errors)}")


def _said(errors: IO[bytes]) -> str:
    errors.seek(0)
    return errors.read(2000).decode(errors="replace").strip()
