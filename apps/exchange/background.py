"""A long import runs in a thread, so that it outlives its request and any proxy's time-out.

Its transaction can show nothing until it ends. So it states its progress as the name of its
database connection, which every worker can see, and which goes when the thread or process does.
"""

import logging
import threading
from collections.abc import Callable, Iterable

from django.db import connection

from .models import Upload

_NAME = "volcal-import"

log = logging.getLogger(__name__)


def progress(upload_id: int) -> tuple[int, int] | None:
    """The rows done and their total, or None if nothing is at work on the upload."""
    names = _connections(f"{_NAME} {upload_id} %")
    return (int(names[0].split()[2]), int(names[0].split()[3])) if names else None


def is_busy() -> bool:
    """Imports take turns, so even a short one would have to wait."""
    return bool(_connections(f"{_NAME} %"))


def start(
    upload: Upload,
    task: str,
    steps: Iterable[tuple[int, int]],
    ending: Callable[[], tuple[str, bool]],
) -> None:
    """Returns once the work shows. `ending` gives its page, and whether it imported the file."""
    has_begun = threading.Event()
    stored = Upload.objects.filter(pk=upload.pk)

    def work() -> None:
        try:
            _state(upload.pk, 0, 0)
            if not stored.filter(task="").update(task=task):  # a double click
                return
            has_begun.set()
            for done, total in steps:
                _state(upload.pk, done, total)
            result, is_imported = ending()
            stored.update(result=result, is_imported=is_imported)
        except Exception:
            log.exception("The import of upload %s stopped.", upload.pk)
        finally:
            connection.close()
            has_begun.set()

    threading.Thread(target=work, name=f"{_NAME}-{upload.pk}", daemon=True).start()
    has_begun.wait(10)


def _state(upload_id: int, done: int, total: int) -> None:
    with connection.cursor() as cursor:
        name = f"{_NAME} {upload_id} {done} {total}"
        cursor.execute("SELECT set_config('application_name', %s, false)", [name])


def _connections(pattern: str) -> list[str]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT application_name FROM pg_stat_activity "
            "WHERE datname = current_database() AND application_name LIKE %s",
            [pattern],
        )
        return [name for (name,) in cursor.fetchall()]
