from django.conf import settings
from django.db.models import Count, Q
from django.template.loader import render_to_string

from apps.accounts.models import Customer, Person
from apps.records.access import STAFF, Request, has_role
from apps.records.extensions import MenuEntry, navigation, panels

from .models import Message, State
from .password_mail import can_be_invited, link_messages
from .recipients import addresses_of

navigation.add(30)(MenuEntry("Outbox", "mail-outbox", STAFF, "Laboratory"))


@panels["sign-in-help"].add(10)
def forgot_password(request: Request, _: None) -> str:
    return render_to_string("mail/sign_in_help.html")


@panels["home"].add(5)
def mail_in_trouble(request: Request, _: None) -> str:
    if not (settings.MAIL_IS_CONFIGURED and has_role(request.user, STAFF)):
        return ""
    counts = Message.objects.filter(state__in=[State.FAILED, State.WAITING]).aggregate(
        failed=Count("id", filter=Q(state=State.FAILED)),
        delayed=Count("id", filter=Q(state=State.WAITING, attempts__gt=0)),
    )
    return render_to_string("mail/trouble.html", counts) if any(counts.values()) else ""


@panels["person"].add(10)
def invitations(request: Request, person: Person) -> str:
    if not settings.MAIL_IS_CONFIGURED:
        return ""
    context = {
        "person": person,
        "mails": link_messages(person)[:5],
        "obstacle": can_be_invited(person),
    }
    return render_to_string("mail/person_panel.html", context, request)


@panels["customer"].add(10)
def portal_logins(request: Request, customer: Customer) -> str:
    context = {
        "customer": customer,
        "people": customer.people.all(),
        "addresses": addresses_of(customer),
        "has_mail_server": settings.MAIL_IS_CONFIGURED,
    }
    return render_to_string("mail/customer_panel.html", context, request)
