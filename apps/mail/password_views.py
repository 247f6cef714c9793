import time

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from apps.accounts.models import Customer, Person
from apps.accounts.passwords import password_link
from apps.records.access import ADMINISTRATORS, PUBLIC, Refused, Request, allow

from .forms import InvitationForm, ResetForm
from .password_mail import invite, request_reset

# Far longer than the work takes, so that the time of the answer gives no login away either.
RESET_SECONDS = 0.25


@allow(PUBLIC)
def forgot_password(request: Request) -> HttpResponse:
    form = ResetForm(request.POST if request.method == "POST" else None)
    if settings.MAIL_IS_CONFIGURED and form.is_valid():
        answer_at = time.monotonic() + RESET_SECONDS
        request_reset(form.cleaned_data["login"])
        time.sleep(max(0, answer_at - time.monotonic()))
        return redirect(reverse("forgot-password", query={"asked": 1}))
    context = {
        "form": form,
        "has_mail_server": settings.MAIL_IS_CONFIGURED,
        "asked": "asked" in request.GET,
    }
    return render(request, "mail/forgot_password.html", context)


@allow(ADMINISTRATORS)
@require_POST
def invite_person(request: Request, person_id: int) -> HttpResponse:
    return _invite(request, get_object_or_404(Person, pk=person_id, is_active=True))


@allow(ADMINISTRATORS)
@transaction.atomic
def invite_for_customer(request: Request, customer_id: int) -> HttpResponse:
    # The lock keeps a double click from making two logins.
    customer = get_object_or_404(Customer.objects.select_for_update(no_key=True), pk=customer_id)
    contact = (
        {} if customer.people.exists() else {"name": customer.contact, "email": customer.email}
    )
    posted = request.POST if request.method == "POST" else None
    form = InvitationForm(posted, customer=customer, initial=contact)
    if form.is_valid():
        return _invite(request, form.save())
    by_mail = settings.MAIL_IS_CONFIGURED
    context = {
        "form": form,
        "title": f"Invite someone from {customer}",
        "intro": "They choose their own password, and see this customer's items, jobs and reports.",
        "button": "Send the invitation" if by_mail else "Make the login and show its link",
        "cancel": customer.get_absolute_url(),
    }
    return render(request, "records/edit.html", context)


def _invite(request: Request, person: Person) -> HttpResponse:
    if not settings.MAIL_IS_CONFIGURED:
        context = {"person": person, "password_link": password_link(person)}
        return render(request, "accounts/person.html", context)
    try:
        invite(person)
        messages.success(request, f"An invitation is on its way to {person.email}.")
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(person)
