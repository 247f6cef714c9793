from collections.abc import Callable
from contextlib import nullcontext

from django.http import HttpResponse
from django.utils import timezone
from django.utils.cache import add_never_cache_headers

from apps.records.access import Request
from apps.records.history import acting_as

from .models import Laboratory

Handler = Callable[[Request], HttpResponse]


def laboratory_context(get_response: Handler) -> Handler:
    """Give a request the laboratory, its time zone, and a name for the history."""

    def respond(request: Request) -> HttpResponse:
        laboratory = request.laboratory = Laboratory.objects.first()
        changes = request.method not in ("GET", "HEAD") and request.user.is_authenticated
        with (
            timezone.override(laboratory.zone if laboratory else "UTC"),
            acting_as(request.user) if changes else nullcontext(),
        ):
            response = get_response(request)
        if "Cache-Control" not in response:  # the Back button must not show old readings
            add_never_cache_headers(response)
        return response

    return respond


def idle_timeout(get_response: Handler) -> Handler:
    """A session lasts SESSION_COOKIE_AGE from its last save, so each minute of use saves it."""

    def respond(request: Request) -> HttpResponse:
        minute = int(timezone.now().timestamp() // 60)
        if request.user.is_authenticated and request.session.get("active_in") != minute:
            request.session["active_in"] = minute
        return get_response(request)

    return respond
