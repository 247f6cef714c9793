"""Approving and withdrawing ask for the password again."""

from django.conf import settings
from django.contrib.auth import authenticate

from apps.records.access import Refused, Request


def needs_password(request: Request) -> bool:
    """The demo's one-click people have none."""
    is_demo = settings.DEMO and request.laboratory.is_sample
    return not is_demo or request.user.has_usable_password()


def confirm_password(request: Request) -> None:
    """Through `authenticate`, so that wrong tries count towards the sign-in throttle."""
    if not needs_password(request):
        return
    password = request.POST.get("password", "")
    if not password:
        raise Refused("Enter your password to confirm this.")
    if authenticate(request, username=request.user.username, password=password) != request.user:
        raise Refused("This is not your password. Nothing was changed.")
