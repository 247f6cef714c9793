"""`volcal serve`: the database, the migrations and a production web server, in one process."""

import argparse
import os
import socket
import ssl
from pathlib import Path

from ..failure import StartupError
from ..locations import choose_demo, data_folder


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("a port is a number from 0 to 65535")
    return int(text)


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="open the sample laboratory")
    parser.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on; 0.0.0.0 for the network"
    )
    parser.add_argument("--port", type=_port, default=8000, help="0 takes any free port")
    parser.add_argument("--certificate", type=Path, help="serve HTTPS with this PEM certificate")
    parser.add_argument("--key", type=Path, help="its private key, unless the same file holds it")


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="volcal serve", description="Serve the laboratory.")
    add_options(parser)
    options = parser.parse_args(arguments)
    choose_demo(options.demo)
    _check_certificate(options.certificate, options.key)

    from django.core.management import call_command

    from ..database.laboratory import open_laboratory, sole_server

    with sole_server():
        listener = _listen(options.host, options.port)
        served = _tell_settings(options.host, listener.getsockname()[1], options.certificate)
        with open_laboratory():
            from ..serving.web_server import WebServer

            call_command("clearsessions")
            WebServer(listener, _welcome(served), options.certificate, options.key).run()
    return 0


def _check_certificate(certificate: Path | None, key: Path | None) -> None:
    if certificate is None:
        if key:
            raise StartupError("--key goes with --certificate.")
        return
    if os.environ.get("VOLCAL_URL", "").startswith("http://"):
        raise StartupError("VOLCAL_URL should start with https:// when there is a --certificate.")

    def no_passphrase() -> str:
        raise StartupError("The key has a passphrase, which nobody is there to type. Remove it.")

    try:
        for file in (certificate, key or certificate):
            file.open("rb").close()
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, no_passphrase)
    except ssl.SSLError:
        raise StartupError(
            "--certificate and --key should name a certificate and its own private key, "
            "both in PEM format."
        ) from None
    except OSError as error:
        raise StartupError(f"Cannot read {error.filename}: {error.strerror}.") from None


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=512)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise StartupError(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another with --port or --host."
        ) from None


def _tell_settings(host: str, port: int, certificate: Path | None) -> str:
    """The address that is served. It is also the public one, unless VOLCAL_URL names another."""
    if host in ("0.0.0.0", "::"):
        host = socket.gethostname()
        if not os.environ.get("VOLCAL_URL"):
            os.environ.setdefault("VOLCAL_ALLOWED_HOSTS", "*")
    scheme = "https" if certificate else "http"
    served = f"{scheme}://{f'[{host}]' if ':' in host else host}:{port}"
    os.environ["VOLCAL_SERVED_CERTIFICATE"] = str(certificate or "")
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
