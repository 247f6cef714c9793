"""Long requests go to processes of their own, so that they never hold up somebody's typing.

The threads of a Python process take turns. Beside one that typesets a report, a save waits for
its turn again after each of its queries.
"""

import http.client
import secrets
import socket
import string
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from typing import Any
from urllib.parse import parse_qs, quote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment
from wsgiref.util import is_hop_by_hop

from django.urls import Resolver404, resolve

from ..gate import MAX_REQUEST_BYTES

# Posts are long unless they are known to be typing, and other requests the other way round.
TYPING_ROUTES = frozenset({"sheet-save", "row-save"})
LONG_ROUTES = frozenset({"impact", "impact-export", "import-preview", "history-export"})
STORED_FILE_ROUTES = frozenset({"report-pdf"})

_PASS = "X-Volcal-Pass"
_CHUNK_BYTES = 1 << 16


def is_long(method: str, path: str, query: str) -> bool:
    try:
        route = resolve(path).url_name
    except Resolver404:
        return False
    if method not in ("GET", "HEAD"):
        return route not in TYPING_ROUTES
    makes_a_file = path.endswith((".pdf", ".zip")) and route not in STORED_FILE_ROUTES
    return makes_a_file or route in LONG_ROUTES or "export" in parse_qs(query)


class LongWork:
    """Both ends of the hand-over. Make it before the workers are forked."""

    def __init__(self) -> None:
        listener = socket.create_server(("127.0.0.1", 0), backlog=512)
        self.address = listener.getsockname()
        self.descriptor = listener.detach()
        self._secret = secrets.token_hex(16)

    def sending(self, application: WSGIApplication) -> WSGIApplication:
        def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
            length = int(environ.get("CONTENT_LENGTH") or 0)
            request = (environ[key] for key in ("REQUEST_METHOD", "PATH_INFO", "QUERY_STRING"))
            if length <= MAX_REQUEST_BYTES and is_long(*request):
                return self._hand_over(environ, length, start_response)
            return application(environ, start_response)

        return respond

    def receiving(self, application: WSGIApplication) -> WSGIApplication:
        def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
            secret, _, origin = environ.pop("HTTP_X_VOLCAL_PASS", "").partition(" ")
            if not secrets.compare_digest(secret.encode(), self._secret.encode()):
                start_response("403 Forbidden", [("Content-Length", "0")])
                return []
            environ["wsgi.url_scheme"], _, environ["REMOTE_ADDR"] = origin.partition(" ")
            return application(environ, start_response)

        return respond

    def _hand_over(
        self, environ: WSGIEnvironment, length: int, start_response: StartResponse
    ) -> Iterator[bytes]:
        with closing(http.client.HTTPConnection(*self.address)) as connection:
            try:
                self._send(connection, environ, length)
                answer = connection.getresponse()
            except (OSError, ValueError, http.client.HTTPException):
                start_response("502 Bad Gateway", [("Content-Type", "text/plain")])
                yield b"This was interrupted. Look whether it took effect, and try again.\n"
                return
            headers = [header for header in answer.getheaders() if not is_hop_by_hop(header[0])]
            start_response(f"{answer.status} {answer.reason}", headers)
            yield from iter(lambda: answer.read(_CHUNK_BYTES), b"")

    def _send(self, connection: http.client.HTTPConnection, environ: Any, length: int) -> None:
        headers = {
            name.removeprefix("HTTP_").replace("_", "-").title(): text
            for name, text in environ.items()
            if name.startswith("HTTP_") or name == "CONTENT_TYPE"
        }
        headers = {name: text for name, text in headers.items() if not is_hop_by_hop(name)}
        headers.pop("Expect", None)
        headers[_PASS] = f"{self._secret} {environ['wsgi.url_scheme']} {environ['REMOTE_ADDR']}"
        headers["Content-Length"] = str(length)
        target = quote(environ["RAW_URI"], string.punctuation, "latin-1")
        body = _whole_body(environ["wsgi.input"], length)
        # The other end may refuse an upload unread, and its answer then says why.
        with suppress(BrokenPipeError, ConnectionResetError):
            connection.request(environ["REQUEST_METHOD"], target, body, headers)


def _whole_body(stream: Any, length: int) -> Iterator[bytes]:
    while length:
        if not (chunk := stream.read(min(length, _CHUNK_BYTES))):
            raise ValueError("The client left in the middle of its request.")
        length -= len(chunk)
        yield chunk
