"""Hand one message to the mail server, and say in words why it would not take it."""

import re
import smtplib
from contextlib import suppress
from email.utils import parseaddr, quote
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage, get_connection
from django.core.mail.message import sanitize_address
from django.core.validators import validate_email

from apps.accounts.models import Laboratory
from apps.accounts.passwords import password_link

from .models import Message

# Microsoft's words. Its code 5.7.139 alone may also mean a wrong password.
_PASSWORDS_ARE_OFF = re.compile(
    r"basic authentication is (not supported|disabled)|SmtpClientAuthentication is disabled",
    re.IGNORECASE,
)


class Undeliverable(Exception):
    """Another attempt would end the same way."""


class Deferred(Exception):
    """The server asks for this message again later."""


class ServerFault(Exception):
    """No message can leave now."""


def send(message: Message) -> None:
    email = _composed(message)
    server = get_connection()
    try:
        server.open()
        server.send_messages([email])
    except smtplib.SMTPRecipientsRefused as error:
        raise _refusal("address", *next(iter(error.recipients.values()))) from None
    except smtplib.SMTPDataError as error:
        raise _refusal("message", error.smtp_code, error.smtp_error) from None
    except (OSError, ValueError) as error:  # smtplib's own errors are OSErrors too
        raise ServerFault(_server_fault(error)) from None
    finally:
        with suppress(OSError):  # a message that was taken is sent, however the server parts
            server.close()


def _composed(message: Message) -> EmailMessage:
    try:
        validate_email(message.to)
        sanitize_address(message.to, "utf-8")
    except (ValidationError, ValueError):
        raise Undeliverable("This is not an e-mail address.") from None
    body = message.body
    if person := message.password_link_for:
        if not person.is_active or person.email.lower() != message.to:
            raise Undeliverable("This login has been deactivated, or has another address now.")
        body += f"\n\n{password_link(person)}"
    headers = {
        "Message-ID": f"<{message.identifier}@{urlsplit(settings.PUBLIC_URL).hostname}>",
        "Auto-Submitted": "auto-generated",  # RFC 3834: no out-of-office replies
    }
    return EmailMessage(message.subject, f"{body}\n", _sender(), [message.to], headers=headers)


def _sender() -> str:
    """VOLCAL_MAIL_FROM, under the laboratory's name unless it gives a name itself."""
    name, address = parseaddr(settings.DEFAULT_FROM_EMAIL)
    name = name or Laboratory.objects.values_list("name", flat=True).first() or ""
    quoted = quote(" ".join(name.split()))
    return f'"{quoted}" <{address}>'


def _refusal(what: str, code: int, answer: bytes | str) -> Exception:
    if _PASSWORDS_ARE_OFF.search(_answer(code, answer)):
        return ServerFault(_server_fault(smtplib.SMTPResponseException(code, answer)))
    if code >= 500:
        return Undeliverable(f"The mail server refused the {what}: {_answer(code, answer)}")
    return Deferred(f"The mail server put the {what} off: {_answer(code, answer)}")


def _server_fault(error: Exception) -> str:
    server = f"The mail server {settings.EMAIL_HOST}, port {settings.EMAIL_PORT},"
    if not isinstance(error, smtplib.SMTPResponseException):
        return f"{server} cannot be used: {error}"
    answer = _answer(error.smtp_code, error.smtp_error)
    if _PASSWORDS_ARE_OFF.search(answer):
        return (
            f"{server} takes no password for sending: Microsoft 365 has turned that off, so "
            "another password will not help. Send through a relay, as the manual's page on "
            f"operation describes. The server said: {answer}"
        )
    if isinstance(error, smtplib.SMTPAuthenticationError):
        return f"{server} refused the user name or password in VOLCAL_SMTP_URL: {answer}"
    if isinstance(error, smtplib.SMTPSenderRefused):
        return f"{server} refused mail from {settings.DEFAULT_FROM_EMAIL}: {answer}"
    return f"{server} answered: {answer}"


def _answer(code: int, answer: bytes | str) -> str:
    text = answer.decode(errors="replace") if isinstance(answer, bytes) else answer
    # A spam filter may quote the address that it disliked, and that may be a password link.
    return re.sub(r"\S*/password/\S*", "(link)", f"{code} {text}")[:500]
