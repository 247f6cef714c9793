"""Gunicorn with two kinds of worker: those that people reach, and those for long work."""

import ctypes
import gc
import os
import signal
import socket
import sys
from pathlib import Path
from typing import Any

from django.db import connections
from gunicorn.app.base import BaseApplication

from ..database.pooling import go_through_the_pooler
from ..environment import whole_number
from .long_work import LongWork
from .unattended import start_unattended_work

_LONG_WORK_NICENESS = 5


class WebServer(BaseApplication):
    def __init__(
        self, listener: socket.socket, welcome: str, certificate: Path | None, key: Path | None
    ) -> None:
        self.long_work = LongWork()
        web_workers = whole_number("VOLCAL_WORKERS", min(os.cpu_count() or 2, 4))
        self.long_workers = max(web_workers // 2, 1)
        self.options = {
            "bind": [f"fd://{listener.detach()}", f"fd://{self.long_work.descriptor}"],
            "workers": web_workers + self.long_workers,
            "worker_class": "gthread",
            "threads": 8,
            "timeout": 120,
            "graceful_timeout": 10,
            "preload_app": True,
            "loglevel": "warning",
            "control_socket_disable": True,
            "certfile": certificate and str(certificate),
            "keyfile": key and str(key),
            "pre_fork": lambda arbiter, worker: self._choose_its_kind(arbiter, worker),
            "post_fork": lambda arbiter, worker: self._become(worker),
            "when_ready": lambda _: print(welcome, flush=True),
        }
        super().__init__()

    def load_config(self) -> None:
        for name, setting in self.options.items():
            self.cfg.set(name, setting)

    def load(self) -> Any:
        from ..wsgi import application

        connections.close_all()  # the workers are forked next, and may not share a connection
        gc.freeze()  # a collection that went through all modules would stall every thread
        return application

    def _choose_its_kind(self, arbiter: Any, worker: Any) -> None:
        others = sum(other.does_long_work for other in arbiter.WORKERS.values())
        worker.does_long_work = others < self.long_workers

    def _become(self, worker: Any) -> None:
        _end_with_the_server()
        for_people, for_long_work = worker.sockets
        application = self.wsgi()
        if worker.does_long_work:
            worker.sockets, self.callable = [for_long_work], self.long_work.receiving(application)
            self.cfg.set("certfile", None)
            self.cfg.set("keyfile", None)
            os.nice(_LONG_WORK_NICENESS)
        else:
            worker.sockets, self.callable = [for_people], self.long_work.sending(application)
            go_through_the_pooler()
        start_unattended_work(does_long_work=worker.does_long_work)


def _end_with_the_server() -> None:
    """A worker that outlived a killed server would hold its port and its lock."""
    set_parent_death_signal = 1
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)
