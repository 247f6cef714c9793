import io
import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags
from PIL import ExifTags, Image
from pypdf import PdfReader

from apps.accounts.models import Person
from apps.calculations.outcomes.outcome import value
from apps.records.files import stored_file
from apps.reports.models import Report
from apps.reports.rendering import preview_pdf, report_html
from tests.pages import pdf_pages, pdf_text
from tests.records.pictures import png

from .conftest import content_of
from .test_dcc import one_sheet_of_each_kind
from .trust import fonts_of


def preview_of(sheet, lab):
    return preview_pdf(content_of(sheet, lab))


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
        "217 effective degrees of freedom",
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
    assert "As found As left" in pages[0]
    assert "Drain time after the main flow 10 s" in text
    untraced = "Balance, Water thermometer, Air thermometer, Barometer, Hygrometer, A, B, C"
    assert f"without a certificate on record: {untraced}" in text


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


def photograph(item, job, caption, content, content_type="image/png", **fields):
    file = stored_file(caption, content_type, content)
    file.save()
    item.photographs.create(job=job, caption=caption, file=file, **fields)


def sideways_jpeg():
    """As a phone saves it: 3000 by 2000 pixels, with a note to turn it."""
    notes, written = Image.Exif(), io.BytesIO()
    notes[ExifTags.Base.Orientation] = 6
    Image.new("CMYK", (3000, 2000)).save(written, "JPEG", exif=notes)
    return written.getvalue()


def test_receipt_seals_photographs_and_the_customers_own_data(lab, flask_sheet):
    item, job = flask_sheet.item, flask_sheet.job
    item.property_number, item.scale_range = "P-77", "−225 to +200 in³"
    item.save()
    photograph(item, job, "Identification plate", sideways_jpeg(), "image/jpeg")
    photograph(item, None, "Drain valve", png())
    photograph(item, None, "Not for the customer", png(), on_report=False)
    photograph(item, lab.add_job(item), "Another visit", png())
    pdf = preview_of(lab.retype(flask_sheet, {"_seal_found": "111", "_seal_left": "222"}), lab)
    text = pdf_text(pdf)
    for expected in (
        f"Purchase order {job.purchase_order} †",
        "Property number P-77 †",
        "Material Soda-lime glass Neck scale, range −225 to +200 in³",
        "† Supplied by the customer",
        "Condition on receipt Clean and undamaged",
        "Seal, as found 111 Seal, as left 222",
        "Identification plate Drain valve",
    ):
        assert expected in text
    for unwanted in ("Not for the customer", "Another visit", "Next due", "Appendix"):
        assert unwanted not in text
    pictures = [one.image for page in PdfReader(io.BytesIO(pdf)).pages for one in page.images]
    assert ("RGB", (800, 1200)) in [(picture.mode, picture.size) for picture in pictures]


def test_an_agreed_due_date_and_the_appendix_on_request(lab, flask_sheet, client_of):
    item, tested = flask_sheet.item, flask_sheet.test_date
    item.interval_months = 48
    item.save()
    options = {"appendix": "on", "supplied": ["expansion"]}
    client_of(lab.technician).post(reverse("report-options", args=[item.pk]), options)
    pages = pdf_pages(preview_of(flask_sheet, lab))
    assert f"Next due, as agreed {tested.replace(year=tested.year + 4)}" in pages[0]
    assert "Cubical expansion 0.000025 /°C †" in pages[0]
    appendix = " ".join(pages).partition("Appendix: readings and uncertainty budget")[2]
    typed = [text for path, text in flask_sheet.entries.items() if path.startswith("runs.")]
    assert len(typed) >= 10
    assert [text for text in typed if text not in appendix] == []
    assert "Repeatability of the process" in appendix
    assert "End of report" in pages[-1]


@pytest.mark.parametrize(
    ("rule", "named"),
    [
        ("simple", "Conformity: pass. The tolerance is ± 0.75 mL. The decision rule is “Simple"),
        ("guard-band", "Conformity: fail. The tolerance is ± 0.75 mL. The decision rule is “Guard"),
        ("ilac-g8", "conditional pass. The tolerance is ± 0.75 mL. The decision rule is “Four"),
    ],
)
def test_conformity_names_its_rule(lab, flask_sheet, rule, named):
    # The error is 0.709 mL, and U is 0.084 mL.
    sheet = lab.retype(flask_sheet, {"instrument.tolerance": "0.75 mL", "decision_rule": rule})
    assert named in strip_tags(report_html(content_of(sheet, lab)))


def test_the_laboratory_sets_paper_and_statements_and_any_letters_print(
    lab, flask_sheet, client_of
):
    words = "Łódź: 5 in³, ρ, 10 µL <i>{{ 1 }}</i>"
    form = {"paper": "A4", "country": "pl", "statements": words, "traceability": "To GUM."}
    client_of(lab.administrator).post(reverse("report-settings-edit"), form)
    lab.laboratory.logo = stored_file("logo.png", "image/png", png((300, 100)))
    lab.laboratory.logo.save()
    lab.laboratory.save()
    report = lab.issue(flask_sheet)
    pages = PdfReader(io.BytesIO(report.pdf)).pages
    assert {(round(p.mediabox.width), round(p.mediabox.height)) for p in pages} == {(595, 842)}
    assert (300, 100) in [one.image.size for one in pages[0].images]
    assert words in pdf_text(report.pdf)
    assert "To GUM." in pdf_text(report.pdf)
    assert b">PL</dcc:countryCodeISO3166_1>" in bytes(report.xml)
    fonts = {font["/BaseFont"].partition("+")[2] for font in fonts_of(report.pdf)}
    assert {name[:6] for name in fonts} == {"VolCal"}


def test_sixty_rows_break_with_their_heads_and_the_signatures_stay_on_page_one(lab, flask_sheet):
    content = content_of(flask_sheet, lab)
    rows = [{"mark": value("Mark", n * 1e-6, "mL"), "note": f"row{n}end"} for n in range(1, 61)]
    content["parts"][0]["outcome"]["results"]["marks"] = rows
    pages = pdf_pages(preview_pdf(content))
    holding = [page for page in pages if re.search(r"row\d+end", page)]
    assert len(holding) >= 2
    assert all("Mark (mL) Note" in page for page in holding)
    assert re.findall(r"(\d+) row\1end", " ".join(pages)) == [str(n) for n in range(1, 61)]
    assert all(f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, 1))
    assert [n for n, page in enumerate(pages) if "Sample Supervisor" in page] == [0]


def test_an_inspection_gives_no_due_date_and_neither_it_nor_a_failure_a_label(lab, flask_sheet):
    failed = lab.retype(flask_sheet, {"instrument.tolerance": "0.1 mL"})
    assert not content_of(failed, lab)["earns_label"]
    document = next(s for s, _ in one_sheet_of_each_kind() if s["procedure"] == "inspection")
    measure = lab.add_item("test-measure", "1", document, nominal="5 gal", interval_months=12)
    content = content_of(lab.draft(document, measure), lab)
    assert (content["due"], content["earns_label"]) == ("", False)
