from playwright.sync_api import expect

from apps.demo.samples.transfers import add_prover
from tests.pages import pdf_text

from .actions import cell, submit_sheet, unfolded, wait_until_saved
from .approving import approve_open_review, download_pdf

STEEL = {"expansion": "0.0000265 /°F", "reference_temperature": "60 °F", "division": "1 in³"}


def add_prover_and_standard(lab):
    certificate = {"volume": "5 gal", "expanded_uncertainty": "0.0005 gal", "k": 2}
    add_prover(lab, "VS-5", "5 gal", STEEL | certificate)
    prover = lab.add_item("prover", "P-15", nominal="15 gal", basis="deliver", **STEEL)
    lab.add_job(prover)
    return prover


def enter(page, *texts):
    for text in texts:
        page.keyboard.type(text)
        page.keyboard.press("Enter")


def enter_test(page, *readings):
    """The standard's readings add up to zero, and all the water is at one temperature."""
    unfolded(page, "emptying_time").fill("42")
    unfolded(page, "drain_time").fill("30")
    cell(page, "runs.0.fills.0.water_temperature").focus()
    for reading in readings:
        enter(page, "20.0", "0.2", "20.0", "-0.2", "20.0", "0", reading, "20.0")


def test_a_transfer_from_its_plan_through_an_adjustment_to_the_pdf(browse, lab):
    prover = add_prover_and_standard(lab)
    page = browse(lab.technician)
    page.goto(prover.get_absolute_url())
    page.get_by_role("main").get_by_role("link", name="Plan a transfer").click()
    expect(page.get_by_role("rowheader", name="3 × VS-5")).to_be_visible()
    page.get_by_role("button", name="Start the sheet").click()
    page.wait_for_url("**/sheets/*/")
    as_found = page.url
    cell(page, "_pick.water_thermometer").select_option(label="T-1 · Water probe")
    page.get_by_text("For the report", exact=True).click()
    cell(page, "report_units").fill("in³")
    enter_test(page, "-2.3", "-2.3")
    expect(page.locator("#panel")).to_contain_text("run 2 reads 0.00 instead of −2.30")

    page.get_by_role("link", name="Adjust and retest").click()
    page.get_by_label("old seal").fill("A-100")
    page.get_by_label("new seal").fill("B-200")
    page.get_by_role("button", name="Start the sheet as left").click()
    page.wait_for_url("**/sheets/*/")
    expect(cell(page, "runs.1.fills.2.water_temperature")).to_have_value("")
    enter_test(page, "0.1", "0.1")
    expect(page.locator("#panel")).to_contain_text("3464.9 in³")
    submit_sheet(page)
    page.goto(as_found)
    submit_sheet(page)

    review = browse(lab.supervisor)
    review.goto(as_found)
    review.get_by_role("link", name="Review", exact=True).click()
    approve_open_review(review, lab.supervisor)
    text = pdf_text(download_pdf(review))
    in_order = ("As found As left", "3467.3 in³", "3464.9 in³")
    places = [text.index(words) for words in in_order]
    assert places == sorted(places)
    for words in ("as found A-100", "as left B-200", "15.0100 gal", "Emptying time 42 s"):
        assert words in text


def test_a_new_row_repeats_the_standard_and_never_a_reading(browse, lab):
    prover = add_prover_and_standard(lab)
    page = browse(lab.technician)
    page.goto(f"/sheets/new/{prover.pk}/")
    page.get_by_role("button", name="Prover, by transfer").click()
    expect(cell(page, "standards.0.id")).to_have_value("VS-5")  # the only one
    cell(page, "runs.0.fills.0.standard").select_option("VS-5")
    page.locator(".repeated-head .remove").last.click()
    expect(cell(page, "runs.1.scale_reading")).to_have_count(0)
    cell(page, "runs.0.fills.0.water_temperature").focus()
    enter(page, "20.1", "0.4")
    wait_until_saved(page)
    page.get_by_role("button", name="Add fill").click()
    expect(cell(page, "runs.0.fills.1.water_temperature")).to_be_focused()
    page.get_by_role("button", name="Add run").click()
    for row in ("runs.0.fills.1", "runs.1.fills.0", "runs.1.fills.1"):
        expect(cell(page, f"{row}.standard")).to_have_value("VS-5")
        expect(cell(page, f"{row}.water_temperature")).to_have_value("")
        expect(cell(page, f"{row}.scale_reading")).to_have_value("")
