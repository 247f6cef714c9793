"""Mail leaves in the background: these tests commit, and use several connections."""

import datetime
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection, transaction

from apps.mail import courier
from apps.mail.models import Message
from apps.mail.outbox import cancel, deliver_pending, queue_mail
from apps.records.access import Refused

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def start_courier():
    thread = courier.Courier()
    yield thread.start
    thread.stop()


def as_another_server(work):
    try:
        return work()
    finally:
        connection.close()


def test_a_commit_wakes_the_courier(mail_server, start_courier, monkeypatch):
    monkeypatch.setattr(courier, "ROUND_SECONDS", 3600)
    start_courier()
    for subject in ("First", "Second"):
        with transaction.atomic():
            queue_mail("a@x.example", subject, "Text")
        assert mail_server.next_message()["Subject"] == subject


def test_the_courier_tries_again_by_itself(mail_server, start_courier, monkeypatch):
    monkeypatch.setattr(courier, "ROUND_SECONDS", 0.02)
    monkeypatch.setattr("apps.mail.outbox.FIRST_PAUSE", datetime.timedelta(0))

    def put_off_once(message):
        mail_server.data_answer = None
        return "451 Try later"

    mail_server.data_answer = put_off_once
    queue_mail("a@x.example", "Issued", "Text")
    start_courier()
    assert mail_server.next_message()["Subject"] == "Issued"
    assert mail_server.data_answer is None


def test_a_message_in_one_servers_hands_is_left_alone_by_the_others(mail_server):
    queue_mail("a@x.example", "Issued", "Text", "key")
    mail_server.may_answer.clear()
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(as_another_server, deliver_pending)
        assert mail_server.reading.wait(60)
        assert deliver_pending(early=True) == 0
        assert queue_mail("a@x.example", "Issued", "Text", "key") == 0
        with pytest.raises(Refused, match="being sent right now"):
            cancel(Message.objects.get().pk)
        assert not slow.done()
        mail_server.may_answer.set()
        assert slow.result() == 1
    assert mail_server.recipients == ["a@x.example"]


def test_four_servers_queue_and_send_each_message_once(mail_server):
    addresses = [f"{number:02}@x.example" for number in range(20)]

    def queue_and_send():
        queue_mail(addresses, "Due", "Text", "key")
        return deliver_pending()

    with ThreadPoolExecutor(4) as pool:
        assert sum(pool.map(as_another_server, [queue_and_send] * 4)) == 20
    assert sorted(mail_server.recipients) == addresses
