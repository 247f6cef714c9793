"""A code from an authenticator app (TOTP), which staff can add to their password."""

from base64 import b32encode
from typing import Any

import segno
from django import forms
from django.contrib import messages
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_otp.plugins.otp_totp.models import TOTPDevice

from apps.records.access import ADMINISTRATORS, STAFF, Request, allow

from .models import Person

_WRONG_CODE = "This code is wrong or has been used. Wait for the next one."


def _code_field(label: str, **options: Any) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"})
    return forms.CharField(label=label, max_length=12, widget=widget, **options)


@transaction.atomic
def _accepts(person: Person, code: str) -> bool:
    """The device refuses a code twice, and waits longer after each wrong one."""
    device = TOTPDevice.objects.select_for_update().filter(user=person).first()
    return bool(device and device.verify_token(code.replace(" ", "")))


def switch_second_factor(person: Person, on: bool) -> None:
    devices = TOTPDevice.objects.filter(user=person)
    devices.update(confirmed=True) if on else devices.delete()
    Person.objects.filter(pk=person.pk).update(has_second_factor=on)


class SignInForm(AuthenticationForm):
    code = _code_field("Code", required=False, help_text="Only if you use a second factor.")
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": "This user name and password do not match."
    }

    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        code = self.cleaned_data.get("code", "")
        if user.has_second_factor and not code:
            raise forms.ValidationError("Enter your password with the code from your app.")
        if user.has_second_factor and not _accepts(user, code):
            raise forms.ValidationError(_WRONG_CODE)


class _ProofForm(forms.Form):
    password = forms.CharField(label="Your password", strip=False, widget=forms.PasswordInput)
    code = _code_field("The code that your app shows")

    def __init__(self, request: Request) -> None:
        super().__init__(request.POST if request.method == "POST" else None)
        self.request = request

    def clean(self) -> dict[str, Any]:
        person, data = self.request.user, self.cleaned_data
        if self.errors:
            return data
        if authenticate(self.request, username=person.username, password=data["password"]) is None:
            self.add_error("password", "This is not your password.")
        elif not _accepts(person, data["code"]):
            self.add_error("code", _WRONG_CODE)
        return data


@allow(STAFF)
def second_factor(request: Request) -> HttpResponse:
    person, form = request.user, _ProofForm(request)
    if form.is_valid():
        with transaction.atomic():
            switch_second_factor(person, not person.has_second_factor)
        messages.success(
            request, f"Your second factor is {'off' if person.has_second_factor else 'on'}."
        )
        return redirect("home")
    context: dict[str, Any] = {"form": form}
    if not person.has_second_factor:
        device, _ = TOTPDevice.objects.get_or_create(user=person, defaults={"confirmed": False})
        context["qr_code"] = segno.make(device.config_url).svg_data_uri(scale=4, light="white")
        context["key"] = b32encode(device.bin_key).decode()
    return render(request, "accounts/second_factor.html", context)


@allow(ADMINISTRATORS)
@require_POST
@transaction.atomic
def remove_second_factor(request: Request, person_id: int) -> HttpResponse:
    """For somebody who has lost their phone."""
    person = get_object_or_404(Person, pk=person_id)
    switch_second_factor(person, False)
    messages.success(request, f"{person} now signs in with a password alone.")
    return redirect(person)
