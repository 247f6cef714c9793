"""Programs that pip cannot supply, installed from conda-forge once and without root."""

import fcntl
import os
import shutil
import subprocess
import sys
from pathlib import Path

from .failure import StartupError

_FOR_ALL_USERS = Path("/usr/local/lib/volcal")
_COMPLETE = "installed-by-volcal"


def _places() -> list[Path]:
    """Where installed programs may be. New ones go into the first."""
    if named := os.environ.get("VOLCAL_PROGRAMS_DIR"):
        return [Path(named).expanduser().resolve()]
    if os.geteuid() == 0:
        return [_FOR_ALL_USERS]
    return [Path.home() / ".local/lib/volcal", _FOR_ALL_USERS]


def already_installed(name: str) -> Path | None:
    folders = (place / name for place in _places())
    return next((folder for folder in folders if os.access(folder / _COMPLETE, os.R_OK)), None)


def from_conda_forge(name: str, *packages: str, otherwise: str = "") -> Path:
    """The folder `name`, with `packages` (as "postgresql 18.*") in its bin and lib.

    `otherwise` says what to do on a machine that cannot download them.
    """
    if folder := already_installed(name):
        return folder
    folder = _places()[0] / name
    try:
        _make_readable_folder(folder.parent)
        with (folder.parent / f"{name}.lock").open("a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (folder / _COMPLETE).exists():
                _install(folder, packages, otherwise, lock.fileno())
    except OSError as error:
        raise StartupError(
            f"Cannot install {name} in {folder.parent}: {error.strerror}. "
            "Set VOLCAL_PROGRAMS_DIR to a folder that you may write."
        ) from None
    return folder


def _make_readable_folder(folder: Path) -> None:
    """Whatever the umask: under root, another account runs the programs."""
    if not folder.exists():
        _make_readable_folder(folder.parent)
        folder.mkdir(exist_ok=True)
        if os.geteuid() == 0:
            folder.chmod(0o755)


def _install(folder: Path, packages: tuple[str, ...], otherwise: str, lock: int) -> None:
    shutil.rmtree(folder, ignore_errors=True)  # what an interrupted installation left
    print(f"Installing {folder.name} from conda-forge into {folder} ...", file=sys.stderr)
    # In a process of its own, because the installer's threads would not survive the server's fork.
    installer = Path(__file__).with_name("conda_forge.py")
    done = subprocess.run(
        [sys.executable, "-P", installer, folder, *packages],
        stdout=subprocess.PIPE,
        text=True,
        umask=0o022,
        pass_fds=[lock],
        check=False,
    )
    if done.returncode:
        shutil.rmtree(folder, ignore_errors=True)
        raise StartupError(
            f"VolCal needs {folder.name}, and could not install it from conda-forge. Connect this "
            f"computer to the internet for one start, and try again. {otherwise}\n"
            f"The cause: {done.stdout.strip() or 'the installer was stopped.'}"
        )
    os.sync()  # or a power cut could leave the mark without the programs
    (folder / _COMPLETE).write_text("\n".join(packages) + "\n")
    (folder / _COMPLETE).chmod(0o644)
