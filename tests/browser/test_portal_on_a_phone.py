from playwright.sync_api import expect

from apps.records.examples import load_example
from tests.portal.stored_reports import part, store

PHONE = {"viewport": {"width": 360, "height": 640}}


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_from_the_home_page_to_a_corrected_volume(browse, lab):
    prover = lab.add_item("prover", "P-" + "1234567890" * 4, nominal="21 gal")
    weighed = part(load_example("provers/direct-weighing")["sheet"])
    store(lab, prover, weighed, job=lab.add_job(prover))
    page = browse(lab.customer_login, **PHONE)
    page.goto("/")
    assert fits(page)
    page.get_by_role("link", name=str(prover)).first.click()
    expect(page.get_by_role("heading", name="At the laboratory now")).to_be_visible()
    assert fits(page)
    page.get_by_role("link", name="Field calculator").click()
    page.get_by_role("textbox", name="Scale reading").fill("12")
    page.get_by_role("button", name="Change the sign of the scale reading").click()
    page.get_by_role("textbox", name="Temperature of the liquid").fill("60")
    page.get_by_label("Contained").check()
    page.get_by_role("button", name="Calculate").click()
    # The example's 21.006660 gal, less 12 in³ at its slope of 0.023045.
    expect(page.get_by_text("4840.26 in³")).to_be_in_viewport()
    assert fits(page)

    stale = page.get_by_text("The entries have changed")
    page.get_by_role("textbox", name="Temperature of the liquid").fill("61")
    expect(stale).to_be_visible()
    page.get_by_role("textbox", name="Temperature of the liquid").fill("60")
    expect(stale).to_be_hidden()
