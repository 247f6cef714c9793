"""Who is calling, what they sent, and whether the matching page would let them in."""

import json
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from ninja.errors import HttpError
from ninja.parser import Parser
from ninja.security import HttpBearer

from apps.calculations.errors import SheetError
from apps.calculations.sheets.sheet_file import MAX_SHEET_BYTES, read_sheet
from apps.records.access import PUBLIC, STAFF, Request, Role, allow, has_role
from apps.records.history import acting_as

from .errors import refusal
from .models import Token

View = Callable[..., HttpResponse]


def behind_a_token(view: View) -> View:
    """The token alone decides. A browser's login counts for nothing, so no CSRF check is needed."""

    @allow(PUBLIC)
    @wraps(view)
    def respond(request: Request, **arguments: Any) -> HttpResponse:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        person = Token.holder_of(secret.strip()) if scheme.lower() == "bearer" else None
        if person is None:
            response = refusal(401, "Send a valid token, as “Authorization: Bearer TOKEN”.")
            response["WWW-Authenticate"] = "Bearer"
            return response
        request.user = person
        if request.method == "GET":
            return view(request, **arguments)
        with acting_as(person):
            return _unreadable_body(request) or view(request, **arguments)

    return respond


def _unreadable_body(request: HttpRequest) -> HttpResponse | None:
    length = str(request.META.get("CONTENT_LENGTH") or 0)[:18]
    if length.isdecimal() and int(length) > MAX_SHEET_BYTES:
        return refusal(413, f"A request may have at most {MAX_SHEET_BYTES:,} bytes.")
    try:
        json.dumps(read_sheet(request.body or b"{}"), ensure_ascii=False, allow_nan=False).encode()
    except SheetError as error:
        return refusal(400, str(error))
    except ValueError:
        return refusal(400, "The request holds a number or a character that cannot be stored.")
    return None


class StrictParser(Parser):
    """A body is read as a sheet file is: a key that stands twice is an error."""

    def parse_body(self, request: HttpRequest) -> Any:
        return read_sheet(request.body)


class Bearer(HttpBearer):
    def __init__(self, roles: frozenset[Role]) -> None:
        super().__init__()
        self.roles = roles

    def authenticate(self, request: HttpRequest, token: str) -> Any:
        if has_role(request.user, self.roles):
            return request.user
        if has_role(request.user, STAFF):
            raise HttpError(403, "Your role does not allow this.")
        raise Http404


def like(page: Any) -> Bearer:
    """The access rule of a page's view, for the operation that does the same."""
    return Bearer(page.allowed_roles)
