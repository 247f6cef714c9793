import base64
import datetime
import hashlib
import hmac
import io
import time

import pytest
from axes.models import AccessAttempt
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from apps.records.history import history_url

PASSWORD = "a long bench password"


@pytest.fixture
def technician(lab):
    lab.technician.set_password(PASSWORD)
    lab.technician.save()
    return lab.technician


def sign_in(username="technician", password=PASSWORD, **more):
    return Client().post(reverse("sign-in"), {"username": username, "password": password} | more)


def move_clock(monkeypatch, minutes):
    later = timezone.now() + datetime.timedelta(minutes=minutes)
    monkeypatch.setattr(timezone, "now", lambda: later)


def totp(key, steps_ahead=0):
    """RFC 6238, as an authenticator app works it out."""
    counter = int(time.time() // 30 + steps_ahead).to_bytes(8)
    digest = hmac.digest(base64.b32decode(key), counter, hashlib.sha1)
    return f"{(int.from_bytes(digest[digest[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"


def test_guessing_is_stopped_for_a_while_in_any_letter_case(technician):
    statuses = [sign_in(name, "wrong").status_code for name in ("technician", "Technician") * 4]
    assert statuses == [200] * 7 + [429]
    assert sign_in().status_code == 429
    assert sign_in("supervisor", "wrong").status_code == 200
    AccessAttempt.objects.update(attempt_time=timezone.now() - datetime.timedelta(minutes=16))
    assert sign_in().status_code == 302


def test_the_unlock_command_lets_a_person_in_again(technician):
    for _ in range(8):
        sign_in(password="wrong")
    printed = io.StringIO()
    call_command("unlock", "Technician", stdout=printed)
    assert "/password/" in printed.getvalue()
    assert sign_in().status_code == 302


def test_an_idle_login_ends_and_a_busy_one_goes_on(lab, client_of, monkeypatch):
    client = client_of(lab.technician)
    for minutes, status in ((100, 200), (100, 200), (121, 302)):
        move_clock(monkeypatch, minutes)
        assert client.get("/").status_code == status


def test_a_deactivated_person_is_out_at_once_and_stays_in_the_history(lab, flask_sheet, client_of):
    theirs, spare, administrator = (
        client_of(p) for p in (lab.technician, lab.technician, lab.administrator)
    )
    url = reverse("person-edit", args=[lab.technician.pk])
    form = {"name": "Sample Technician", "username": "technician", "roles": ["technician"]}
    administrator.post(url, form)
    assert theirs.get("/").status_code == 302
    assert "Sample Technician" in administrator.get(history_url(flask_sheet)).text
    administrator.post(url, form | {"is_active": "on"})
    assert spare.get("/").status_code == 302


def test_a_second_factor_is_turned_on_asked_for_and_removed(lab, technician, client_of):
    client = client_of(technician)
    key = client.get(reverse("second-factor")).context["key"]
    assert sign_in().status_code == 302  # not before it is confirmed
    client.post(reverse("second-factor"), {"password": PASSWORD, "code": totp(key)})
    assert key not in client.get(reverse("second-factor")).text
    assert "code from your app" in sign_in().text
    code = totp(key, 1)
    assert sign_in(code=code).status_code == 302
    assert "wrong or has been used" in sign_in(code=code).text
    client_of(lab.administrator).post(reverse("second-factor-remove", args=[technician.pk]))
    assert sign_in().status_code == 302


def test_pages_carry_a_strict_policy(lab, client):
    policy = client.get(reverse("sign-in"))["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


def test_a_huge_request_is_refused_unread(lab, client):
    assert client.post(reverse("sign-in"), CONTENT_LENGTH="60000001").status_code == 413
