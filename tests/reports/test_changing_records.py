"""Records and settings that change round a report."""

import pytest
from django.urls import reverse

from apps.accounts.models import Laboratory
from apps.instruments.models import Item, Job
from apps.records.access import Refused
from apps.reports.cautions import limited_reach
from apps.reports.content import report_content, report_headline
from apps.reports.models import Report
from apps.reports.numbering import take_number
from tests.pages import pdf_text

from .conftest import PASSWORD


def test_a_serial_number_changed_during_the_review_is_not_signed_unseen(
    lab, flask_sheet, supervisor
):
    sheet = lab.submit(flask_sheet)
    url = reverse("review", args=[sheet.pk])
    form = {"decision": "approve", f"version-{sheet.pk}": sheet.version, "password": PASSWORD}
    seen = supervisor.get(url).context["seen"]
    Item.objects.update(serial="X-9")
    refused = supervisor.post(url, form | {"seen": seen})
    assert "The records changed" in refused.text
    assert not Report.objects.exists()
    supervisor.post(url, form | {"seen": refused.context["seen"]})
    assert Report.objects.get().content["item"]["serial"] == "X-9"


def test_an_amendment_for_the_right_customer_does_not_name_the_wrong_one(
    lab, flask_sheet, client_of
):
    first, right = lab.issue(flask_sheet), lab.add_customer("Right")
    right.address = "9 Other Lane"
    right.save()
    Job.objects.update(customer=right, purchase_order="R-1"), Item.objects.update(customer=right)
    second = lab.amend(first, "It went to the wrong customer.")
    page = client_of(lab.technician).get(second.get_absolute_url()).text
    changes = page.partition("Amendment of report")[2].partition("</section>")[0]
    for shown in (pdf_text(second.pdf), second.xml.decode(), changes):
        assert "Right (sample)" in shown
        assert not any(old in shown for old in ("Example Instr", "Specimen Street", "PO-4401"))


def test_settings_that_repeat_a_number_are_refused_in_words(lab, flask_sheet):
    Laboratory.objects.update(report_prefix="A", yearly_numbers=False)
    assert lab.issue(flask_sheet).number == "A0001"
    Laboratory.objects.update(report_prefix="A0", number_digits=3)
    with pytest.raises(Refused, match="A0001, which an earlier report has"):
        take_number(Laboratory.current(), lab.today)


def test_no_traceability_is_claimed_with_a_thermometer_that_is_not_on_record(lab, flask_sheet):
    report = lab.issue(lab.retype(flask_sheet, {"_pick.water_thermometer": ""}))
    text = pdf_text(report.pdf)
    assert "without a certificate on record: Water thermometer." in text
    assert "traceable" not in text + report.xml.decode()


def test_a_new_laboratory_is_told_what_to_do(lab, flask_sheet, supervisor, settings):
    settings.PUBLIC_URL = "http://127.0.0.1:8000"
    assert "Before the first report" in supervisor.get("/").text
    flask_sheet.editors.add(lab.supervisor)
    sheet = lab.submit(flask_sheet)
    review = supervisor.get(reverse("review", args=[sheet.pk])).text
    assert "allow self-approval" in review
    assert "works on this computer only" in review
    Laboratory.objects.update(allow_self_approval=True)
    lab.issue(sheet)
    assert "Before the first report" not in supervisor.get("/").text


def test_a_calibration_names_its_report_and_hides_no_failed_inspection(lab):
    document = lab.example("glassware/sop14-as-printed")
    measure = lab.add_item("test-measure", "4257", document)
    calibration = lab.submit(lab.draft(document, measure))
    inspection = lab.submit(lab.draft(lab.example("field/inspection-dented"), measure))
    sheets = [inspection, calibration]
    content = report_content(sheets, lab.supervisor, "(not issued)", lab.today)
    assert content["title"] == "Report of Calibration"
    assert report_headline(content, sheets).startswith("2000.709 mL ± 0.084 mL; ")
    assert report_headline(content, sheets).endswith(": fail")


def test_an_item_that_became_another_kind_stops_approval(lab, flask_sheet):
    sheet = lab.submit(flask_sheet)
    Item.objects.update(kind="wet-meter")
    with pytest.raises(Refused, match="now says Wet gas meter"):
        lab.issue(sheet)


def test_an_amendment_without_a_job_stays_with_the_first_customer(lab, quick_pdfs, client_of):
    document = lab.example("glassware/sop14-as-printed")
    first = lab.issue(lab.draft(document, lab.add_item("flask", "7", document)))
    Item.objects.update(customer=lab.add_customer("Buyer"), property_number="BUYER-1")
    first.refresh_from_db()
    second = lab.amend(first, "A slip.")
    assert (second.customer, second.content["amendment"]["changes"]) == (lab.customer, [])
    assert "buyer" not in str(second.content).lower()
    assert client_of(lab.customer_login).get(second.get_absolute_url()).status_code == 200


def test_a_sheet_of_the_year_26_is_never_signed(lab):
    document = lab.example("glassware/sop14-as-printed")
    flask = lab.add_item("flask", "7", document)
    sheet = lab.submit(lab.draft(document, flask, entries={"_date": "0026-04-03"}))
    assert any("Did you mean 2026?" in found["message"] for found in sheet.findings)
    with pytest.raises(Refused, match="Did you mean 2026"):
        lab.issue(sheet)


@pytest.mark.parametrize(
    ("host", "reach"),
    [
        ("localhost:8000", "computer"),
        ("0.0.0.0", "computer"),
        ("192.168.1.20", "network"),
        ("100.64.0.1", "network"),
        ("[fd00::1]", "network"),
        ("labserver", "network"),
        ("volcal.lab.local", "network"),
        ("reports.example.org", ""),
    ],
)
def test_a_private_address_is_known_for_one(host, reach):
    assert limited_reach(f"https://{host}").rpartition(" ")[2] == reach


def test_a_name_without_a_font_stops_approval_and_the_font_is_named(lab, flask_sheet, supervisor):
    """Few computers have a font for Tangut."""
    sheet = lab.submit(flask_sheet)
    lab.customer.name = "Müller Ωμέγα Завод \U00017000 \U00011a0b"
    lab.customer.save()
    page = supervisor.get(reverse("review", args=[sheet.pk])).text
    assert "no font for \U00011a0b \U00017000, so" in page
    assert "Install Noto Sans Zanabazar" in page
    with pytest.raises(Refused, match="would print boxes"):
        lab.issue(sheet)
