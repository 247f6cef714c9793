"""A real SMTP server on the loopback address, which can be slow, down or unwilling."""

import asyncio
import email
import email.policy
import queue
import socket
import threading

import pytest
from aiosmtpd.controller import Controller


class MailServer:
    def __init__(self):
        self.received, self.recipients = [], []
        self.arrivals = queue.Queue()
        self.refusals = {}  # address: the answer to RCPT
        self.data_answer = None  # a function of the message, for a refusal after DATA
        self.reading, self.may_answer = threading.Event(), threading.Event()
        self.may_answer.set()
        self._controller = None
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]

    def start(self, **options):
        self.stop()
        self._controller = Controller(
            self, "127.0.0.1", self.port, server_hostname="localhost", ready_timeout=60, **options
        )
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    def next_message(self):
        return self.arrivals.get(timeout=60)

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refusals:
            return self.refusals[address]
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.reading.set()
        await asyncio.to_thread(self.may_answer.wait, 60)
        content = envelope.content.replace(b"\r\n", b"\n")
        message = email.message_from_bytes(content, policy=email.policy.default)
        if self.data_answer:
            return self.data_answer(message)
        self.received.append(message)
        self.recipients += envelope.rcpt_tos
        self.arrivals.put(message)
        return "250 OK"


@pytest.fixture
def mail_server(settings):
    server = MailServer()
    settings.MAIL_IS_CONFIGURED = True
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    settings.EMAIL_USE_SSL = settings.EMAIL_USE_TLS = False
    settings.EMAIL_HOST_USER = settings.EMAIL_HOST_PASSWORD = ""
    settings.DEFAULT_FROM_EMAIL = "reports@laboratory.example"
    server.start()
    yield server
    server.may_answer.set()
    server.stop()
