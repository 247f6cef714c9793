import pytest
from aiosmtpd.smtp import AuthResult

from apps.mail.letters import letter
from apps.mail.models import Message
from apps.mail.outbox import deliver_pending, queue_mail

NO_PASSWORDS = "550 5.7.30 Basic authentication is not supported for Client Submission."
UNSUCCESSFUL = "535 5.7.139 Authentication unsuccessful,"


@pytest.mark.filterwarnings("ignore:Requiring AUTH", "ignore:Session.login_data")
@pytest.mark.parametrize(
    ("answer", "advice"),
    [
        (NO_PASSWORDS, "through a relay"),
        (f"{UNSUCCESSFUL} basic authentication is disabled.", "through a relay"),
        (f"{UNSUCCESSFUL} SmtpClientAuthentication is disabled for the Tenant.", "through a relay"),
        (f"{UNSUCCESSFUL} the user credentials were incorrect.", "refused the user name"),
    ],
)
def test_microsofts_end_of_passwords_is_told_from_a_wrong_one(
    db, mail_server, settings, answer, advice
):
    refusal = AuthResult(success=False, handled=False, message=answer)
    mail_server.start(authenticator=lambda *_: refusal, auth_require_tls=False)
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "lab", "password"
    queue_mail("a@x.example", "Issued", "Text")
    assert deliver_pending() == 0
    message = Message.objects.get()
    assert (message.state, advice in message.fault) == ("waiting", True)


def test_a_message_keeps_waiting_when_that_refusal_comes_later(db, mail_server):
    mail_server.refusals["a@x.example"] = NO_PASSWORDS
    queue_mail("a@x.example", "Issued", "Text")
    deliver_pending()
    message = Message.objects.get()
    assert (message.state, "through a relay" in message.fault) == ("waiting", True)


@pytest.mark.parametrize("line_break", ["\n", "\r\n", "\u2028", "\x85"])
def test_a_stored_line_break_does_not_cut_a_subject(lab, line_break):
    report = {"number": "26-1", "item_name": f"Flask no. 3{line_break}21"}
    subject, body = letter("portal/letters/issued.txt", report=report)
    assert subject == "Report 26-1 is ready: Flask no. 3 21"
    assert body.strip().startswith("We have issued")
