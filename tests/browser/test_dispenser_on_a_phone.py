from playwright.sync_api import expect

from apps.demo.samples.fieldwork import MEASURE
from tests.pages import pdf_text

from .actions import cell, submit_sheet, wait_until_saved
from .approving import approve_open_review, download_pdf

PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}


def fits_the_screen(page):
    return page.evaluate("() => document.documentElement.scrollWidth") <= 360


def test_a_dispenser_from_the_forecourt_to_the_customer(browse, lab):
    measure = lab.add_standard("prover", "FM-5", MEASURE, nominal="5 gal")
    job = lab.add_job(lab.add_item("dispenser", "D-7", nominal="12 gal/min"))
    page = browse(lab.technician, **PHONE)
    page.goto(job.get_absolute_url())
    page.get_by_role("link", name="Start a sheet").tap()
    page.get_by_role("button", name="Retail dispenser test").tap()
    page.locator("#tolerance summary").tap()
    page.get_by_role("button", name="Retail dispensers, 1977, maintenance").tap()
    expect(page.locator("#tolerance summary")).to_contain_text("2 in³ + 1 in³/gal")
    cell(page, "_pick.prover").select_option(str(measure.pk))
    expect(cell(page, "prover.volume")).to_have_value("5.0000 gal")
    wait_until_saved(page)

    # NBSIR 77-1214, Exhibit 7, location 3, all of it entered without a connection.
    page.context.set_offline(True)
    entries = {
        "site.location": "Route 9, island 2",
        "_seal_found": "S-114",
        "unit_price": "0.399",
        "totalizer.before": "48211.4",
        "wet_down": "5.000",
        "totalizer.after": "48231.4",
    }
    for run, reading in enumerate(("3.5", "2.75", "7.3")):
        typed = {"indicated": "5.000", "scale_reading": reading, "sale": "2.00"}
        entries |= {f"runs.{run}.{key}": text for key, text in typed.items()}
    for path, text in entries.items():
        cell(page, path).fill(text)
    for answer in page.locator('select[name^="checklist."] + .taps [value=pass]').all():
        answer.tap()
    expect(page.locator("#save-state")).to_contain_text("Not saved")
    assert "runs.2.scale_reading" not in job.sheets.get().entries
    page.context.set_offline(False)
    wait_until_saved(page)

    expect(page.locator('[data-computed="=runs.2.verdict"]')).to_have_text("fail")
    expect(page.locator("#glance")).to_have_text("Fail")
    assert fits_the_screen(page)
    assert cell(page, "runs.2.scale_reading").bounding_box()["height"] >= 44
    submit_sheet(page)

    review = browse(lab.supervisor, **PHONE)
    review.goto("/")
    review.get_by_role("link", name="Review", exact=True).tap()
    approve_open_review(review, lab.supervisor)

    portal = browse(lab.customer_login, **PHONE)
    portal.goto("/")
    text = pdf_text(download_pdf(portal))
    for words in (
        "Report of Dispenser Test",
        "Mean error at normal flow 3.12 in³",
        "3 slow 5.000 7.3 5.03160 7.30 7.00 fail",
        "minus is short measure",
        "Conformity: fail",
        "15 of 15 items examined",
        "Route 9, island 2",
        "S-114",
        "SAMPLE-FM-5-",
    ):
        assert words in text
