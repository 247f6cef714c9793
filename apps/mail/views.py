"""The outbox, as staff see it."""

from collections.abc import Callable
from urllib.parse import quote, urlencode

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.records.access import STAFF, Refused, Request, allow
from apps.records.lists import RecordList

from . import outbox
from .models import Message
from .tables import MessageFilters, MessageTable

OUTBOX = RecordList(
    "Outbox",
    MessageTable,
    ["to", "subject"],
    "No mail yet. Invitations, reminders and news of reports appear here.",
    filters=MessageFilters,
)


@allow(STAFF)
def all_messages(request: Request) -> HttpResponse:
    if not settings.MAIL_IS_CONFIGURED:
        messages.warning(
            request,
            "No mail server is set up, so nothing is sent. Open a message to send it yourself, "
            "or start VolCal with VOLCAL_SMTP_URL.",
        )
    return OUTBOX.page(request, Message.objects.defer("body"))


@allow(STAFF)
def message(request: Request, message_id: int) -> HttpResponse:
    shown = get_object_or_404(Message, pk=message_id)
    text = {"subject": shown.subject, "body": shown.body.replace("\n", "\r\n")}
    context = {
        "mail": shown,
        "has_mail_server": settings.MAIL_IS_CONFIGURED,
        "mailto": f"mailto:{quote(shown.to, '@')}?{urlencode(text, quote_via=quote)}",
    }
    return render(request, "mail/message.html", context)


@allow(STAFF)
@require_POST
def send_again(request: Request, message_id: int) -> HttpResponse:
    return _act(request, message_id, outbox.send_again, "The message is being tried again.")


@allow(STAFF)
@require_POST
def cancel(request: Request, message_id: int) -> HttpResponse:
    return _act(request, message_id, outbox.cancel, "The message will not be sent.")


def _act(
    request: Request, message_id: int, action: Callable[[int], None], done: str
) -> HttpResponse:
    shown = get_object_or_404(Message, pk=message_id)
    try:
        action(shown.pk)
        messages.success(request, done)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(shown)
