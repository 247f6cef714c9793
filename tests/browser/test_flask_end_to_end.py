from playwright.sync_api import expect

from tests.pages import pdf_text

from .actions import cell, submit_sheet, wait_until_saved
from .approving import approve_open_review, download_pdf


def test_the_sop14_example_from_keyboard_to_customer(browse, lab):
    flask = lab.add_item("flask", "321", lab.example("glassware/sop14-as-printed"))
    lab.add_job(flask)
    lab.technician.set_password("a long bench password")
    lab.technician.save()
    page = browse()
    keyboard = page.keyboard

    def enter(*texts):
        for text in texts:
            keyboard.type(text)
            keyboard.press("Enter")

    def tab_to(selector):
        for _ in range(120):
            if page.evaluate("s => document.activeElement.matches(s)", selector):
                return
            keyboard.press("Tab")
        raise AssertionError(f"Tab never reached {selector}")

    page.goto("/")
    page.get_by_label("User name").fill("technician")
    page.get_by_label("Password").fill("a long bench password")
    keyboard.press("Enter")
    page.get_by_role("link", name="Start a sheet").click()
    page.get_by_role("link", name="Flask, 2000 mL, no. 321").click()
    page.get_by_role("button", name="Option A").click()
    page.wait_for_url("**/sheets/*/")

    tab_to('[name="uncertainty.process.sd"]')
    enter("0.042", "216")
    enter("B-5", "T-1", "T-2", "P-1", "H-1")
    enter("", "", "", "")  # the units stay
    enter("22.4", "747.6", "43", "", "22.6", "748.0", "47", "")
    enter("", "")  # a flask to contain has no drain time
    keyboard.type("S")
    expect(cell(page, "weights.0.correction")).to_have_value("0.000123 g")
    enter("", "")  # its certificate states no degrees of freedom
    enter("0.000", "2000.003", "654.729", "2648.747", "22.8", "")
    expect(page.locator("#panel")).to_contain_text("2000.748 mL")
    enter("0.000", "1999.998", "667.351", "2661.365", "22.6", "")

    tab_to("#b--uncertainty > summary")
    keyboard.press("Enter")
    tab_to('[name="uncertainty.k"]')
    keyboard.type("2")
    expect(page.locator("#panel")).to_contain_text("2000.707 mL ± 0.084 mL")
    tab_to("#b--density-formulas > summary")
    keyboard.press("Enter")
    keyboard.press("Tab")
    enter("Patterson", "", "", "1.169625 mg/cm3")
    expect(page.locator("#panel")).to_contain_text("2000.709 mL ± 0.084 mL")
    wait_until_saved(page)
    submit_sheet(page)
    expect(page.locator("#sheet")).to_have_count(0)

    review = browse(lab.supervisor)
    review.goto("/")
    review.get_by_role("link", name="Review").click()
    approve_open_review(review, lab.supervisor)

    portal = browse(lab.customer_login)
    portal.goto("/")
    text = pdf_text(download_pdf(portal))
    assert "2000.709 mL ± 0.084 mL" in text
    assert "Sample Technician" in text
    assert "Sample Supervisor" in text
