import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from apps.datasheets import workflow
from apps.datasheets.models import DataSheet
from apps.records.access import Refused
from tests.pages import type_into


def test_a_warning_needs_a_reason_that_the_approver_sees(lab, flask_sheet, client_of):
    client = client_of(lab.technician)
    type_into(client, flask_sheet, {"air.0.humidity": "35"})
    url, form = reverse("sheet-submit", args=[flask_sheet.pk]), {"version": flask_sheet.version}
    assert "Give a reason" in client.post(url, form | {"reason-environment": " "}).text
    assert (
        client.post(url, form | {"reason-environment": "Humidifier under repair"}).status_code
        == 302
    )
    review = client_of(lab.supervisor).get(reverse("review", args=[flask_sheet.pk])).text
    places = [
        review.index(text)
        for text in ("Humidifier under repair", "2000.709 mL", "2648.747", "Preview")
    ]
    assert places == sorted(places)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"runs.0.water_temperature_after": "23.1"}, "allows 0.2 °C"),
        ({"_date": ""}, "Enter the date"),
        ({"_date": "2999-01-01"}, "in the future"),
    ],
)
def test_an_error_stops_submission(lab, flask_sheet, client_of, typed, cause):
    type_into(client_of(lab.technician), flask_sheet, typed)
    with pytest.raises(Refused, match=cause):
        lab.submit(flask_sheet)


def test_only_the_version_that_was_seen_is_submitted(lab, flask_sheet):
    with pytest.raises(Refused, match="changed after you opened"):
        workflow.submit(flask_sheet, lab.technician, flask_sheet.version - 1, {})


def test_a_submitted_sheet_is_locked_by_the_page_and_by_postgres(lab, flask_sheet, client_of):
    sheet = lab.submit(flask_sheet)
    assert type_into(client_of(lab.technician), sheet, {"runs.0.empty": "1"}).status_code == 409
    for change in (
        lambda: DataSheet.objects.update(entries={}),
        lambda: DataSheet.objects.update(outcome={}),
        lambda: sheet.standard_uses.all().delete(),
    ):
        with pytest.raises(DatabaseError, match=r"(?i)cannot"), transaction.atomic():
            change()


def test_a_returned_sheet_opens_again_with_the_comment(lab, flask_sheet, client_of):
    sheet = lab.submit(flask_sheet)
    with pytest.raises(Refused, match="Say what"):
        workflow.return_sheet(sheet, lab.supervisor, "")
    sheet = workflow.return_sheet(sheet, lab.supervisor, "Check O3")
    client = client_of(lab.technician)
    assert "Returned" in client.get("/").text
    assert "Check O3" in client.get(sheet.get_absolute_url()).text
    assert type_into(client, sheet, {"runs.0.empty": "654.730"}).status_code == 200


def test_a_discarded_draft_leaves_the_queue_and_keeps_its_readings(lab, flask_sheet, client_of):
    client = client_of(lab.technician)
    page = client.post(
        reverse("sheet-discard", args=[flask_sheet.pk]), {"reason": "Twice"}, follow=True
    )
    assert "2648.747" in page.text
    assert "You have no drafts" in client.get("/").text


def test_a_draft_joins_a_job_that_was_opened_after_it(lab, client_of):
    client, document = client_of(lab.technician), lab.example("glassware/sop14-as-printed")
    sheet = lab.draft(document, lab.add_item("flask", "early", document))
    job, url = lab.add_job(sheet.item), reverse("sheet-job", args=[sheet.pk])
    assert f"{url}?job={job.pk}" in client.get(sheet.get_absolute_url()).text
    client.post(f"{url}?job={job.pk}")
    assert job.sheets.get() == sheet
    assert "already" in client.post(f"{url}?job={lab.add_job(sheet.item).pk}", follow=True).text
