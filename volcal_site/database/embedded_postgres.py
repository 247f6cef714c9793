"""A private Postgres in a folder. It runs while any VolCal process uses it."""

import fcntl
import os
import shlex
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import psutil

from ..failure import StartupError
from .postgres_account import PostgresAccount

OWNER = "volcal"
_PATIENCE_SECONDS = 120


def try_lock(file: IO[str]) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def make_data_folder(folder: Path) -> None:
    """Others may pass through only under root, where Postgres has an account of its own."""
    mode = 0o711 if os.geteuid() == 0 else 0o700
    try:
        folder.parent.mkdir(mode=mode, parents=True, exist_ok=True)
        folder.mkdir(mode=mode, exist_ok=True)
        (folder / "start.lock").touch(mode=0o600)
    except OSError as error:
        raise StartupError(
            f"Cannot use the data folder {folder}: {error.strerror}. "
            "Set VOLCAL_DATA_DIR to a folder that you may write."
        ) from None


class EmbeddedPostgres:
    def __init__(self, folder: Path, *, durable: bool = True) -> None:
        self.folder = folder
        self.durable = durable
        self.account = PostgresAccount(folder)
        self.cluster = self.account.cluster

    def connection_settings(self) -> dict[str, Any]:
        host = str(self.account.socket_folder)
        return {"NAME": "postgres", "USER": OWNER, "HOST": host, "PORT": "5432"}

    @contextmanager
    def running(self) -> Iterator[None]:
        """Start Postgres if nobody has, and stop it if this process is the last to leave."""
        make_data_folder(self.folder)
        process = os.getpid()
        with self._lock_file("users.lock") as users:
            try:
                with self._one_at_a_time():
                    fcntl.flock(users, fcntl.LOCK_SH)
                    self._start_unless_running()
                yield
            finally:
                if os.getpid() == process:  # a forked web worker leaves through here too
                    with self._one_at_a_time():
                        if try_lock(users):
                            self._stop()
                        fcntl.flock(users, fcntl.LOCK_UN)

    def revive(self) -> bool:
        """Inside `running`: start Postgres if it has ended, and say whether it had."""
        if self._postmaster_lives():
            return False
        with self._one_at_a_time():
            if self._postmaster_lives():
                return False
            if not self.cluster.exists():  # an empty one in its place would hide the loss
                raise StartupError(f"The database's folder {self.cluster} is gone.")
            self._start_unless_running()
        return True

    def _lock_file(self, name: str) -> IO[str]:
        (self.folder / name).touch(mode=0o600)
        return (self.folder / name).open()

    @contextmanager
    def _one_at_a_time(self) -> Iterator[None]:
        with self._lock_file("start.lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    def _start_unless_running(self) -> None:
        self.account.prepare_runtime_folder()
        if not self.cluster.exists():
            self._create()
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not self._answers():
            if time.monotonic() > deadline:
                raise StartupError(f"Postgres does not answer.\n{self._last_of_log()}")
            if self._postmaster_lives():
                time.sleep(0.1)  # it is starting, recovering or stopping
            else:
                self._start()

    def _start(self) -> None:
        # These may name a killed Postgres's id, which a zombie or a stranger can hold by now.
        # Postgres's lock on its shared memory still keeps two of them off the same data.
        (self.cluster / "postmaster.pid").unlink(missing_ok=True)
        (self.account.socket_folder / ".s.PGSQL.5432.lock").unlink(missing_ok=True)
        # No network port: the socket's folder, which only its owner can enter, is the only door.
        settings = {
            "listen_addresses": "",
            "port": "5432",
            "unix_socket_directories": str(self.account.socket_folder),
            "unix_socket_permissions": "0700",
            "jit": "off",
        } | ({} if self.durable else {"fsync": "off"})
        options = shlex.join(f"--{name}={setting}" for name, setting in settings.items())
        started = self._pg_ctl("start", "--wait", "-t", "600", "-l", "postgres.log", "-o", options)
        if started.returncode == 0:
            return
        # A killed Postgres's helpers take a moment to notice, and hold its memory until then.
        if "pre-existing shared memory" not in self._last_of_log():
            raise StartupError(f"Postgres did not start.\n{self._last_of_log() or started.stdout}")

    def _answers(self) -> bool:
        host = str(self.account.socket_folder)
        asked = self._run("pg_isready", self.cluster, "-h", host, "-U", OWNER, "-d", "postgres")
        return asked.returncode == 0

    def _postmaster_lives(self) -> bool:
        try:
            lines = (self.cluster / "postmaster.pid").read_text().splitlines()
            process = psutil.Process(abs(int(lines[0])))
            if process.name() != "postgres" or process.status() == psutil.STATUS_ZOMBIE:
                return False
        except (OSError, LookupError, ValueError, psutil.Error):
            return False
        try:
            return self.cluster.samefile(process.cwd())
        except (OSError, psutil.Error):  # its folder is hidden from us, so go by when it began
            return len(lines) < 3 or abs(process.create_time() - int(lines[2])) < 60

    def _last_of_log(self) -> str:
        log = self.cluster / "postgres.log"
        return "\n".join(log.read_text(errors="replace").splitlines()[-5:]) if log.exists() else ""

    def _create(self) -> None:
        # Made under another name, so that an interrupted first start leaves no half cluster.
        partial = self.folder / "postgres.new"
        shutil.rmtree(partial, ignore_errors=True)
        self.account.make_private(partial)
        options = ["-U", OWNER, "--auth=trust", "--encoding=UTF8", "--locale=C"]
        options += ["--locale-provider=builtin", "--builtin-locale=C.UTF-8"]
        made = self._run("initdb", partial, *options, *([] if self.durable else ["--no-sync"]))
        if made.returncode:
            raise StartupError(f"Postgres could not make its data folder.\n{made.stdout}")
        partial.rename(self.cluster)

    def _stop(self) -> None:
        if self.cluster.exists():
            self._pg_ctl("stop", "--wait", "--mode=fast")
        self.account.remove_spare_folder()

    def _pg_ctl(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        return self._run("pg_ctl", self.cluster, *arguments)

    def _run(self, program: str, data: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [self.account.programs / program, *arguments],
            cwd=data,
            env={"PATH": os.defpath, "LC_ALL": "C", "PGDATA": self.account.name_from_inside(data)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,  # Ctrl-C reaches VolCal, which then stops Postgres in order
            check=False,
            **self.account.process_options(),
        )
