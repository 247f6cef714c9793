"""Where VolCal's own files and a laboratory's data are."""

import os
from pathlib import Path

PROJECT_ROOT = Path(__file__).resolve().parent.parent


def is_demo() -> bool:
    return os.environ.get("VOLCAL_DEMO") == "1"


def choose_demo(asked: bool) -> None:
    if asked:
        os.environ["VOLCAL_DEMO"] = "1"


def data_root() -> Path:
    if moved := os.environ.get("VOLCAL_DATA_DIR"):
        return Path(moved).expanduser().resolve()
    if os.geteuid() == 0:
        return Path("/var/lib/volcal")
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "volcal"


def data_folder() -> Path:
    """The sample laboratory and the real one share nothing, not even a Postgres."""
    return data_root() / ("demo" if is_demo() else "laboratory")
