"""What is answered ahead of all other middleware, which needs the database or a known host."""

from collections.abc import Callable

from django.db import Error, connection
from django.http import HttpRequest, HttpResponse

MAX_REQUEST_BYTES = 60_000_000

Handler = Callable[[HttpRequest], HttpResponse]


def health_check(get_response: Handler) -> Handler:
    def respond(request: HttpRequest) -> HttpResponse:
        if request.path not in ("/healthz", "/healthz/"):
            return get_response(request)
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT 1")
        except Error:
            return HttpResponse("The database does not answer.\n", "text/plain", status=503)
        return HttpResponse("ok\n", "text/plain")

    return respond


def size_limit(get_response: Handler) -> Handler:
    """Refuse a huge upload before any of it is written to disk."""

    def respond(request: HttpRequest) -> HttpResponse:
        length = str(request.META.get("CONTENT_LENGTH") or 0)[:18]
        if length.isdecimal() and int(length) > MAX_REQUEST_BYTES:
            refusal = f"A request may have at most {MAX_REQUEST_BYTES // 10**6} MB.\n"
            return HttpResponse(refusal, "text/plain", status=413)
        return get_response(request)

    return respond
