import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.datasheets.layout import sheet_forms
from apps.datasheets.models import DataSheet
from apps.exchange.sheet_files import entries_of
from apps.records.examples import example_names, load_example
from tests.pages import type_into


def send(client, content):
    file = SimpleUploadedFile("flask.json", content)
    return client.post(reverse("sheet-file-open"), {"file": file})


def download(client, sheet):
    return json.loads(client.get(reverse("sheet-file", args=[sheet.pk])).content)


def test_a_file_opens_as_a_draft_and_downloads_as_the_same_sheet(lab, flask_sheet, client_of):
    client, document = client_of(lab.technician), lab.example("glassware/sop14-as-printed")
    url = send(client, json.dumps(document, ensure_ascii=False).encode("utf-16")).url
    assert str(flask_sheet.item) in client.get(url).text
    client.post(url, {"item": flask_sheet.item_id, "date": "2024-03-04"})
    draft = DataSheet.objects.latest("id")
    assert (draft.is_draft, draft.job, str(draft.test_date)) == (
        True,
        flask_sheet.job,
        "2024-03-04",
    )
    assert download(client, draft) == document


@pytest.mark.parametrize(
    ("key", "value"), [("empty", "654,729 g"), ("water_temperature", ["22.8 °C", "22,800 °C"])]
)
def test_an_ambiguous_number_in_a_file_is_refused(lab, client_of, key, value):
    document = lab.example("glassware/sop14-as-printed")
    document["runs"][0][key] = value
    assert "could mean" in send(client_of(lab.technician), json.dumps(document).encode()).text


def test_a_downloaded_sheet_means_the_same_under_any_setting(lab, flask_sheet, client_of):
    DataSheet.objects.update(decimal_mark=",")
    client = client_of(lab.technician)
    type_into(client, flask_sheet, {"runs.0.empty": "654,729"})
    assert download(client, flask_sheet)["runs"][0]["empty"] == "654.729 g"
    submitted = lab.submit(flask_sheet)
    assert calculate(download(client, submitted))["results"] == submitted.outcome["results"]


@pytest.mark.parametrize("content", [b"", b"[1]", b'{"procedure": "none"}', b"[" * 5000])
def test_what_is_no_sheet_is_refused(lab, client_of, content):
    assert "The file was not opened" in send(client_of(lab.technician), content).text


@pytest.mark.parametrize(
    ("runs", "limit"), [([{}] * 501, "500 rows"), ([{"air": [1] * 50}] * 401, "20,000 entries")]
)
def test_a_file_past_a_limit_is_refused_by_its_name(runs, limit):
    with pytest.raises(SheetError, match=limit):
        entries_of({"format": 1, "procedure": "balance-one-point", "runs": runs})


def test_a_misshapen_file_of_any_procedure_is_kept_in_sight_or_refused():
    sheets = {s["procedure"]: s for s in (load_example(n)["sheet"] for n in example_names())}
    for sheet in (sheet for name, sheet in sheets.items() if name in sheet_forms()):
        for key in sheet.keys() - {"format", "procedure"}:
            for odd in ("odd", ["odd"], {"odd": "odd"}):
                try:
                    assert "odd" in str(entries_of(sheet | {key: odd})), (sheet["procedure"], key)
                except SheetError as error:
                    assert "not those of its procedure" in str(error)
