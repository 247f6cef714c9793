from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.assurance.impacts.impact import affected_reports
from apps.demo.samples.fieldwork import PROVER
from apps.fieldwork.station import summary_of
from apps.standards.models import Standard
from tests.pages import pdf_text


def history_rows(report):
    (section,) = (s for s in report.content["sections"] if s["title"] == "History of the meter")
    return section["table"]["rows"] if section["table"] else []


def test_a_history_has_the_customers_earlier_reports_that_stand(lab, dispenser, dispenser_test):
    lab.issue(dispenser_test((6, 6, 6), days_ago=90))
    dispenser.customer = lab.add_customer("New owner")
    dispenser.save()
    first = lab.issue(dispenser_test((1, 2, 3), days_ago=60))
    assert history_rows(first) == []
    amended = lab.amend(first, "Misread", {"runs.2.scale_reading": "4"})
    assert history_rows(amended) == []
    latest = lab.issue(dispenser_test((-1, -2, -8)))
    assert [row[1:] for row in history_rows(latest)] == [
        [amended.number, "+1.50 in³", "+4.00 in³", "pass"],
        [latest.number, "−1.50 in³", "−8.00 in³", "fail"],
    ]
    text = pdf_text(latest.pdf)
    assert "NBSIR 77-1214, 3.1, which gives only 7 in³ for 5 gal, June 1977" in text
    assert "had not confirmed the tolerance" in text
    assert "Sample station, island 1" in latest.content["site"]


def test_the_prover_leads_to_its_meter_reports(lab, client_of):
    lab.add_standard("prover", "FP", PROVER | {"volume": "1546.55 gal"}, nominal="1500 gal")
    meter = lab.add_item("rack-meter", "LR-2", nominal="650 gal/min")
    document = lab.example("field/loading-rack-vapor-return")
    job = lab.add_job(meter)
    report = lab.issue(lab.draft(document, meter, job, picks={"prover": "FP"}))
    text = pdf_text(report.pdf)
    # The certificate's extra gallon: (1546.55 + 7.9 × 25 / 231) / 1545.5
    for words in ("Report of Meter Test", "1.00123", "Error against rate of flow", "SAMPLE-FP-"):
        assert words in text
    prover = Standard.objects.get(code="FP")
    url = reverse("standard-reports", args=[prover.pk])
    assert report.number in client_of(lab.supervisor).get(url).text
    # Two gallons more put run 1 at 3.95 gal, past its 3.45 gal.
    (affected,) = affected_reports(prover, {"volume": "1548.55 gal"}, (lab.days_ago(9), lab.today))
    assert affected.flips[0] == "Verdict: pass becomes fail"
    assert summary_of(job).tables[-1].footer == "The mean difference is 1.11."


def test_a_station_is_summed_up_like_exhibit_7(lab, dispenser, dispenser_test, client_of):
    others = [lab.add_item("dispenser", f"D-{n}", nominal="12 gal/min") for n in (2, 3, 4)]
    job, client = lab.add_job(dispenser, *others), client_of(lab.technician)
    page = reverse("station-summary", args=[job.pk])
    assert "No meter of this job has a test yet" in client.get(page).text
    left = dispenser_test((1, 0.5, 2), job=job, _stage="as-left")
    report = lab.issue(left, dispenser_test((3.5, 2.75, 7.3), job=job, _stage="as-found"))
    with CaptureQueriesContext(connection) as few:
        client.get(page)
    lab.submit(dispenser_test((-17.5, -17.5, -18), others[0], job))
    dispenser_test(("x", 0, 0), others[1], job)
    with CaptureQueriesContext(connection) as more:
        client.get(page)
    assert len(more) == len(few)

    summary = summary_of(job)
    assert [[row[0], row[3], *row[5:8], *row[9:]] for row in summary.tables[0].rows] == [
        ["D-1", "as found", "+3.50, +2.75", "+3.12 in³", "+7.30 in³", "fail", report.number],
        ["D-1", "as left", "+1.00, +0.50", "+0.75 in³", "+2.00 in³", "pass", report.number],
        ["D-2", "", "−17.50, −17.50", "−17.50 in³", "−18.00 in³", "fail", "none: submitted"],
        ["D-3", "", "", "", "", "no verdict", "none: draft"],
    ]
    text = pdf_text(client.get(reverse("station-summary-pdf", args=[job.pk])).content)
    for words in ("Provisional", "3 tested: 1 pass, 1 fail, 1 no verdict", "Not yet tested D-4"):
        assert words in text
    lab.withdraw(report, "Wrong dispenser")
    assert summary_of(job).untested == ["D-1", "D-4"]
