"""Who may open which route. A view without a rule is refused to everyone."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.core.exceptions import ImproperlyConfigured, PermissionDenied
from django.db import models
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin

_View = TypeVar("_View", bound=Callable[..., Any])


class Role(models.TextChoices):
    TECHNICIAN = "technician"
    SUPERVISOR = "supervisor"
    ADMINISTRATOR = "administrator"
    CUSTOMER = "customer"


BENCH = frozenset({Role.TECHNICIAN, Role.SUPERVISOR})
SUPERVISORS = frozenset({Role.SUPERVISOR})
ADMINISTRATORS = frozenset({Role.ADMINISTRATOR})
STAFF = BENCH | ADMINISTRATORS
CUSTOMERS = frozenset({Role.CUSTOMER})
SIGNED_IN = STAFF | CUSTOMERS
PUBLIC = None


class Request(HttpRequest):
    """A request as the middleware leaves it. Both types belong to the accounts app."""

    user: Any
    laboratory: Any


class Refused(Exception):
    """An action that the laboratory's rules do not allow. Each reason is a sentence for people."""

    def __init__(self, *reasons: str) -> None:
        super().__init__(" ".join(reasons))
        self.reasons = reasons


def refuse_if(*reasons: str | None) -> None:
    """Raise `Refused` with the reasons that the guards gave, if any did."""
    if any(reasons):
        raise Refused(*filter(None, reasons))


def allow(roles: frozenset[Role] | None) -> Callable[[_View], _View]:
    def state_rule(view: _View) -> _View:
        view.allowed_roles = roles  # type: ignore[attr-defined]
        return view

    return state_rule


def has_role(user: Any, roles: frozenset[Role]) -> bool:
    return bool(user.is_authenticated and user.is_active and roles.intersection(user.roles))


class AccessMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Any, args: Any, kwargs: Any
    ) -> HttpResponse | None:
        if not hasattr(view, "allowed_roles"):
            raise ImproperlyConfigured(f"{request.path} has no access rule. Give its view @allow.")
        if view.allowed_roles is PUBLIC or has_role(request.user, view.allowed_roles):
            return None
        if not request.user.is_authenticated:
            if request.headers.get("Accept") == "application/json":
                return JsonResponse({"message": "Your login has ended."}, status=401)
            return redirect(reverse("sign-in", query={"next": request.get_full_path()}))
        if has_role(request.user, STAFF):
            raise PermissionDenied
        raise Http404  # a customer does not learn what exists
