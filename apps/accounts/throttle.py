"""What django-axes needs in order to slow down the guessing of passwords."""

from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def attempted_username(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """User names ignore letter case, so a change of case earns no further tries."""
    typed = (credentials or {}).get("username") or request.POST.get("username", "")
    return str(typed).strip().upper()[:150]


def client_address(request: HttpRequest) -> str | None:
    # Only the last address is the proxy's own word. The client can write the others.
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    try:
        return str(ip_address(forwarded if settings.BEHIND_PROXY else ""))
    except ValueError:
        return request.META.get("REMOTE_ADDR")


def locked_out(request: HttpRequest, *_: Any, **__: Any) -> HttpResponse:
    minutes = int(settings.AXES_COOLOFF_TIME.total_seconds() // 60)
    return render(request, "accounts/locked_out.html", {"minutes": minutes}, status=429)
