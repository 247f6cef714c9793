"""A new laboratory has no default password. Whoever started the server gets a one-time link."""

from django.conf import settings
from django.contrib.auth import login
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare

from apps.records.access import PUBLIC, Request, allow
from apps.records.models import Secret
from apps.records.secrets import shared_secret

from .forms import FirstAdministratorForm, FirstLaboratoryForm
from .models import Laboratory

_SETUP_SECRET = "setup"


def setup_link() -> str | None:
    if Laboratory.objects.exists():
        return None
    return settings.PUBLIC_URL + reverse("setup", args=[shared_secret(_SETUP_SECRET, 24)])


@allow(PUBLIC)
@transaction.atomic
def setup(request: Request, token: str) -> HttpResponse:
    secret = Secret.objects.select_for_update().filter(name=_SETUP_SECRET).first()
    if request.laboratory or secret is None or not constant_time_compare(secret.value, token):
        raise Http404
    posted = request.POST if request.method == "POST" else None
    laboratory = FirstLaboratoryForm(posted, request=request, prefix="laboratory")
    administrator = FirstAdministratorForm(posted)
    if laboratory.is_valid() and administrator.is_valid():
        laboratory.save()
        secret.delete()
        login(request, administrator.save(), settings.AUTHENTICATION_BACKENDS[-1])
        return redirect("home")
    return render(request, "accounts/setup.html", {"forms": [laboratory, administrator]})
