from apps.mail.models import Message

from ..rule import ADMINISTRATORS, EVERYONE, STAFF

RULES = {
    "forgot-password": EVERYONE,
    **dict.fromkeys(["person-invite", "customer-invite"], ADMINISTRATORS),
    **dict.fromkeys(["mail-outbox", "mail-message", "mail-send-again", "mail-cancel"], STAFF),
}


def arguments(world):
    message = Message.objects.create(to="a@customer.example", subject="Subject", body="Text")
    return {"message_id": message.pk}
