import csv
import datetime
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from openpyxl import load_workbook

from apps.accounts.models import Customer
from apps.exchange.kind import import_kinds
from apps.instruments.forms import ItemForm
from apps.records import list_export
from apps.records.access import has_role
from apps.records.extensions import navigation
from apps.standards.kind import standard_kinds
from apps.standards.models import Certificate, Standard

from .importing import causes, prepare, run, sample


def exported(client, route, **query):
    content = client.get(reverse(route), {"export": "csv"} | query).content
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_every_list_exports_plain_words(lab, flask_sheet, client_of):
    lab.issue(flask_sheet)
    client = client_of(lab.supervisor)
    pages = {entry.route for entry in navigation if has_role(lab.supervisor, entry.roles)}
    lists = [name for name in pages if "export=csv" in client.get(reverse(name)).text]
    for name in lists:
        assert "</" not in str(exported(client, name)), name
        workbook = client.get(reverse(name), {"export": "xlsx"}).content
        assert load_workbook(io.BytesIO(workbook)).active["A1"].value
    assert {"customers", "items", "jobs", "people", "reports", "sheets", "standards"} <= set(lists)


def test_an_export_holds_all_that_matches_in_the_lists_order(lab, client_of):
    Customer.objects.bulk_create(Customer(name=f"=Depot {n:02}") for n in range(60))
    rows = exported(client_of(lab.technician), "customers", q="depot", sort="-name", page=2)
    assert [row["Name"] for row in rows] == [f"'=Depot {n:02}" for n in range(59, -1, -1)]


def test_a_workbook_has_dates_and_the_words_of_choices(lab, flask_sheet, client_of):
    content = client_of(lab.technician).get(reverse("sheets"), {"export": "xlsx"}).content
    row = dict(zip(*load_workbook(io.BytesIO(content)).active.values, strict=True))
    assert row["Date of test"] == datetime.datetime.combine(lab.days_ago(2), datetime.time())
    assert (row["State"], row["Procedure"]) == ("Draft", "Gravimetric calibration, Option A")


@pytest.mark.parametrize("kind", ["customers", "items"])
def test_an_export_can_be_imported_as_it_is(lab, client_of, kind):
    prepare(lab, "results")
    for file_format in ("csv", "xlsx"):
        content = client_of(lab.technician).get(reverse(kind), {"export": file_format}).content
        work = run(lab, kind, content)
        assert (causes(work), list(work.counts)) == ("", ["same"])
        assert all(source.column for source in work.table.sources)


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_standards_come_back_with_all_their_certificates(lab, client_of, file_format):
    def on_record():
        head = ("number", "issuer", "date", "due", "voided", "values")
        own = ("code", "kind", "nominal", "maker", "serial", "weight_set__name", "out_of_service")
        rows = Standard.objects.values_list(*own, *(f"certificates__{name}" for name in head))
        return list(rows.order_by("code", "certificates__date", "certificates__voided"))

    run(lab, "standards", sample("standards"))
    mistyped = Certificate.objects.get(number="0107")
    Certificate.objects.filter(pk=mistyped.pk).update(voided="Mistyped")
    mistyped.pk, mistyped.values["correction"] = None, "0.80 mg"
    mistyped.save()
    before = on_record()
    content = client_of(lab.technician).get(reverse("standards"), {"export": file_format}).content
    assert run(lab, "standards", content).counts == {"same": len(before)}
    Certificate.objects.all().delete()
    Standard.objects.all().delete()
    assert causes(run(lab, "standards", content)) == ""
    assert on_record() == before


def test_the_import_has_a_column_for_each_field_and_each_value_of_a_certificate():
    def keys(kind):
        return {column.key for column in import_kinds()[kind].columns}

    assert set(ItemForm.Meta.fields) <= keys("items")
    assert {v.key for kind in standard_kinds().values() for v in kind.values} <= keys("standards")


def test_a_customer_exports_only_their_own_reports(lab, flask_sheet, client_of):
    lab.issue(flask_sheet)
    assert len(exported(client_of(lab.customer_login), "reports")) == 1
    lab.customer_login.customer = lab.add_customer("Another")
    lab.customer_login.save()
    assert exported(client_of(lab.customer_login), "reports") == []


def test_queries_do_not_grow_with_the_rows(lab, client_of):
    client, counts = client_of(lab.technician), []
    for serials in ("a", "bcdefgh"):
        for serial in serials:
            lab.add_standard("balance", serial, {})
        with CaptureQueriesContext(connection) as queries:
            exported(client, "standards")
        counts.append(len(queries))
    assert counts[1] <= counts[0]


def test_the_history_of_one_record_exports(lab, client_of):
    client = client_of(lab.technician)
    client.post(reverse("customer-edit", args=[lab.customer.pk]), {"name": "=Renamed"})
    query = {"table": "accounts_customer", "id": lab.customer.pk}
    content = client.get(reverse("history-export", args=["xlsx"]), query).content
    _, *rows = load_workbook(io.BytesIO(content)).active.values
    assert all(row[2].startswith(f"Customer {lab.customer.pk} ") for row in rows)
    changed = (lab.technician.name, "Name", lab.customer.name, "=Renamed")
    assert changed in [(row[1], *row[3:]) for row in rows]


def test_too_long_an_export_is_refused(lab, client_of, monkeypatch):
    monkeypatch.setattr(list_export, "MAX_EXPORT_ROWS", 3)
    response = client_of(lab.technician).get(reverse("standards"), {"export": "csv"}, follow=True)
    assert "at most 3 rows" in response.text
