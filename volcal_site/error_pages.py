"""Pages that say what is wrong when VolCal cannot work. They need no database."""

import sys

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults

from apps.operation.health import DISK_FULL, is_from_a_full_disk, why_nothing_can_be_saved

_RETRY_SECONDS = 10


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not isinstance(exception, DisallowedHost):
        return defaults.bad_request(request, exception)
    context = {"asked": request.META.get("HTTP_HOST", "")[:100], "address": settings.PUBLIC_URL}
    return HttpResponse(render_to_string("operation/unknown_host.html", context), status=400)


def server_error(request: HttpRequest) -> HttpResponse:
    error, reason = sys.exception(), None
    if is_from_a_full_disk(error):
        reason = DISK_FULL
    elif isinstance(error, DatabaseError | InterfaceError):
        reason = why_nothing_can_be_saved()
    if reason is None:
        return defaults.server_error(request)
    headers = {"Retry-After": str(_RETRY_SECONDS), "Cache-Control": "no-store"}
    if request.path.startswith("/api/"):
        errors = [{"field": "", "message": reason}]
        return JsonResponse({"errors": errors}, status=503, headers=headers)
    if request.headers.get("Accept") == "application/json":
        return JsonResponse({"message": reason}, status=503, headers=headers)
    context = {
        "reason": reason,
        "is_disk_full": reason == DISK_FULL,
        "is_embedded": bool(settings.DATABASE_FOLDER),
        "was_a_form": request.method == "POST",
    }
    page = render_to_string("operation/outage.html", context)
    return HttpResponse(page, status=503, headers=headers)
