"""Who runs the embedded Postgres, and the places that this account can reach.

Postgres refuses to run as root. Opening up the folders above the data would be a surprise,
so under root it gets an unprivileged account and a way round each closed folder.
"""

import hashlib
import os
import pwd
import shutil
import stat
from functools import cached_property
from pathlib import Path
from typing import Any

from ..failure import StartupError
from .postgres_programs import installed_programs

_LONGEST_SOCKET_FOLDER = 85  # a socket's whole path has a limit of 103 to 107 bytes


class PostgresAccount:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.cluster = folder / "postgres"

    @cached_property
    def user(self) -> pwd.struct_passwd | None:
        """The account to change to, or None where this process is not root's."""
        if os.geteuid() != 0:
            return None
        if self.cluster.exists() and self.cluster.stat().st_uid != 0:
            return pwd.getpwuid(self.cluster.stat().st_uid)
        try:
            return pwd.getpwnam("volcal")
        except KeyError:
            return pwd.getpwnam("nobody")

    def process_options(self) -> dict[str, Any]:
        if self.user is None:
            return {}
        return {"user": self.user.pw_uid, "group": self.user.pw_gid, "extra_groups": []}

    def make_private(self, path: Path) -> None:
        path.mkdir(mode=0o700, exist_ok=True)
        if self.user:
            os.chown(path, self.user.pw_uid, self.user.pw_gid)

    def can_reach(self, path: Path) -> bool:
        if self.user is None:
            return True
        for folder in (path, *path.parents):
            if folder.exists():
                status = folder.stat()
                needed = stat.S_IXUSR if status.st_uid == self.user.pw_uid else stat.S_IXOTH
                if not status.st_mode & needed:
                    return False
        return True

    def name_from_inside(self, path: Path) -> str:
        """How a program that starts in `path` names it, even below a closed folder."""
        if self.can_reach(path):
            return str(path)
        if not Path("/proc/self/cwd").exists():
            raise StartupError(
                f"Postgres cannot run as root, and other accounts cannot reach {path}. "
                "Set VOLCAL_DATA_DIR to a folder such as /var/lib/volcal."
            )
        return "/proc/self/cwd"

    @cached_property
    def _spare_folder(self) -> Path:
        name = hashlib.sha256(os.fsencode(self.folder)).hexdigest()[:16]
        return Path("/tmp", f"volcal-{os.geteuid()}-{name}")

    @cached_property
    def runtime_folder(self) -> Path:
        """For the socket: beside the data wherever that can work."""
        beside = self.folder / "run"
        is_short = len(os.fsencode(beside)) <= _LONGEST_SOCKET_FOLDER
        is_plain = not set(str(beside)) & set(",'\"\\")
        return (
            beside if is_short and is_plain and self.can_reach(self.folder) else self._spare_folder
        )

    @property
    def socket_folder(self) -> Path:
        return self.runtime_folder / "socket"

    def prepare_runtime_folder(self) -> None:
        self.runtime_folder.mkdir(mode=0o700, exist_ok=True)
        status = self.runtime_folder.lstat()
        if status.st_uid not in (os.geteuid(), self.user and self.user.pw_uid):
            raise StartupError(f"{self.runtime_folder} belongs to another user. Remove it.")
        if self.user:
            self.runtime_folder.chmod(0o711)
        self.make_private(self.socket_folder)

    def remove_spare_folder(self) -> None:
        if self.runtime_folder == self._spare_folder:
            shutil.rmtree(self._spare_folder, ignore_errors=True)

    @cached_property
    def programs(self) -> Path:
        installed = installed_programs()
        if self.user and not self.can_reach(installed):
            raise StartupError(
                f"Postgres runs as {self.user.pw_name}, who cannot reach {installed}. Point "
                "VOLCAL_PROGRAMS_DIR or VOLCAL_POSTGRES_BIN at a folder that all users may read."
            )
        return installed
