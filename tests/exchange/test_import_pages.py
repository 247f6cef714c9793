import io
import re
import threading
import time
from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse
from lxml import html

from apps.accounts.models import Customer
from apps.exchange import background, import_views, importing
from apps.exchange.kind import import_kinds
from apps.exchange.models import Upload
from apps.exchange.table import Options, read_table
from apps.records.models import Change

from .importing import KINDS, kept, records, run, sample


def upload(client, kind, content):
    file = SimpleUploadedFile("list.csv", content)
    return client.post(reverse("import-file", args=[kind]), {"file": file}).url


def page(response):
    return b"".join(response.streaming_content).decode()


def test_a_preview_then_an_import_with_progress_and_a_name_in_the_history(
    lab, client_of, monkeypatch
):
    monkeypatch.setattr(importing, "ROWS_IN_A_STEP", 2)
    client = client_of(lab.technician)
    url = upload(client, "customers", sample("customers"))
    assert "3 rows: 3 new." in page(client.get(url))
    assert records("customers") == []
    done = page(client.post(url))
    assert done.index('<progress value="2" max="3">') < done.index("Imported 3 rows")
    assert len(records("customers")) == 3
    assert Change.objects.latest("id").actor == lab.technician
    assert client.post(url).url == reverse("import")


def test_an_import_that_is_broken_off_saves_nothing(lab, monkeypatch):
    monkeypatch.setattr(importing, "ROWS_IN_A_STEP", 2)
    steps = run(lab, "customers", sample("customers"), save=False).steps(save=True)
    assert next(steps) == (2, 3)
    assert len(records("customers")) == 2
    steps.close()
    assert records("customers") == []


def test_a_heading_is_matched_by_hand_and_text_stays_text(lab, client_of):
    client = client_of(lab.technician)
    url = upload(client, "customers", b"Firma,Tel\n<b>Acme</b>,1\n")
    assert "Not imported: column A (Firma)" in page(client.get(url))
    assert "&lt;b&gt;Acme" in page(client.post(f"{url}?column-A=name"))
    assert Customer.objects.get(phone="1").name == "<b>Acme</b>"


def test_what_a_list_lacks_is_asked_on_the_page_and_its_items_join_a_job(lab, client_of):
    client, job = (
        client_of(lab.technician),
        lab.customer.jobs.create(test_number="T-1", received="2024-03-04"),
    )
    file = SimpleUploadedFile("list.csv", kept("items-plain-list.csv"))
    url = client.post(
        reverse("import-file", args=["items"], query={"job": job.pk}), {"file": file}
    ).url
    form = html.fromstring(page(client.get(url))).xpath("//form[.//*[@id='gap-1']]")[0]
    assert dict(form.form_values()) == {
        "job": str(job.pk),
        "default-basis:flask": "contain",
        "default-reference_temperature:flask": "20 °C",
        "default-basis:prover": "deliver",
        "default-reference_temperature:prover-us": "60 °F",
    }
    done = page(client.post(f"{url.partition('?')[0]}?{urlencode(form.form_values())}"))
    assert f'href="{job.get_absolute_url()}">Go to the job' in done
    assert job.items.get(serial="A-2").reference_temperature == "60 °F"


@pytest.mark.django_db(transaction=True)
def test_a_long_import_outlives_its_request(lab, client_of, monkeypatch):
    def ended():
        for thread in threading.enumerate():
            if thread.name.startswith("volcal-import"):
                thread.join(60)
        while background.is_busy():
            time.sleep(0.01)
        return client.get(url).text

    def pausing(self, **options):
        for step in steps(self, **options):
            yield step
            is_halfway.set()
            assert may_go_on.wait(60)

    steps, is_halfway, may_go_on = importing.Import.steps, threading.Event(), threading.Event()
    monkeypatch.setattr(importing, "ROWS_IN_A_STEP", 2)
    monkeypatch.setattr(importing.Import, "steps", pausing)
    monkeypatch.setattr(import_views, "SHORT_FILE_BYTES", 0)
    client = client_of(lab.technician)
    url = upload(client, "customers", sample("customers"))
    assert client.post(url).url == client.post(url).url == url
    assert is_halfway.wait(60)
    waiting = client.get(url)
    assert ("Importing: 2 of 3 rows" in waiting.text, waiting["Refresh"]) == (True, "2")
    assert url in client.get(reverse("import")).text
    assert records("customers") == []
    may_go_on.set()
    assert "Imported 3 rows: 3 new." in ended()
    assert Change.objects.latest("id").actor == lab.technician
    assert not Upload.objects.exists()

    monkeypatch.setattr(importing.HeadingMatch, "remember", None)  # fails after the last row
    url = upload(client, "customers", b"Name\nA\nB\nC\n")
    client.post(url)
    assert "stopped before its end" in ended()
    assert not Customer.objects.filter(name="A").exists()
    assert "Checking" in client.get(url).text
    assert "3 rows: 3 new." in ended()


def test_only_a_supervisor_imports_values_that_set_limits(lab, client_of):
    url = reverse("import-file", args=["check-standards"])
    assert client_of(lab.technician).get(url).status_code == 403
    assert client_of(lab.supervisor).get(url).status_code == 200


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_each_template_is_read_column_for_column(lab, client_of, file_format):
    client = client_of(lab.supervisor)
    for kind in KINDS:
        content = client.get(reverse("import-template", args=[kind, file_format])).content
        columns = import_kinds()[kind].columns
        assert [s.column for s in read_table(content, columns, Options()).sources] == columns


def test_the_command(lab, tmp_path):
    def volcal_import(*options):
        said = io.StringIO()
        call_command("import", "customers", str(file), *options, stdout=said)
        return said.getvalue()

    file = tmp_path / "customers.csv"
    file.write_text("Firma;Fax;Notes\nAcme;1;Sample data\n")
    with pytest.raises(CommandError, match="no column “Name”"):
        volcal_import()
    said = volcal_import("--column", "Firma=name", "--dry-run")
    assert re.search(r"B “Fax”: NOT IMPORTED.*Row 2 \(new\): Acme", said, re.S)
    assert records("customers") == []
    assert "Imported 1 row" in volcal_import("--column", "Firma=name", "--user", "technician")
    assert Change.objects.latest("id").actor == lab.technician


def test_the_command_takes_answers_and_a_job(lab, tmp_path):
    job = lab.customer.jobs.create(test_number="T-1", received="2024-03-04")
    file = tmp_path / "items.csv"
    file.write_bytes(kept("items-plain-list.csv") + b"Total,2\n")
    command = ["import", "items", str(file), "--job", job.test_number]
    with pytest.raises(CommandError, match="--default 'basis:flask=contain'"):
        call_command(*command, stdout=io.StringIO())
    answers = ["--default", "basis=deliver", "--default", "reference_temperature=20 °C"]
    call_command(*command, *answers, stdout=(said := io.StringIO()))
    assert "Row 4 is left out (a total): Total | 2" in said.getvalue()
    assert job.items.filter(basis="deliver").count() == 2
