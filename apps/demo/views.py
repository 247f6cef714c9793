from django.conf import settings
from django.contrib.auth import login
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.models import Person
from apps.records.access import PUBLIC, Request, Role, allow


def is_demo(request: Request) -> bool:
    """Both the server and the database have to say so."""
    return bool(settings.DEMO and request.laboratory and request.laboratory.is_sample)


@allow(PUBLIC)
def sign_in_as(request: Request, role: str) -> HttpResponse:
    if request.method != "POST" or not is_demo(request) or role not in Role.values:
        raise Http404
    person = get_object_or_404(Person, username=role, is_active=True)
    login(request, person, settings.AUTHENTICATION_BACKENDS[-1])
    return redirect("home")
