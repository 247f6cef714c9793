import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from apps.mail.models import Message
from apps.mail.outbox import deliver_pending, queue_mail


def test_staff_see_a_failure_and_send_the_message_again(lab, client_of, mail_server):
    mail_server.refusals = {"a@x.example": "552 Mailbox <full>"}
    queue_mail("a@x.example", "Report S-1", "Text")
    deliver_pending()
    client = client_of(lab.technician)
    assert "1 e-mail could not be sent" in client.get("/").text
    assert "could not be sent" not in client_of(lab.customer_login).get("/").text
    assert (
        "552 Mailbox &lt;full&gt;" in client.get(reverse("mail-outbox"), {"state": "failed"}).text
    )
    mail_server.refusals = {}
    again = reverse("mail-send-again", args=[Message.objects.get().pk])
    client.post(again)
    assert deliver_pending() == 1
    assert "could not be sent" not in client.get("/").text
    assert "sent already" in client.post(again, follow=True).text
    assert deliver_pending() == 0


def test_a_cancelled_message_stays_unsent(lab, client_of, mail_server):
    queue_mail("a@x.example", "Report S-1", "Text")
    client_of(lab.technician).post(reverse("mail-cancel", args=[Message.objects.get().pk]))
    assert deliver_pending(early=True) == 0


def test_without_a_mail_server_staff_can_send_it_themselves(lab, client_of, settings):
    settings.MAIL_IS_CONFIGURED = False
    queue_mail("a@x.example", "R&D 1", "One\nTwo")
    client = client_of(lab.technician)
    assert "No mail server is set up" in client.get(reverse("mail-outbox")).text
    page = client.get(Message.objects.get().get_absolute_url()).text
    assert "mailto:a@x.example?subject=R%26D%201&amp;body=One%0D%0ATwo" in page
    with pytest.raises(CommandError, match="VOLCAL_SMTP_URL"):
        call_command("mail")


def test_the_command_sends_what_waits_and_says_what_it_could_not(db, mail_server, capsys):
    mail_server.refusals = {"b@x.example": "451 Later"}
    queue_mail(["a@x.example", "b@x.example"], "Report S-1", "Text")
    with pytest.raises(CommandError, match="1 could not be sent"):
        call_command("mail")
    said = capsys.readouterr()
    assert (said.out, "b@x.example (waiting)" in said.err) == ("Sent 1 of 2.\n", True)
    mail_server.refusals = {}
    call_command("mail")
    assert mail_server.recipients == ["a@x.example", "b@x.example"]


def test_the_command_tests_the_mail_server(db, mail_server):
    call_command("mail", test="a@x.example")
    assert mail_server.received[0]["Subject"] == "A test from VolCal"
    mail_server.stop()
    with pytest.raises(CommandError, match="cannot be used"):
        call_command("mail", test="a@x.example")
    assert not Message.objects.exists()
