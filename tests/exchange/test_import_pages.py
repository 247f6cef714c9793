import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse

from apps.accounts.models import Customer
from apps.exchange import importing
from apps.exchange.kind import import_kinds
from apps.exchange.table import Options, read_table
from apps.records.models import Change

from .importing import KINDS, records, run, sample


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
