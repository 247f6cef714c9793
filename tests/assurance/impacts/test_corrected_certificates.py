"""A change to a certificate that issued reports rest on."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.assurance.doubts import decide, to_judge
from apps.assurance.models import ImpactAnalysis
from apps.demo.samples import wrong_weight as story
from apps.records.history import history_url
from apps.standards.models import Certificate

from .test_impact import chain  # noqa: F401 (a fixture)

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def used(chain):  # noqa: F811
    return chain, Certificate.objects.get(standard=chain.weight, uses__isnull=False)


def edit(client, certificate, **changes):
    head = {key: getattr(certificate, key) for key in ("number", "issuer", "date", "due")}
    url = reverse("certificate-edit", args=[certificate.pk])
    return client.post(url, head | certificate.values | changes, follow=True)


def flagged():
    return {doubt.report: doubt for doubt in to_judge()}


def test_it_takes_a_supervisor_and_a_reason(lab, used, client_of):
    reports, certificate = used
    technician, supervisor = client_of(lab.technician), client_of(lab.supervisor)
    page = technician.get(reverse("certificate-edit", args=[certificate.pk])).text
    assert "3 issued reports rest on this certificate" in page
    assert reports.far.number in page
    for client, changes in (
        (technician, {"correction": "-3.1 g", "reason": "A slip"}),
        (technician, {"voided": "Recalled"}),
        (supervisor, {"correction": "-3.1 g"}),
    ):
        assert "Only a supervisor can change it, on" in edit(client, certificate, **changes).text
    edit(technician, certificate, attachment=SimpleUploadedFile("scan.pdf", b"%PDF-1.7 scan"))
    stored = Certificate.objects.get(pk=certificate.pk)
    assert (stored.values, stored.voided, stored.file.name) == (certificate.values, "", "scan.pdf")
    assert not flagged()

    unused = reports.weight.certificates.exclude(pk=certificate.pk).last()
    edit(technician, unused, number="Free")
    assert reports.weight.certificates.filter(number="Free").exists()


def test_a_corrected_value_is_analysed_and_flags_each_report_until_it_is_judged(
    lab, used, client_of
):
    (reports, certificate), supervisor = used, client_of(lab.supervisor)
    page = edit(supervisor, certificate, correction="-3.1 g", reason="Mistyped")
    assert page.context["analysis"] == ImpactAnalysis.objects.get(as_found={"correction": "-3.1 g"})
    doubts = flagged()
    assert set(doubts) == {reports.prover, reports.near, reports.far}
    assert doubts[reports.far].flips == ["Verdict: pass becomes fail"]
    assert doubts[reports.near].flips == []
    assert "12 mg became -3.1 g. Reason: Mistyped" in doubts[reports.near].cause
    assert "Mistyped" in supervisor.get(history_url(reports.weight)).text
    url = reports.near.get_absolute_url()
    assert "has to judge" in client_of(lab.technician).get(url).text
    assert "Mistyped" not in client_of(lab.customer_login).get(url).text
    decide([doubts[reports.near].pk], lab.supervisor, "stands", "It still passes.")
    assert set(flagged()) == {reports.prover, reports.far}


def test_a_reports_page_keeps_the_number_and_date_that_it_printed(lab, used, client_of):
    (reports, certificate), supervisor = used, client_of(lab.supervisor)
    edit(supervisor, certificate, number="NEW-77", date="2001-02-03", reason="Mistyped")
    assert set(flagged()) == {reports.prover}
    for report in (reports.prover, reports.far):
        shown = supervisor.get(report.get_absolute_url()).text.partition('id="traceability"')[2]
        assert f'{certificate.number}, <span class="nowrap">{certificate.date}' in shown
        assert "NEW-77" not in shown and "Its record was corrected" in shown


def test_withdrawing_a_standards_own_report_flags_those_that_used_it(lab, used):
    reports, _ = used
    amended = lab.amend(reports.prover, "The address was wrong.")
    assert not flagged()
    later = lab.issue(story.transfer(lab, story.add_measure(lab, "later"), 0.0, -0.1))
    lab.withdraw(amended, "It leaked.")
    assert set(flagged()) == {reports.near, reports.far, later}
