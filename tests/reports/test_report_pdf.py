from django.urls import reverse

from apps.accounts.models import Person
from apps.reports.models import Report
from tests.pages import pdf_pages, pdf_text


def test_the_report_says_all_that_it_has_to(lab, flask_sheet):
    text = pdf_text(lab.issue(flask_sheet).pdf)
    for expected in (
        "Sample Volume Laboratory",
        "Example Instruments Ltd",
        "Flask, 2000 mL",
        str(flask_sheet.test_date),
        "NIST SOP 14, Option A",
        "22.4 °C to 22.6 °C",
        "0.000025 /°C",
        "2000.709 mL ± 0.084 mL",
        "k = 2, 217 effective degrees of freedom",
        "Weight, 2 kg SAMPLE-S-",
        "Sample Technician",
        "Sample Supervisor",
    ):
        assert expected in text
    assert "not a real calibration" not in text


def test_each_page_has_the_number_and_the_last_marks_the_end(lab):
    document = lab.example("glassware/two-point") | {"drain_time": "10 s"}
    flask = lab.add_item("flask", "1", document)
    stages = [lab.draft(document, flask, entries={"_stage": s}) for s in ("as-left", "as-found")]
    report = lab.issue(*stages)
    pages = pdf_pages(report.pdf)
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        assert report.number in page
        assert f"Page {number} of {len(pages)}" in page
        assert ("End of report" in page) == (number == len(pages))
    text = " ".join(pages)
    assert text.index("Results, as found") < text.index("Results, as left")
    assert "Drain time after the main flow 10 s" in text
    assert "without a certificate on record: A, B, C" in text


def test_markup_in_a_name_stays_text(lab, flask_sheet, client_of):
    lab.customer.name = 'Łódź <b>&</b> "Co"'
    lab.customer.save()
    report = lab.issue(flask_sheet)
    assert 'Łódź <b>&</b> "Co"' in pdf_text(report.pdf)
    assert "<b>&</b>" not in client_of(lab.customer_login).get(report.get_absolute_url()).text


def test_a_preview_is_marked_and_issues_nothing(lab, flask_sheet, client_of):
    url = reverse("report-preview", args=[lab.submit(flask_sheet).pk])
    assert "PREVIEW, not issued" in pdf_text(client_of(lab.supervisor).get(url).content)
    assert not Report.objects.exists()


def test_another_customer_finds_no_trace_of_a_report(lab, flask_sheet, client_of):
    report = lab.issue(flask_sheet)
    stranger = Person.objects.create_user(
        "x", name="X", roles=["customer"], customer=lab.add_customer("X")
    )
    for url in ("/reports/", "/search/?q=321"):
        assert report.number in client_of(lab.customer_login).get(url).text
        assert report.number not in client_of(stranger).get(url).text
