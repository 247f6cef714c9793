"""Whether work can be saved right now. It reads no table, so it can say why none answers."""

import errno
import shutil

from django.conf import settings
from django.db import Error, connection

DISK_FULL = "The disk is full, so nothing can be saved."
NO_ANSWER = "The database does not answer."
READ_ONLY = "The database takes no changes, so nothing can be saved."

# Postgres stops when it cannot begin the next 16 MB of its log.
_LEAST_FREE_BYTES = 20_000_000
_DISK_FULL_CODE, _READ_ONLY_CODE, _NOT_ALLOWED_CODE = "53100", "25006", "42501"
# A change to an existing row may fit on a full disk. A new table needs a new block.
_TRIAL = "CREATE TEMPORARY TABLE volcal_trial ON COMMIT DROP AS SELECT 1"


def why_nothing_can_be_saved() -> str | None:
    if _is_nearly_out_of_room():
        return DISK_FULL
    try:
        with connection.cursor() as cursor:
            cursor.execute(_TRIAL)
    except Error as error:
        reasons = {_DISK_FULL_CODE: DISK_FULL, _READ_ONLY_CODE: READ_ONLY, _NOT_ALLOWED_CODE: None}
        return reasons.get(_code(error), NO_ANSWER)
    return None


def is_from_a_full_disk(error: BaseException | None) -> bool:
    return _code(error) == _DISK_FULL_CODE or getattr(error, "errno", None) == errno.ENOSPC


def _code(error: BaseException | None) -> str:
    return getattr(error and error.__cause__, "pgcode", None) or ""


def _is_nearly_out_of_room() -> bool:
    try:
        folder = settings.DATABASE_FOLDER
        return folder is not None and shutil.disk_usage(folder).free < _LEAST_FREE_BYTES
    except OSError:
        return False
