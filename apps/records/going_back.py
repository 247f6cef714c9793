"""Returning to the page from which an action was taken."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

from .access import Request


def next_page(request: Request) -> str:
    """The page of this site that `next` names, or nothing."""
    asked = request.POST.get("next") or request.GET.get("next", "")
    is_here = asked.startswith("/") and url_has_allowed_host_and_scheme(asked, None)
    return asked if is_here and asked.isprintable() else ""


def go_back(request: Request, otherwise: Any) -> HttpResponse:
    return redirect(next_page(request) or otherwise)
