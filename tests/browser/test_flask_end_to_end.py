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
    page.get_by_role("link", name="T-1001").click()
    page.get_by_role("button", name="Start the work").click()
    page.wait_for_url("**/sheets/*/")

    # The cursor starts in the first thing that the set-up leaves open.
    enter("B-5", "T-1", "T-2", "", "")  # the only barometer and hygrometer are chosen already
    tab_to('[name="air.0.temperature"]')
    enter("22.4", "747.6", "43", "", "22.6", "748.0", "47", "")
    tab_to('[name="_pick.weights.0.weight"]')
    keyboard.type("S")
    expect(cell(page, "weights.0.correction")).to_have_value("0.000123 g")
    tab_to('[name="runs.0.zero"]')
    enter("0.000", "2000.003", "654.729", "2648.747", "22.8", "22.8")
    expect(page.locator("#panel")).to_contain_text("2000.75 mL")
    enter("0.000", "1999.998", "667.351", "2661.365", "22.6", "22.6")
    # The example's 0.042 mL, and a meniscus within ± 0.1 mm in 38 mm: 0.065 mL.
    expect(page.locator("#panel")).to_contain_text("2000.71 mL ± 0.16 mL")
    wait_until_saved(page)
    submit_sheet(page)
    expect(page.locator("#sheet")).to_have_count(0)

    review = browse(lab.supervisor)
    review.goto("/")
    review.get_by_role("link", name="Review", exact=True).click()
    approve_open_review(review, lab.supervisor)

    portal = browse(lab.customer_login)
    portal.goto("/")
    text = pdf_text(download_pdf(portal))
    assert "2000.71 mL ± 0.16 mL" in text
    assert "Sample Technician" in text
    assert "Sample Supervisor" in text
