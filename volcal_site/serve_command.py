"""`volcal serve`: the database, the migrations and a production web server, in one process."""

import argparse
import os
import socket
from typing import Any

from django.db import connections
from gunicorn.app.base import BaseApplication

from .embedded_postgres import make_data_folder, try_lock
from .failure import StartupError
from .laboratory import open_laboratory
from .locations import data_folder


class _Server(BaseApplication):
    def __init__(self, options: dict[str, Any]) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, setting in self.options.items():
            self.cfg.set(name, setting)

    def load(self) -> Any:
        from .wsgi import application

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
    if options.demo:
        os.environ["VOLCAL_DEMO"] = "1"
    folder = data_folder()
    make_data_folder(folder)
    (folder / "serve.lock").touch(mode=0o600)
    with (folder / "serve.lock").open() as lock:
        if not try_lock(lock):
            raise StartupError(
                f"VolCal is already serving {folder}. Stop it first, or set VOLCAL_DATA_DIR."
            )
        listener = _listen(options.host, options.port)
        _tell_settings(options.host, listener.getsockname()[1])
        with open_laboratory():
            _serve(listener, _welcome())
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


def _tell_settings(host: str, port: int) -> None:
    if "VOLCAL_URL" in os.environ:
        return
    if host in ("0.0.0.0", "::"):
        os.environ.setdefault("VOLCAL_ALLOWED_HOSTS", "*")
        host = socket.gethostname()
    os.environ["VOLCAL_URL"] = f"http://{f'[{host}]' if ':' in host else host}:{port}"


def _welcome() -> str:
    from django.conf import settings

    from apps.accounts.first_start import setup_link

    lines = [f"VolCal is ready at {settings.PUBLIC_URL}/", f"Its data is in {data_folder()}"]
    if os.environ.get("DATABASE_URL"):
        lines[1] = "Its data is in the database of DATABASE_URL"
    if link := setup_link():
        lines.append(f"Set up the laboratory with this one-time link: {link}")
    return "\n".join([*lines, "Ctrl-C stops it."])


def _serve(listener: socket.socket, welcome: str) -> None:
    _Server(
        {
            "bind": f"fd://{listener.detach()}",
            "workers": int(os.environ.get("VOLCAL_WORKERS") or min(os.cpu_count() or 2, 4)),
            "worker_class": "gthread",
            "threads": 4,
            "timeout": 120,
            "graceful_timeout": 10,
            "preload_app": True,
            "loglevel": "warning",
            "control_socket_disable": True,
            "when_ready": lambda _: print(welcome, flush=True),
        }
    ).run()
