import hashlib
import re

from django.db import connection
from django.test import Client
from django.urls import reverse

from apps.accounts.models import Person
from apps.api.models import Token
from apps.standards.models import Standard

PASSWORD = "a long bench password"


def status_with(secret):
    return (
        Client().get("/api/v1/reports", headers={"Authorization": f"Bearer {secret}"}).status_code
    )


def test_every_operation_as_every_role(lab, flask_sheet, api_of):
    report, stranger = lab.issue(flask_sheet), lab.add_customer("Another")
    Person.objects.create_user("stranger", name="Other", roles=["customer"], customer=stranger)
    ids = {"customers": lab.customer, "items": report.item, "jobs": report.job}
    ids |= {"standards": Standard.objects.first(), "sheets": flask_sheet, "reports": report}
    paths = Client().get("/api/v1/openapi.json").json()["paths"]
    assert len(paths) == 20
    for person in Person.objects.all():
        api = api_of(person)
        for template, operations in paths.items():
            path = template.removeprefix("/api/v1/")
            kind = path.partition("/")[0]
            path = re.sub(r"\{\w+\}", lambda _, kind=kind: str(ids[kind].pk), path)
            for method in map(str.upper, operations):
                refused = None
                if person.customer:
                    is_theirs = person.customer == lab.customer or path == "reports"
                    refused = None if kind == "reports" and is_theirs else 404
                elif person == lab.administrator and kind == "sheets" and method != "GET":
                    refused = 403
                status = api(method, path).status_code
                assert status == refused if refused else status in (200, 422), (
                    person,
                    method,
                    path,
                )
    assert api_of(Person.objects.get(username="stranger"))("GET", "reports").json()["items"] == []


def test_a_token_is_shown_once_stored_hashed_and_revoked_at_once(lab, client_of):
    lab.technician.set_password(PASSWORD)
    lab.technician.save()
    client, url = client_of(lab.technician), reverse("api-tokens")
    assert "volcal_" not in client.post(url, {"name": "LIMS", "password": "wrong"}).text
    page = client.post(url, {"name": "LIMS", "password": PASSWORD}).text
    secret = re.search(r'value="(volcal_[\w-]+)"', page)[1]
    token = Token.objects.get()
    assert token.digest == hashlib.sha256(secret.encode()).hexdigest()
    with connection.cursor() as cursor:
        cursor.execute("SELECT c::text FROM records_change c UNION SELECT t::text FROM api_token t")
        assert secret not in str(cursor.fetchall()) + client.get(url).text
    assert (status_with(secret), status_with(secret[:-1]), status_with("")) == (200, 401, 401)
    client_of(lab.supervisor).post(reverse("api-token-revoke", args=[token.pk]))
    assert status_with(secret) == 200
    client.post(reverse("api-token-revoke", args=[token.pk]))
    assert status_with(secret) == 401


def test_an_administrator_revokes_anyones_token(lab, client_of):
    secret, client = Token.issue(lab.technician, "LIMS"), client_of(lab.administrator)
    revoke = reverse("api-token-revoke", args=[Token.objects.get().pk])
    assert revoke in client.get(lab.technician.get_absolute_url()).text
    client.post(revoke)
    assert status_with(secret) == 401


def test_a_deactivated_persons_tokens_stop_and_stay_stopped(lab):
    secret = Token.issue(lab.technician, "LIMS")
    Person.objects.filter(pk=lab.technician.pk).update(is_active=False)
    assert status_with(secret) == 401
    for lab.technician.is_active in (False, True):
        lab.technician.save()
    assert status_with(secret) == 401
