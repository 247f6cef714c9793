import json

import pytest
from django.urls import reverse

from apps.accounts.models import Customer
from apps.instruments.models import Item, Job
from apps.jobs.receiving import MAX_RECEIVED_ROWS

ROW = {"kind": "flask", "nominal": "100 mL", "basis": "contain", "material": "Duran"}
ROW["reference_temperature"] = "20 °C"


@pytest.fixture
def receive(lab, client_of):
    def post(*rows, **fields):
        form = {"received": lab.today, "customer": lab.customer.pk, "grid": json.dumps(rows)}
        return client_of(lab.technician).post(reverse("job-open"), form | fields)

    return post


def test_a_new_customer_a_job_and_its_items_in_one_go(lab, receive):
    rows = ROW | {"serial": "1"}, {}, ROW | {"property_number": "X", "condition": "Chipped"}
    response = receive(*rows, customer="", condition="Clean", **{"new-name": "New Ltd"})
    job = Job.objects.get()
    assert (response.url, job.customer.name) == (job.get_absolute_url(), "New Ltd")
    lines = [(line.item.identifier, line.item.customer, line.condition) for line in job.lines.all()]
    assert lines == [("1", job.customer, "Clean"), ("X", job.customer, "Chipped")]


@pytest.mark.parametrize(
    ("second", "words"),
    [({"serial": "2", "nominal": "100"}, "100 mL"), ({"serial": "a1"}, "Row 1 is the same item")],
)
def test_one_bad_row_stores_nothing_and_loses_nothing(receive, second, words):
    page = receive(
        ROW | {"serial": "A1"}, ROW | second, customer="", **{"new-name": "New Ltd"}
    ).text
    assert words in page
    assert 'value="A1"' in page
    assert 'value="New Ltd"' in page
    assert (Job.objects.count(), Item.objects.count(), Customer.objects.count()) == (0, 0, 1)


def test_known_items_are_ticked_with_the_due_ones_first(
    lab, receive, drafts, quick_pdfs, client_of
):
    Item.objects.filter(serial="F3").update(interval_months=12)
    drafts[2].item.refresh_from_db()
    lab.issue(drafts[2])
    Item.objects.filter(serial="F2").update(retired="Broken")
    url = reverse("job-known-items", query={"customer": lab.customer.pk})
    client = client_of(lab.technician)
    assert client.get(url).context["known"] == []  # they are still here
    Job.objects.update(shipped=lab.today)
    assert [item.serial for item in client.get(url).context["known"]] == ["F3", "F1"]
    assert "Tick it in the list" in receive(ROW | {"serial": "F1", "nominal": "2 L"}).text
    assert receive(known=[drafts[0].item_id]).status_code == 302
    assert "in another job by now" in receive(known=[drafts[0].item_id]).text
    assert Job.objects.count() == 2


def test_too_many_rows_are_refused(receive):
    assert receive(*[ROW] * (MAX_RECEIVED_ROWS + 1)).status_code == 400


def test_a_scan_opens_the_items_work(lab, drafts, quick_pdfs, client_of):
    def scan(words, person=lab.supervisor):
        return client_of(person).get(reverse("scan"), {"q": words}).url

    lab.submit(drafts[1])
    report = lab.issue(drafts[2])
    assert scan("f1") == drafts[0].get_absolute_url()
    assert scan("F2") == reverse("review", args=[drafts[1].pk])
    assert scan("F2", lab.technician) == drafts[1].get_absolute_url()
    assert scan("F3") == report.item.get_absolute_url()
    assert scan("flask") == "/search/?q=flask"
    again = lab.add_job(report.item)
    start = reverse("sheet-start", args=[report.item_id], query={"job": again.pk})
    label = report.content["verify_url"]
    assert scan(label) == scan(label.replace("-", "ß").replace("/", "-")) == start
