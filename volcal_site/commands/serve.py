"""`volcal serve`: the database, the migrations and a production web server, in one process."""

import argparse
import ctypes
import os
import signal
import socket
import sys
from typing import Any

from django.core.management import call_command
from django.db import connections
from gunicorn.app.base import BaseApplication

from ..database.laboratory import open_laboratory, sole_server
from ..environment import whole_number
from ..failure import StartupError
from ..locations import choose_demo, data_folder


class _Server(BaseApplication):
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, setting in self.options.items():
            self.cfg.set(name, setting)

    def load(self) -> Any:
        from ..wsgi import application

        connections.close_all()  # the workers are forked next, and may not share a connection
        return application


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("a port is a number from 0 to 65535")
    return int(text)


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="volcal serve", description="Serve the laboratory.")
    parser.add_argument("--demo", action="store_true", help="open the sample laboratory")
    parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
    parser.add_argument("--port", type=_port, default=8000, help="0 takes any free port")
    options = parser.parse_args(arguments)
    choose_demo(options.demo)
    with sole_server():
        listener = _listen(options.host, options.port)
        served = _tell_settings(options.host, listener.getsockname()[1])
        with open_laboratory():
            call_command("clearsessions")
            _serve(listener, _welcome(served))
    return 0


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=512)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise StartupError(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another with --port or --host."
        ) from None


def _tell_settings(host: str, port: int) -> str:
    """The address that is served. It is also the public one, unless VOLCAL_URL names another."""
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
        if not os.environ.get("VOLCAL_URL"):
            os.environ.setdefault("VOLCAL_ALLOWED_HOSTS", "*")
    served = f"http://{f'[{host}]' if ':' in host else host}:{port}"
    os.environ["VOLCAL_URL"] = os.environ.get("VOLCAL_URL") or served
    return served


def _welcome(served: str) -> str:
    from django.conf import settings

    from apps.accounts.first_start import setup_link

    public = "" if served == settings.PUBLIC_URL else f", for {settings.PUBLIC_URL}/"
    lines = [f"VolCal is ready at {served}/{public}", f"Its data is in {data_folder()}"]
    if os.environ.get("DATABASE_URL"):
        lines[1] = "Its data is in the database of DATABASE_URL"
    if link := setup_link():
        lines.append(f"Set up the laboratory with this one-time link: {link}")
    return "\n".join([*lines, "Ctrl-C stops it."])


def _end_with_the_server() -> None:
    """A worker that outlived a killed server would hold its port and its lock."""
    set_parent_death_signal = 1
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)


def _serve(listener: socket.socket, welcome: str) -> None:
    from apps.mail.courier import start_courier

    _Server(
        {
            "bind": f"fd://{listener.detach()}",
            "workers": whole_number("VOLCAL_WORKERS", min(os.cpu_count() or 2, 4)),
            "worker_class": "gthread",
            "threads": 4,
            "timeout": 120,
            "graceful_timeout": 10,
            "preload_app": True,
            "loglevel": "warning",
            "control_socket_disable": True,
            "post_fork": lambda server, worker: _end_with_the_server(),
            "post_worker_init": lambda _: start_courier(),
            "when_ready": lambda _: print(welcome, flush=True),
        }
    ).run()
