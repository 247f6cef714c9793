"""What is answered ahead of all other middleware, which needs the database or a known host."""

import time
from collections.abc import Callable

from django.db import Error, connection
from django.http import HttpRequest, HttpResponse

from apps.operation.health import why_nothing_can_be_saved

MAX_REQUEST_BYTES = 60_000_000
_SECONDS_BETWEEN_TRIALS = 1

Handler = Callable[[HttpRequest], HttpResponse]


def health_check(get_response: Handler) -> Handler:
    next_trial = 0.0

    def respond(request: HttpRequest) -> HttpResponse:
        nonlocal next_trial
        if request.path not in ("/healthz", "/healthz/"):
            return get_response(request)
        # Anybody may ask, so a trial that went well is not repeated at once.
        if time.monotonic() >= next_trial or not _database_answers():
            if reason := why_nothing_can_be_saved():
                return HttpResponse(f"{reason}\n", "text/plain", status=503)
            next_trial = time.monotonic() + _SECONDS_BETWEEN_TRIALS
        return HttpResponse("ok\n", "text/plain")

    return respond


def _database_answers() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return False
    return True


def size_limit(get_response: Handler) -> Handler:
    """Refuse a huge upload before any of it is written to disk."""

    def respond(request: HttpRequest) -> HttpResponse:
        length = str(request.META.get("CONTENT_LENGTH") or 0)[:18]
        if length.isdecimal() and int(length) > MAX_REQUEST_BYTES:
            refusal = f"A request may have at most {MAX_REQUEST_BYTES // 10**6} MB.\n"
            return HttpResponse(refusal, "text/plain", status=413)
        return get_response(request)

    return respond
