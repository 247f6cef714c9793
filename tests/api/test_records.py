import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.accounts.models import Customer
from apps.records.models import Change
from apps.standards.models import Standard

WEIGHT = {"kind": "weight", "serial": "00123", "nominal": "2,5kg"}


def fields_at_fault(response, status=422):
    assert response.status_code == status
    return [error["field"] for error in response.json()["errors"]]


def test_records_are_added_and_changed_under_the_tokens_name(lab, api):
    customer = api("POST", "customers", {"name": "Acme", "phone": "1"}).json()["id"]
    item = api("POST", "items", WEIGHT | {"customer": customer}).json()
    assert (item["nominal"], item["serial"], item["customer"]) == ("2.5 kg", "00123", customer)
    body = {"test_number": "T-1", "customer": customer, "received": "2024-03-04"}
    job = api("POST", "jobs", body).json()["id"]
    assert api("POST", f"jobs/{job}/items", {"item": item["id"]}).status_code == 201
    assert api("GET", f"jobs/{job}").json()["lines"] == [{"item": item["id"], "condition": ""}]
    changed = api("PATCH", f"customers/{customer}", {"contact": "Stores"}).json()
    assert (changed["name"], changed["phone"], changed["contact"]) == ("Acme", "1", "Stores")
    assert {change.actor for change in Change.objects.order_by("-id")[:5]} == {lab.technician}


@pytest.mark.parametrize(
    ("path", "body", "field"),
    [
        ("customers", {}, "name"),
        ("customers", {"name": "Example Instruments Ltd (sample)"}, "name"),
        ("customers", {"name": "A\0"}, "name"),
        ("customers", {"name": "A", "fax": "1"}, "fax"),
        ("items", WEIGHT | {"nominal": "2 L"}, "nominal"),
        ("items", WEIGHT | {"nominal": "2,500 kg"}, "nominal"),
        ("items", WEIGHT | {"customer": 10**30}, "customer"),
        ("jobs", {"test_number": "T", "received": "03/04/2024"}, "received"),
        ("jobs", {"test_number": "T", "received": "2024-03-04", "shipped": "2024-03-03"}, ""),
    ],
)
def test_the_pages_rules_hold(api, path, body, field):
    assert fields_at_fault(api("POST", path, body)) == [field]


def test_a_certificate_takes_the_values_of_its_standards_kind(api):
    path = f"standards/{Standard.objects.get(code='T-1').pk}"
    head = {"number": "1", "issuer": "Sample", "date": "2024-03-04", "due": "2025-03-04"}
    values = {"correction": "−0,02 °C", "expanded_uncertainty": "0.01 °C", "k": 2}
    foreign = head | {"values": values | {"density": "8 g/cm3"}}
    assert fields_at_fault(api("POST", f"{path}/certificates", foreign)) == ["density"]
    added = api("POST", f"{path}/certificates", head | {"values": values}).json()
    assert (added["values"]["correction"], float(added["values"]["k"])) == ("-0.02 °C", 2)
    assert added in api("GET", path).json()["certificates"]
    assert fields_at_fault(api("PATCH", path, {"kind": "barometer"})) == ["kind"]


@pytest.mark.parametrize(
    ("body", "status"),
    [
        ("{", 400),
        ('{"name": "A", "name": "B"}', 400),
        ('{"name": "\\ud800"}', 400),
        ("[1]", 422),
        pytest.param("[" * 10_000, 400, id="nesting"),
        pytest.param(" " * 3_000_000, 413, id="bytes"),
    ],
)
def test_a_bad_body_gets_a_clear_error(api, body, status):
    assert fields_at_fault(api("POST", "customers", body), status)


def test_a_list_is_paged_and_searched(api):
    Customer.objects.bulk_create(Customer(name=f"Depot {n}") for n in range(7))
    names, path = [], "customers?q=depot&page_size=3"
    while path:
        page = api("GET", path).json()
        names, path = names + [customer["name"] for customer in page["items"]], page["next"]
    assert (names, page["count"]) == ([f"Depot {n}" for n in range(7)], 7)
    assert fields_at_fault(api("GET", "customers?page_size=201")) == ["page_size"]


def test_queries_do_not_grow_with_the_rows(lab, flask_sheet, api):
    def counts():
        with CaptureQueriesContext(connection) as queries:
            for path in ("customers", "items", "jobs", "standards", "sheets"):
                assert api("GET", path).json()["items"]
        return len(queries)

    before = counts()
    for serial in "abc":
        item = lab.add_item("flask", serial, nominal="1 L", customer=lab.add_customer(serial))
        lab.draft(lab.example("glassware/sop14-as-printed"), item, lab.add_job(item))
        lab.add_standard("balance", serial, {})
    assert counts() <= before
