"""The backup that a running server makes each day, and how many of them it keeps."""

import re
import shutil
from pathlib import Path

from django.conf import settings
from django.utils import timezone

from apps.records.access import Refused

from ..failure import StartupError
from ..locations import data_folder
from .backups import write_backup

_DAILY = re.compile(r"daily-\d{8}-\d{6}\.zip")
_ROOM_FOR_THE_DATABASE = 200_000_000


def write_daily_backup() -> Path:
    """Older ones go only once the new one is whole. No other file in the folder is touched."""
    folder = Path(settings.BACKUP_FOLDER)
    target = folder / f"daily-{timezone.now():%Y%m%d-%H%M%S}.zip"
    try:
        if folder.parent == data_folder():
            folder.mkdir(mode=0o700, exist_ok=True)
        elif not folder.is_dir():  # if made here, it would hide that its drive is not mounted
            raise Refused(f"The folder {folder} is not there. Connect its drive, or make it.")
        for unfinished in folder.glob(".daily-*.zip.*"):
            unfinished.unlink()
        earlier = sorted(path for path in folder.iterdir() if _DAILY.fullmatch(path.name))
        _leave_room_for_the_database(folder, earlier[-1].stat().st_size if earlier else 0)
        write_backup(target)
        earlier = [path for path in earlier if path != target]
        for old in earlier[: max(len(earlier) + 1 - settings.BACKUPS_KEPT, 0)]:
            old.unlink()
    except OSError as error:
        raise Refused(f"Cannot write into {folder}: {error.strerror}.") from None
    except StartupError as error:
        raise Refused(str(error)) from None
    return target


def _leave_room_for_the_database(folder: Path, expected_bytes: int) -> None:
    data = settings.DATABASE_FOLDER
    shares_its_disk = data and Path(data).stat().st_dev == folder.stat().st_dev
    if shares_its_disk and shutil.disk_usage(folder).free < expected_bytes + _ROOM_FOR_THE_DATABASE:
        raise Refused(
            f"A backup in {folder} would fill the database's disk. "
            "Make room, or name a folder on another disk in VOLCAL_BACKUP_DIR."
        )
