"""Find Postgres's programs: those of a setting, the system's, or else conda-forge's."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from ..failure import StartupError
from ..programs import from_conda_forge

# A data folder opens under this major version alone.
VERSION = 18

_CLIENTS = ("pg_dump", "pg_restore", "psql")
_SERVER = ("postgres", "initdb", "pg_ctl", "pg_isready")
_SYSTEM_FOLDERS = (
    f"/usr/lib/postgresql/{VERSION}/bin",
    f"/usr/pgsql-{VERSION}/bin",
    f"/opt/homebrew/opt/postgresql@{VERSION}/bin",
    f"/usr/local/opt/postgresql@{VERSION}/bin",
)


def installed_programs(*, server: bool = True) -> Path:
    """Postgres's bin folder. Without `server`, the programs that back up and restore will do."""
    needed = (*_SERVER, *_CLIENTS) if server else _CLIENTS
    if named := os.environ.get("VOLCAL_POSTGRES_BIN"):
        return _checked(Path(named).expanduser().resolve(), needed, server)
    for folder in _system_folders(needed[0]):
        if not _missing(folder, needed) and _version(folder / needed[0]) == VERSION:
            return folder
    otherwise = (
        f"Or install PostgreSQL {VERSION} yourself (the package postgresql-{VERSION} on Debian "
        f"and Ubuntu, postgresql{VERSION}-server on Red Hat, postgresql@{VERSION} in Homebrew), "
        "and if VolCal does not find it, name its bin folder in VOLCAL_POSTGRES_BIN."
    )
    name, package = f"postgresql-{VERSION}", f"postgresql {VERSION}.*"
    return from_conda_forge(name, package, otherwise=otherwise) / "bin"


def _checked(folder: Path, needed: tuple[str, ...], server: bool) -> Path:
    if missing := _missing(folder, needed):
        raise StartupError(
            f"VOLCAL_POSTGRES_BIN names {folder}, which has no {missing[0]}. "
            f"Name the bin folder of PostgreSQL {VERSION}."
        )
    # An outside server of a later version needs its own pg_dump.
    found = _version(folder / needed[0])
    if found < VERSION or (server and found != VERSION):
        what = f"PostgreSQL {found}" if found else "programs that do not run"
        raise StartupError(f"VOLCAL_POSTGRES_BIN names {what}, and VolCal needs version {VERSION}.")
    return folder


def _system_folders(program: str) -> Iterator[Path]:
    yield from map(Path, _SYSTEM_FOLDERS)
    if on_path := shutil.which(program):
        yield Path(on_path).resolve().parent


def _missing(folder: Path, needed: tuple[str, ...]) -> list[str]:
    return [name for name in needed if not os.access(folder / name, os.X_OK)]


def _version(program: Path) -> int:
    try:
        said = subprocess.run([program, "--version"], capture_output=True, text=True, check=False)
    except OSError:
        return 0
    found = re.search(r"\(PostgreSQL\) (\d+)", said.stdout)
    return int(found[1]) if found else 0
