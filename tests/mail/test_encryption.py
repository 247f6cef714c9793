import ssl

import pytest

from apps.mail.models import Message
from apps.mail.outbox import deliver_pending, queue_mail
from tests.certificates import loopback_certificate


@pytest.mark.parametrize(
    ("setting", "option"), [("EMAIL_USE_TLS", "tls_context"), ("EMAIL_USE_SSL", "ssl_context")]
)
def test_mail_goes_only_to_a_server_whose_certificate_is_trusted(
    db, mail_server, settings, monkeypatch, tmp_path, setting, option
):
    certificate = loopback_certificate(tmp_path / "server.pem")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate)
    mail_server.start(**{option: context})
    setattr(settings, setting, True)
    queue_mail("a@x.example", "Issued", "Text")
    assert deliver_pending() == 0
    assert "certificate verify failed" in Message.objects.get().fault
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert deliver_pending(early=True) == 1
