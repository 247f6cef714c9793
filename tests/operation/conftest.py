import shutil
from collections import namedtuple

import pytest

Usage = namedtuple("Usage", "total used free")


@pytest.fixture(autouse=True)
def disk(settings, tmp_path, monkeypatch):
    """`disk(free)` sets what is free of the 100 GB that hold the data and the backups."""
    settings.DATABASE_FOLDER, settings.BACKUP_FOLDER = tmp_path, tmp_path / "backups"
    settings.BACKUP_FOLDER.mkdir()

    def leave(free):
        monkeypatch.setattr(shutil, "disk_usage", lambda _: Usage(100e9, 100e9 - free, free))

    leave(50e9)
    return leave
