import datetime

import pytest
from aiosmtpd.smtp import AuthResult
from django.db import transaction
from django.utils import timezone

from apps.accounts.models import Laboratory
from apps.mail.models import Message
from apps.mail.outbox import deliver_pending, queue_mail

pytestmark = pytest.mark.django_db


def test_a_message_is_sent_once_and_not_by_the_caller(mail_server):
    Laboratory.objects.create(name='Łódź "Volume", Ltd')
    assert queue_mail("a@customer.example", "9700.33 in³", "ρ and µL\n.\nThe end") == 1
    assert mail_server.received == []
    assert (deliver_pending(), deliver_pending(early=True)) == (1, 0)
    [message] = mail_server.received
    [sender] = message["From"].addresses
    assert sender.display_name == 'Łódź "Volume", Ltd'
    assert sender.addr_spec == "reports@laboratory.example"
    assert message["Subject"] == "9700.33 in³"
    assert message.get_content() == "ρ and µL\n.\nThe end\n"


def test_mail_goes_with_a_transaction_that_is_undone(mail_server):
    with transaction.atomic():
        queue_mail("a@customer.example", "Issued", "Text")
        transaction.set_rollback(True)
    assert deliver_pending() == 0


def test_an_address_gets_one_message_for_a_key(mail_server):
    assert queue_mail(["a@x.example", " A@x.example", "", "b@x.example"], "Due", "Text", "k") == 2
    deliver_pending()
    assert queue_mail("a@x.example", "Due again", "Text", "k") == 0
    assert queue_mail("a@x.example", "Due", "Text", "other") == 1
    deliver_pending()
    assert mail_server.recipients == ["a@x.example", "b@x.example", "a@x.example"]


def test_text_stays_text_in_the_headers(mail_server):
    queue_mail("a@x.example", "Flask\r\nBcc: b@x.example\0", "Te\0xt")
    queue_mail("a@x.example\nBcc: b@x.example", "Subject", "Text")
    assert deliver_pending() == 1
    assert mail_server.recipients == ["a@x.example"]
    assert mail_server.received[0]["Subject"] == "Flask Bcc: b@x.example"
    assert Message.objects.get(state="failed").fault == "This is not an e-mail address."


def test_pauses_grow_while_the_server_is_down_and_the_message_then_leaves(mail_server):
    mail_server.stop()
    queue_mail("a@x.example", "Issued", "Text")
    pauses = []
    for _ in range(8):
        before = timezone.now()
        assert deliver_pending(early=True) == 0
        pauses.append(
            (Message.objects.get().next_attempt - before) // datetime.timedelta(minutes=1)
        )
    assert pauses == [1, 2, 4, 8, 16, 32, 60, 60]
    assert f"127.0.0.1, port {mail_server.port}, cannot be used" in Message.objects.get().fault
    mail_server.start()
    assert deliver_pending() == 0
    Message.objects.update(next_attempt=timezone.now())
    assert deliver_pending() == 1
    assert Message.objects.values_list("state", "fault", "attempts").get() == ("sent", "", 9)


def test_one_refused_address_does_not_stop_the_others(mail_server):
    mail_server.refusals = {"a@x.example": "550 No such user", "b@x.example": "451 Greylisted"}
    queue_mail(["a@x.example", "b@x.example", "c@x.example"], "Issued", "Text")
    assert deliver_pending() == 1
    assert list(Message.objects.order_by("to").values_list("state", "fault")) == [
        ("failed", "The mail server refused the address: 550 No such user"),
        ("waiting", "The mail server put the address off: 451 Greylisted"),
        ("sent", ""),
    ]


@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_a_wrong_password_is_named_tried_once_a_round_and_never_shown(mail_server, settings):
    tried = []

    def check(server, session, envelope, mechanism, login):
        tried.append(mechanism)
        return AuthResult(success=login.password == b"right", handled=False)

    mail_server.start(authenticator=check, auth_require_tls=False)
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "lab", "mistyped"
    queue_mail(["a@x.example", "b@x.example", "c@x.example"], "Issued", "Text")
    assert deliver_pending() == 0
    assert tried.count("PLAIN") == 1
    for message in Message.objects.all():
        assert "refused the user name or password" in message.fault
        assert "mistyped" not in message.fault
    settings.EMAIL_HOST_PASSWORD = "right"
    assert deliver_pending(early=True) == 3


def test_nothing_goes_in_the_clear_where_encryption_was_asked_for(mail_server, settings):
    settings.EMAIL_USE_TLS = True
    queue_mail("a@x.example", "Issued", "Text")
    assert deliver_pending() == 0
    assert "STARTTLS" in Message.objects.get().fault


def test_a_mail_server_set_up_later_gets_no_stale_mail(mail_server, settings):
    settings.MAIL_IS_CONFIGURED = False
    queue_mail(["old@x.example", "new@x.example"], "Issued", "Text")
    assert deliver_pending() == 0
    long_ago = timezone.now() - datetime.timedelta(days=8)
    Message.objects.filter(to="old@x.example").update(waiting_since=long_ago)
    settings.MAIL_IS_CONFIGURED = True
    deliver_pending()
    assert mail_server.recipients == ["new@x.example"]
    assert Message.objects.get(state="failed").fault == "Not sent within 7 days."
