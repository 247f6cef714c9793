import uuid

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from apps.reports.pictures import qr_url
from apps.reports.rendering import report_html
from tests.pages import pdf_pages, pdf_text

from .trust import with_a_flipped_byte, with_an_appended_edit


def page_of(report, file=None):
    """For somebody without a login or cookies."""
    client, url = Client(enforce_csrf_checks=True), reverse("report-verify", args=[report.token])
    if file is None:
        return client.get(url).text
    return client.post(url, {"file": SimpleUploadedFile("a.pdf", bytes(file))}).text


def test_the_code_on_report_and_label_opens_a_page_without_results(
    lab, flask_sheet, client, client_of, settings
):
    settings.PUBLIC_URL = "https://lab.example"
    report = lab.issue(flask_sheet)
    address = f"https://lab.example/verify/{report.token}/"
    assert report.token.version == 4
    assert address in pdf_text(report.pdf).replace(" ", "")
    assert qr_url(address) in report_html(report.content)
    label = client_of(lab.technician).get(reverse("report-label", args=[report.pk]))
    assert label.context["qr"] == qr_url(address)
    (text,) = pdf_pages(label.content)
    assert f"Report {report.number} Serial 321 Tested {report.test_date}" in text
    assert "Due" not in text

    page = page_of(report)
    assert "This report is valid" in page
    for private in ("2000.709", "0.084", lab.customer.name):
        assert private not in page
    assert client.get(reverse("report-verify", args=[uuid.uuid4()])).status_code == 404


def test_the_page_follows_corrections_and_knows_the_issued_bytes(lab, flask_sheet, monkeypatch):
    first = lab.issue(flask_sheet)
    pdf = bytes(first.pdf)
    assert "is exactly the issued PDF" in page_of(first, pdf)
    for other in (with_a_flipped_byte(pdf), with_an_appended_edit(pdf), pdf[:-1], b"", b"text"):
        assert "is not the issued PDF" in page_of(first, other)

    second = lab.amend(first, "A private reason")
    assert "This report is superseded" in page_of(first)
    assert f"for report {second.number}" in page_of(first)
    assert f"{first.number}, which is superseded" in page_of(second, pdf)
    assert "is exactly" not in page_of(second, pdf)
    lab.withdraw(second, "A private reason")
    assert "This report is withdrawn" in page_of(second)
    assert f"{second.number}, is withdrawn" in page_of(first)
    assert "private reason" not in page_of(first) + page_of(second)

    monkeypatch.setattr("apps.reports.views.verifying.MAX_UPLOAD_BYTES", 1000)
    assert "A file may have at most" in page_of(first, pdf)
