import importlib
import pkgutil
from types import SimpleNamespace

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction
from django.http import HttpResponse
from django.test import Client
from django.urls import URLResolver, get_resolver, path, reverse

from apps.accounts.models import Person
from apps.records import pdf

from . import rules
from .rule import EVERYONE, STAFF, Rule

MODULES = [
    importlib.import_module(f"{rules.__name__}.{module.name}")
    for module in pkgutil.iter_modules(rules.__path__)
]
RULES = {name: rule for module in MODULES for name, rule in module.RULES.items()}

urlpatterns = [path("unruled/", lambda request: HttpResponse("secret"))]


def routes(patterns=None, namespace=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from routes(pattern.url_patterns, inner)
        else:
            yield f"{namespace}{pattern.name}", pattern


def test_every_route_states_its_rule():
    found = list(routes())
    assert [name for name, route in found if not hasattr(route.callback, "allowed_roles")] == []
    assert {name for name, _ in found} == set(RULES)


@pytest.mark.urls(__name__)
def test_a_view_without_a_rule_is_refused_to_everyone(lab, client_of):
    with pytest.raises(ImproperlyConfigured, match="no access rule"):
        client_of(lab.administrator).get("/unruled/")


@pytest.fixture
def world(lab, flask_sheet):
    def another():
        picks = lab.bench_picks() | {"weights.0.weight": "S"}
        document = lab.example("glassware/sop14-as-printed")
        return lab.draft(document, flask_sheet.item, flask_sheet.job, picks=picks)

    return SimpleNamespace(
        lab=lab, report=lab.issue(flask_sheet), submitted=lab.submit(another()), draft=another()
    )


def test_every_route_as_every_role(world, monkeypatch):
    drawn, draw = {}, pdf._typeset

    def draw_once(html, *style):
        return drawn.get(html) or drawn.setdefault(html, draw(html, *style))

    monkeypatch.setattr(pdf, "_typeset", draw_once)  # most roles get the same document
    stranger = world.lab.add_customer("Another")
    Person.objects.create_user(
        "other customer", name="Other", roles=["customer"], customer=stranger
    )
    makers = [module.arguments for module in MODULES if hasattr(module, "arguments")]
    values = {key: value for make in makers for key, value in make(world).items()}
    wrong = []
    for role in sorted(EVERYONE):
        client = Client()
        if role != "anonymous":
            client.force_login(Person.objects.get(username=role))
        for name, route in routes():
            names = route.pattern.converters
            url = reverse(name, kwargs={n: values.get(f"{name}:{n}") or values[n] for n in names})
            rule = RULES[name] if isinstance(RULES[name], Rule) else Rule(RULES[name])
            # Many pages draw a PDF, so of those who are let in, only one posts as well.
            posts = role not in rule.roles or role == max(rule.roles)
            for method in ("get", "post") if posts else ("get",):
                if fault := _fault(_answer(client, method, url), role, rule):
                    wrong.append(f"{method} {url} as {role}: {fault}")
    assert wrong == []


def _answer(client, method, url):
    cookies = client.cookies.copy()
    with transaction.atomic():
        response = getattr(client, method)(url)
        transaction.set_rollback(True)
    client.cookies.load(cookies)
    return response


def _fault(response, role, rule):
    status = response.status_code
    asks_to_sign_in = status == 302 and "?next=" in response.url
    if role in rule.roles:
        return status if asks_to_sign_in or status in (401, 403, 404) or status >= 500 else None
    if rule.refused_with is None and role == "anonymous":
        return None if asks_to_sign_in else status
    return None if status == (rule.refused_with or (403 if role in STAFF else 404)) else status
