"""The page on which a person makes and revokes their tokens."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from apps.records.access import ADMINISTRATORS, SIGNED_IN, Refused, Request, allow, has_role
from apps.records.lists import PAGE_SIZE
from apps.reports.views.confirming import confirm_password, needs_password

from .models import Token


class _TokenForm(forms.Form):
    name = forms.CharField(max_length=100)


@allow(SIGNED_IN)
def tokens(request: Request) -> HttpResponse:
    form, secret = _TokenForm(request.POST), ""
    if request.method == "POST":
        try:
            if not form.is_valid():
                raise Refused("Say what the token is for, in at most 100 characters.")
            confirm_password(request)
            secret = Token.issue(request.user, form.cleaned_data["name"])
        except Refused as refusal:
            messages.error(request, str(refusal))
    own = request.user.tokens.all()
    listed = [*own.filter(revoked_at=None), *own.exclude(revoked_at=None)[:PAGE_SIZE]]
    context = {"tokens": listed, "secret": secret, "needs_password": needs_password(request)}
    return render(request, "api/tokens.html", context)


@allow(SIGNED_IN)
@require_POST
def revoke(request: Request, token_id: int) -> HttpResponse:
    """One's own token, or for an administrator anyone's."""
    within_reach = Token.objects if has_role(request.user, ADMINISTRATORS) else request.user.tokens
    token = within_reach.filter(pk=token_id, revoked_at=None).first()
    if token is None:
        messages.error(request, "You have no such token in use.")
        return redirect("api-tokens")
    token.revoked_at = timezone.now()
    token.save(update_fields=["revoked_at"])
    messages.success(request, f"Revoked {token}.")
    return redirect("api-tokens" if token.person == request.user else token.person)
