"""A thread in each web process that empties the outbox, so that no page waits for mail."""

import logging
import threading

from django.conf import settings
from django.db import connection

from .outbox import deliver_pending, mail_waits

ROUND_SECONDS = 30.0

logger = logging.getLogger(__name__)


class Courier(threading.Thread):
    def __init__(self) -> None:
        super().__init__(name="courier", daemon=True)
        self._stopping = False

    def run(self) -> None:
        while not self._stopping:
            try:
                deliver_pending()
            except Exception:  # the database may be back for the next round
                logger.exception("The outbox could not be emptied.")
            finally:
                connection.close()
            if mail_waits.wait(ROUND_SECONDS):
                mail_waits.clear()

    def stop(self) -> None:
        self._stopping = True
        mail_waits.set()
        self.join()


def start_courier() -> None:
    """Call it in each web process, after the fork."""
    if settings.MAIL_IS_CONFIGURED:
        Courier().start()
