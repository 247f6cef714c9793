from tests.mail.mail_server import mail_server  # noqa: F401
