"""The threads of a worker that need nobody: mail, the daily work, and keeping Postgres up."""

import logging
import threading
import time
from collections.abc import Callable

from django.conf import settings
from django.db import connection

from ..database.daily_backups import write_daily_backup
from ..database.embedded_postgres import EmbeddedPostgres
from ..environment import database_variable
from ..locations import data_folder

_WATCH_SECONDS = 1
_DAILY_WORK_SECONDS = 60

logger = logging.getLogger(__name__)


def start_unattended_work(*, does_long_work: bool) -> None:
    from apps.mail.courier import start_courier

    start_courier()
    if does_long_work:
        if not settings.DEMO:
            _repeat(_daily_work, _DAILY_WORK_SECONDS)
    elif not database_variable():
        # Not among the long work, whose low priority Postgres would inherit.
        postgres = EmbeddedPostgres(data_folder())
        _repeat(lambda: _keep_up(postgres), _WATCH_SECONDS)


def _keep_up(postgres: EmbeddedPostgres) -> None:
    if postgres.revive():
        logger.warning("Postgres had stopped, and has been started again.")


def _daily_work() -> None:
    from apps.operation.daily import do_what_is_due

    try:
        do_what_is_due(write_daily_backup)
    finally:
        connection.close()


def _repeat(work: Callable[[], None], seconds: float) -> None:
    def forever() -> None:
        is_failing = False
        while True:
            try:
                work()
                is_failing = False
            except Exception as error:
                if not is_failing:  # said once: the log may be on the disk that is full
                    logger.error("This failed, and is tried again until it works: %s", error)
                is_failing = True
            time.sleep(seconds + 4 * is_failing)

    threading.Thread(target=forever, daemon=True).start()
