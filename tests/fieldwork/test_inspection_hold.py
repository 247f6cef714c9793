import pytest
from django.db import DatabaseError, transaction
from django.urls import reverse

from apps.datasheets import workflow
from apps.fieldwork import inspections
from apps.fieldwork.models import InspectionDecision
from apps.records.access import Refused
from tests.pages import pdf_text, type_into

HELD = "held until a supervisor decides"


@pytest.fixture
def measure(lab):
    item = lab.add_item("test-measure", "4257", nominal="5 gal")
    lab.add_job(item)
    return item


def inspect(lab, measure, **entries):
    document = lab.example("field/inspection-dented")
    return lab.draft(document, measure, measure.jobs.first(), entries=entries)


def weigh(lab, measure):
    return lab.draft(lab.example("field/clingage-kerosene"), measure, measure.jobs.first())


def decide(client, sheet, decision, reason="The dent is above the zero mark.", seen="dents"):
    posted = {"decision": decision, "reason": reason, "seen": seen}
    return client.post(reverse("inspection-decide", args=[sheet.pk]), posted, follow=True).text


def test_a_failure_holds_the_work_until_a_supervisor_decides(lab, measure, client_of):
    inspection, work = lab.submit(inspect(lab, measure)), weigh(lab, measure)
    supervisor = client_of(lab.supervisor)
    with pytest.raises(Refused, match=HELD):
        lab.submit(work)
    page = client_of(lab.technician).get(work.get_absolute_url()).text
    assert "Held for a decision" in page
    assert "solvents can ruin an epoxy coating" in page
    assert "failed 1 item of its inspection" in supervisor.get("/").text
    assert "Held for a decision" in supervisor.get(work.job.get_absolute_url()).text

    assert "Give the reason" in decide(supervisor, inspection, "calibrate", reason=" ")
    assert "Choose whether" in decide(supervisor, inspection, "maybe")
    assert "changed after you opened" in decide(supervisor, inspection, "calibrate", seen="")
    assert "Nothing on this sheet" in decide(supervisor, work, "calibrate", seen="")
    with pytest.raises(Refused, match="Only a supervisor"):
        inspections.decide(inspection.pk, lab.technician, "calibrate", "Fine", "dents")
    assert "is recorded" in decide(supervisor, inspection, "calibrate")
    assert "of its inspection" not in supervisor.get("/").text

    text = pdf_text(lab.issue(work).pdf)
    assert "A dent 20 mm across in the top cone." in text
    assert "Sample Supervisor decided to calibrate it: The dent is above the zero mark." in text
    with pytest.raises(DatabaseError), transaction.atomic():
        InspectionDecision.objects.update(reason="")


def test_a_failure_found_after_submission_stops_the_approval(lab, measure):
    work = lab.submit(weigh(lab, measure))
    inspect(lab, measure)
    with pytest.raises(Refused, match=HELD):
        lab.issue(work)


def test_neither_discarding_nor_a_second_inspection_lifts_the_hold(lab, measure):
    workflow.discard(inspect(lab, measure), lab.technician, "Inconvenient")
    lab.submit(inspect(lab, measure, **{"checklist.dents": "pass"}))
    with pytest.raises(Refused, match=HELD):
        lab.submit(weigh(lab, measure))


def test_a_decision_covers_only_the_failures_that_it_saw(lab, measure, client_of):
    inspection = inspect(lab, measure)
    decide(client_of(lab.supervisor), inspection, "calibrate")
    type_into(client_of(lab.technician), inspection, {"checklist.leaks": "fail"})
    with pytest.raises(Refused, match=HELD):
        lab.submit(weigh(lab, measure))


def test_a_refusal_outlasts_changed_answers_but_not_the_job(lab, measure, client_of):
    inspection = inspect(lab, measure)
    decide(client_of(lab.supervisor), inspection, "refuse", "Send it for repair.")
    type_into(client_of(lab.technician), inspection, {"checklist.dents": "pass"})
    with pytest.raises(Refused, match="decided not to calibrate it: Send it for repair"):
        lab.submit(weigh(lab, measure))
    lab.add_job(measure)
    assert lab.submit(weigh(lab, measure)).state == "submitted"


def test_an_inspection_starts_from_the_job_and_shows_photographs(lab, measure, client_of):
    client, job = client_of(lab.technician), measure.jobs.get()
    assert 'value="inspection">Inspect<' in client.get(job.get_absolute_url()).text
    posted = {"procedure": "inspection", "job": job.pk}
    page = client.post(reverse("sheet-start", args=[measure.pk]), posted, follow=True).text
    assert f"{reverse('photograph-add', args=[measure.pk])}?job={job.pk}" in page
    assert "Under way" in client.get(job.get_absolute_url()).text
