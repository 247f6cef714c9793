"""A backup file: a ZIP of pg_dump's archive and a manifest with its hash and its migrations.

In format 2 the archive is encrypted with age, and the hash is that of the encrypted bytes.
"""

import hashlib
import json
import os
import re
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

import pyrage
from django.conf import settings
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone
from psycopg2.extensions import make_dsn

from .. import __version__
from ..failure import StartupError
from ..locations import data_folder, is_demo
from .pooling import is_pooled
from .postgres_programs import installed_programs

BACKUP_FORMAT = 1
_ENCRYPTED_FORMAT = 2
_MANIFEST, _DUMP = "manifest.json", "database.dump"
_ENCRYPTED_DUMP = "database.dump.age"
_LARGEST_MANIFEST = 1_000_000
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    LookupError,
    TypeError,
    ValueError,
    EOFError,
    RuntimeError,
)

_EMPTY_THE_DATABASE = b"""
SET client_min_messages = error;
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


def _refuse_a_pooler() -> None:
    """Postgres's programs change their connection's settings, which a pooler would pass on."""
    if is_pooled():
        raise StartupError(
            "A backup or restore needs a direct connection, and this one goes through a pooler "
            "such as PgBouncer. Give Postgres's own address in VOLCAL_DIRECT_DATABASE_URL."
        )


def _connected(program: str, *arguments: str, **streams: Any) -> subprocess.Popen[bytes]:
    """One of Postgres's programs, on Django's database. No password is on its command line."""
    _refuse_a_pooler()
    given = connection.get_connection_params()
    password = {"PGPASSWORD": str(given["password"])} if given.get("password") else {}
    address = make_dsn(
        **{name: part for name, part in given.items() if name not in ("password", "cursor_factory")}
    )
    command = [str(installed_programs(server=False) / program), f"--dbname={address}"]
    return subprocess.Popen(
        [*command, "--no-password", *arguments], env=os.environ | password, **streams
    )


def write_backup(target: Path) -> None:
    """One snapshot of the whole database, taken while people work. Only its owner can read it."""
    with tempfile.NamedTemporaryFile(
        dir=target.parent, prefix=f".{target.name}.", delete=False
    ) as file:
        try:
            with zipfile.ZipFile(file, "w") as archive:
                manifest = {
                    "format": _ENCRYPTED_FORMAT if settings.BACKUP_KEY else BACKUP_FORMAT,
                    "volcal": __version__,
                    "made": timezone.now().isoformat(timespec="seconds"),
                    "demo": is_demo(),
                    "migrations": sorted(MigrationRecorder(connection).applied_migrations()),
                    "sha256": _dump_into(archive),
                }
                if settings.BACKUP_KEY:
                    manifest["key"] = settings.BACKUP_KEY
                archive.writestr(_MANIFEST, json.dumps(manifest))
            file.flush()
            os.fsync(file.fileno())
            with zipfile.ZipFile(file.name) as written:
                if _whole_manifest(written) is None:
                    raise StartupError(f"No backup was written: {target} did not read back whole.")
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


class _Hashing:
    def __init__(self, file: IO[bytes]) -> None:
        self.file, self.digest = file, hashlib.sha256()

    def write(self, chunk: bytes) -> int:
        self.digest.update(chunk)
        return self.file.write(chunk)


def _dump_into(archive: zipfile.ZipFile) -> str:
    options = ["--format=custom", "--no-privileges", "--exclude-table-data=django_session"]
    key = settings.BACKUP_KEY
    with (
        tempfile.TemporaryFile() as errors,
        _connected("pg_dump", *options, stdout=subprocess.PIPE, stderr=errors) as dump,
        archive.open(_ENCRYPTED_DUMP if key else _DUMP, "w", force_zip64=True) as member,
    ):
        assert dump.stdout
        stored = _Hashing(member)
        if key:
            _encrypt(dump.stdout, stored, key)
        else:
            shutil.copyfileobj(dump.stdout, stored)
        if dump.wait():
            raise StartupError(f"No backup was written. {_said(errors)}")
    return stored.digest.hexdigest()


def _encrypt(plain: IO[bytes], stored: _Hashing, key: str) -> None:
    try:
        pyrage.encrypt_io(plain, stored, [pyrage.x25519.Recipient.from_str(key)])
    except pyrage.EncryptError as error:
        raise StartupError(f"No backup was written. {error}") from None


def _dump_name(manifest: dict[str, Any]) -> str:
    return _ENCRYPTED_DUMP if manifest["format"] == _ENCRYPTED_FORMAT else _DUMP


def _whole_manifest(archive: zipfile.ZipFile) -> dict[str, Any] | None:
    """The manifest, if every byte of the dump is as it says."""
    try:
        with archive.open(_MANIFEST) as member:
            manifest: dict[str, Any] = json.loads(member.read(_LARGEST_MANIFEST))
        if manifest["format"] > _ENCRYPTED_FORMAT:
            raise StartupError(
                f"{archive.filename} is from a later VolCal. Upgrade, and then restore it."
            )
        with archive.open(_dump_name(manifest)) as member:
            is_whole = hashlib.file_digest(member, "sha256").hexdigest() == manifest["sha256"]  # type: ignore[call-overload]
    except _DAMAGE:
        return None
    return manifest if is_whole and {"made", "demo", "migrations"} <= manifest.keys() else None


@contextmanager
def checked_backup(source: Path, key_file: Path | None = None) -> Iterator[Backup]:
    """The backup in `source`, once every byte of it has been found whole, and decrypted."""
    try:
        archive = zipfile.ZipFile(source)
        manifest = _whole_manifest(archive)
    except OSError as error:
        raise StartupError(f"Cannot read {source}: {error.strerror}.") from None
    except _DAMAGE:
        manifest = None
    if manifest is None:
        raise StartupError(
            f"{source} is not a VolCal backup, or it is damaged. Nothing was changed."
        )
    with archive, archive.open(_dump_name(manifest)) as dump:
        if manifest["format"] != _ENCRYPTED_FORMAT:
            yield Backup(manifest, dump)
            return
        with tempfile.TemporaryFile() as plain:
            _decrypt(dump, plain, key_file, manifest.get("key", ""))
            plain.seek(0)
            yield Backup(manifest, plain)


def _decrypt(stored: IO[bytes], plain: IO[bytes], key_file: Path | None, public: str) -> None:
    wanted = f"Name the file with the secret key for {public} in --key. Nothing was changed."
    if key_file is None:
        raise StartupError(f"This backup is encrypted. {wanted}")
    try:
        with key_file.open("rb") as file:
            text = file.read(100_000).replace(b"\0", b"")  # as an editor leaves UTF-16
        found = re.findall(r"AGE-SECRET-KEY-1\w+", text.decode("ascii", "ignore"))
        pyrage.decrypt_io(stored, plain, [pyrage.x25519.Identity.from_str(key) for key in found])
    except OSError as error:
        raise StartupError(f"Cannot decrypt with {key_file}: {error.strerror or error}.") from None
    except (pyrage.IdentityError, pyrage.DecryptError):
        raise StartupError(f"{key_file} does not open this backup. {wanted}") from None


def load_backup(backup: Backup) -> None:
    """Replace the database's content in one transaction, so that a failure changes nothing."""
    programs = installed_programs(server=False)
    with tempfile.TemporaryFile() as dump, tempfile.TemporaryFile() as errors:
        shutil.copyfileobj(backup.dump, dump)
        dump.seek(0)
        psql = _connected(
            "psql",
            *("--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1"),
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=errors,
        )
        script = subprocess.Popen(
            [programs / "pg_restore", "--no-owner", "--no-privileges", "--no-comments", "--file=-"],
            stdin=dump,
            stdout=subprocess.PIPE,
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
