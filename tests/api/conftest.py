import pytest
from django.test import Client

from apps.api.models import Token


@pytest.fixture
def api_of(db):
    """`api_of(person)("POST", "customers", body)`, with a token of that person."""

    def with_a_token(person):
        headers = {"Authorization": f"Bearer {Token.issue(person, 'A test')}"}
        client = Client(enforce_csrf_checks=True, headers=headers)

        def call(method, path, body=None):
            url = path if path.startswith("http") else f"/api/v1/{path}"
            if method == "GET":
                return client.get(url)
            return getattr(client, method.lower())(url, body or {}, content_type="application/json")

        return call

    return with_a_token


@pytest.fixture
def api(lab, api_of):
    return api_of(lab.technician)
