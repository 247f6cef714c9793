import csv
import hashlib
import io
import os
import tracemalloc
import zipfile

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.datasheets.models import DataSheet
from apps.instruments.models import Job
from apps.reports.corrections import start_amendment
from tests.pages import pdf_text

from .stored_reports import store, withdrawn


def zip_from(client, route, *arguments):
    response = client.get(reverse(route, args=arguments))
    assert response.streaming
    archive = zipfile.ZipFile(io.BytesIO(b"".join(response.streaming_content)))
    assert archive.testzip() is None
    return archive


def index_of(archive):
    return list(csv.DictReader(io.StringIO(archive.read("index.csv").decode("utf-8-sig"))))


def test_a_customer_follows_a_job_from_receipt_to_withdrawal(lab, flask_sheet, client_of):
    client, item, job = client_of(lab.customer_login), flask_sheet.item, flask_sheet.job
    urls = ["/", reverse("portal-job", args=[job.pk]), reverse("portal-item", args=[item.pk])]

    def all_say(words, *, result):
        pages = [client.get(url).text for url in urls]
        return all(f">{words}<" in page and ("2000.709" in page) == result for page in pages)

    DataSheet.objects.update(job=None)
    assert all_say("Received", result=False)
    DataSheet.objects.update(job=job)
    assert all_say("Being calibrated", result=False)
    submitted = lab.submit(flask_sheet)
    assert all_say("Results being checked", result=False)
    report = lab.issue(submitted)
    assert all_say("Report issued", result=True)
    assert "2000.709 mL ± 0.084 mL" in pdf_text(
        zip_from(client, "portal-zip").read(f"valid/{report.number}.pdf")
    )
    start_amendment(report, lab.technician, "A slip", [flask_sheet.pk])
    assert all_say("Report issued", result=True)
    lab.withdraw(report, "A crack")
    assert all_say("Report withdrawn", result=False)


def test_due_dates_and_history_are_shown(lab, flask_sheet, client_of):
    client, item = client_of(lab.customer_login), flask_sheet.item
    url = reverse("portal-item", args=[item.pk])
    assert "No interval agreed" in client.get(url).text
    item.earlier_results.create(
        customer=lab.customer, date="2020-02-29", value="2000.65 mL", expanded_uncertainty="0.09 mL"
    )
    item.interval_months = 12
    item.save()
    assert "Due for calibration" not in client.get("/").text  # it is here already
    Job.objects.update(shipped=lab.today)
    home = client.get("/").text
    assert all(words in home for words in ("Due for calibration", "Overdue", "2021-02-28"))
    lab.issue(flask_sheet)
    page = client.get(url).text
    assert all(words in page for words in ("2000.65", "2000.709", "data:image/svg+xml"))
    assert "Overdue" not in page


def test_the_zip_keeps_valid_superseded_and_withdrawn_reports_apart(lab, client_of):
    item, other = (lab.add_item("flask", serial, nominal="1 L") for serial in ('Ł/"1"', "2"))
    job = lab.add_job(other)
    first = store(lab, item, number="../7", pdf=b"first", xml=b"<first/>")
    digest = hashlib.sha256(b"second").hexdigest()
    store(lab, item, number="../7-R1", replaces=first, pdf=b"second", sha256=digest)
    withdrawn(lab, store(lab, other, number="8", job=job, item_name="=1+1"))
    store(lab, item, number="9", customer=lab.add_customer("Former"))
    client = client_of(lab.customer_login)
    archive = zip_from(client, "portal-zip")
    stems = ["superseded/_._7.SUPERSEDED", "valid/_._7-R1", "withdrawn/8.WITHDRAWN"]
    assert archive.namelist() == [*(f"{s}.{e}" for s in stems for e in ("pdf", "xml")), "index.csv"]
    assert archive.read(f"{stems[0]}.xml") == b"<first/>"
    old, new, void = index_of(archive)
    assert (old["State"], old["Replaced by"], void["Item"]) == ("superseded", "../7-R1", "'=1+1")
    assert hashlib.sha256(archive.read(new["PDF"])).hexdigest() == new["SHA-256 of the PDF"]
    assert len(index_of(zip_from(client, "portal-item-zip", item.pk))) == 2
    assert len(index_of(zip_from(client, "portal-job-zip", job.pk))) == 1

    for url in ("/", reverse("portal-reports")):
        page = client.get(url).text
        assert all(f">{state}<" in page for state in ("Valid", "Superseded", "Withdrawn"))
        assert [f"Result {n}" in page for n in (1, 2, 3, 4)] == [False, True, False, False]


def test_the_zip_is_never_in_memory_as_a_whole(lab, client_of):
    item = lab.add_item("flask", "1", nominal="1 L")
    for _ in range(120):
        store(lab, item, pdf=os.urandom(100_000))
    response = client_of(lab.customer_login).get(reverse("portal-zip"))
    tracemalloc.start()
    size = sum(map(len, response.streaming_content))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert size > 12_000_000 > 3 * peak


def test_nothing_of_another_customers_or_of_the_staffs_notes_shows(lab, client_of):
    other = lab.add_customer("Rival")
    theirs = lab.add_item("prover", "SECRET-1", nominal="5 gal", customer=other)
    bought = lab.add_item("prover", "Bought", nominal="5 gal", customer=other, notes="SECRET note")
    job = lab.add_job(theirs, bought)
    store(lab, bought, job=job, number="SECRET-2", days_ago=777)
    bought.customer = lab.customer
    bought.save()
    own_job = lab.add_job(bought, shipped=True)
    Job.objects.filter(pk=own_job.pk).update(remarks="SECRET remark")
    client = client_of(lab.customer_login)
    urls = ["/", reverse("portal-reports"), reverse("portal-items"), reverse("portal-jobs")]
    urls += [reverse("portal-item", args=[bought.pk]), reverse("portal-job", args=[own_job.pk])]
    for url in urls:
        page = client.get(url).text
        hidden = ("SECRET", "Rival", job.test_number, str(lab.days_ago(777)))
        assert [words for words in hidden if words in page] == [], url
    assert "Sent back without a report" in page
    for url in (reverse("search"), reverse("portal-items")):
        assert urls[4] in client.get(url, {"q": "bought"}).text
        assert "/portal/items/" + str(bought.pk) not in client.get(url, {"q": "secret"}).text
        assert "SECRET-1" not in client.get(url, {"q": "secret"}).text
    assert index_of(zip_from(client, "portal-item-zip", bought.pk)) == []


def test_the_count_of_queries_does_not_grow(lab, client_of):
    client, item = client_of(lab.customer_login), lab.add_item("flask", "0", nominal="1 L")
    job = lab.add_job(item)
    urls = ["/", reverse("portal-reports"), reverse("portal-items"), reverse("portal-jobs")]
    urls += [reverse("portal-item", args=[item.pk]), reverse("portal-job", args=[job.pk])]

    def counts_after_adding(count):
        for serial in range(count):
            added = lab.add_item("flask", str(serial), nominal="1 L", interval_months=1)
            job.items.add(added)
            lab.add_job(added, item)
            store(lab, added, job=job), store(lab, item, job=job)
        counts = []
        for url in urls:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url, {"page": "x"}).status_code == 200
            counts.append(len(queries))
        return counts

    counts_after_adding(1)
    assert counts_after_adding(1) == counts_after_adding(8)
