import datetime
import re
import time

import pytest
from django.core.serializers import serialize
from django.db.models import F
from django.test import Client
from django.urls import reverse

from apps.accounts.models import Person
from apps.mail.models import Message
from apps.mail.outbox import deliver_pending
from apps.records.models import Change

PASSWORD = "a prover of forty-two gallons"


@pytest.fixture(autouse=True)
def no_pause(monkeypatch):
    monkeypatch.setattr("apps.mail.password_views.RESET_SECONDS", 0)


def link_in(text):
    return re.search(r"/password/[\w-]+/[\w-]+/", text)[0]


def choose_password_and_sign_in(link, username):
    client = Client()
    form = client.get(link, follow=True).request["PATH_INFO"]
    client.post(form, {"new_password1": PASSWORD, "new_password2": PASSWORD})
    return client.post(
        reverse("sign-in"), {"username": username, "password": PASSWORD}, follow=True
    )


def invite(client, customer, email="buyer@customer.example"):
    url = reverse("customer-invite", args=[customer.pk])
    return client.post(url, {"name": "Buyer & <Co>", "email": email}, follow=True)


def ask_for_reset(login):
    return Client().post(reverse("forgot-password"), {"login": login}, follow=True)


def test_an_invited_customer_chooses_a_password_and_the_link_works_once(
    lab, client_of, mail_server
):
    page = invite(client_of(lab.administrator), lab.customer, "Buyer@Customer.example").text
    assert "An invitation is on its way" in page
    deliver_pending()
    assert mail_server.recipients == ["buyer@customer.example"]
    text = mail_server.received[0].get_content()
    assert "Dear Buyer & <Co>," in text
    home = choose_password_and_sign_in(link_in(text), re.search(r"user name: (\S+)", text)[1])
    assert home.wsgi_request.user.customer == lab.customer
    assert "has been used" in Client().get(link_in(text), follow=True).text


def test_without_a_mail_server_the_administrator_gets_the_link(lab, client_of, settings):
    settings.MAIL_IS_CONFIGURED = False
    page = invite(client_of(lab.administrator), lab.customer).text
    home = choose_password_and_sign_in(
        link_in(page.partition("this link")[2]), "buyer@customer.example"
    )
    assert home.wsgi_request.user.customer == lab.customer
    assert "Ask its staff" in ask_for_reset("customer").text
    assert not Message.objects.exists()


def test_one_address_has_one_login_for_each_customer(lab, client_of, mail_server):
    client = client_of(lab.administrator)
    invite(client, lab.customer, "o'hare@x.example")
    assert "has a login with this address" in invite(client, lab.customer, "O'Hare@x.example").text
    invite(client, lab.add_customer("Another"), "o'hare@x.example")
    names = Person.objects.filter(email="o'hare@x.example").values_list("username", flat=True)
    assert sorted(names) == ["ohare@x.example", "ohare@x.example-2"]


def test_a_double_click_sends_one_invitation_and_no_address_none(lab, client_of, mail_server):
    client, url = client_of(lab.administrator), reverse("person-invite", args=[lab.technician.pk])
    client.post(url), client.post(url)
    assert deliver_pending() == 1
    Person.objects.update(email="")
    assert "has no e-mail address" in client.post(url, follow=True).text
    assert deliver_pending() == 0


def test_the_link_is_in_no_table_and_on_no_page_even_if_the_server_quotes_it(
    lab, client_of, mail_server
):
    seen = []

    def quote_the_link(message):
        seen.append(link_in(message.get_content()))
        return f"554 Blocked URL http://127.0.0.1:8000{seen[0]}"

    mail_server.data_answer = quote_the_link
    ask_for_reset("administrator")
    deliver_pending()
    token, message = seen[0].split("/")[-2], Message.objects.get()
    assert message.fault == "The mail server refused the message: 554 Blocked URL (link)"
    client = client_of(lab.technician)
    pages = [
        message.get_absolute_url(),
        reverse("mail-outbox"),
        lab.administrator.get_absolute_url(),
    ]
    assert all(token not in client.get(page).text for page in pages)
    assert token not in serialize("json", [message, *Change.objects.all()])


@pytest.mark.parametrize("change", [{"is_active": False}, {"email": "new@x.example"}])
def test_no_link_leaves_for_a_login_that_changed_while_it_waited(lab, mail_server, change):
    ask_for_reset("customer")
    Person.objects.filter(username="customer").update(**change)
    assert deliver_pending() == 0
    assert Message.objects.get().state == "failed"


def test_the_reset_page_says_the_same_whoever_is_named(lab, mail_server):
    Person.objects.filter(username="technician").update(is_active=False)
    Person.objects.filter(username="supervisor").update(email="")
    logins = [
        " CUSTOMER@laboratory.example ",
        "customer",
        "nobody",
        "technician",
        "supervisor",
        "%",
    ]
    answers = [ask_for_reset(login) for login in logins]
    assert len({(a.status_code, a.text, *a.redirect_chain, *a.cookies) for a in answers}) == 1
    deliver_pending()
    assert mail_server.recipients == ["customer@laboratory.example"]
    home = choose_password_and_sign_in(link_in(mail_server.received[0].get_content()), "customer")
    assert home.wsgi_request.user == lab.customer_login


def test_an_unknown_login_gets_no_quicker_answer(db, mail_server, monkeypatch):
    monkeypatch.setattr("apps.mail.password_views.RESET_SECONDS", 0.25)
    started = time.monotonic()
    ask_for_reset("nobody")
    assert time.monotonic() - started >= 0.25


def test_a_mailbox_gets_one_reset_in_a_quarter_hour_and_three_in_a_day(lab, mail_server):
    counts = []
    for minutes in (14, 2, 16, 16, 24 * 60, 0):
        ask_for_reset("customer"), ask_for_reset("customer@laboratory.example")
        counts.append(Message.objects.count())
        Message.objects.update(queued_at=F("queued_at") - datetime.timedelta(minutes=minutes))
    assert counts == [1, 1, 2, 3, 3, 4]


def test_the_sign_in_page_leads_to_the_reset_page_which_takes_odd_input(lab, mail_server):
    assert reverse("forgot-password") in Client().get(reverse("sign-in")).text
    for typed, cause in [("", "required"), ("a\0", "Null"), ("a" * 300, "at most 254")]:
        assert cause in ask_for_reset(typed).text
