import pytest
from playwright.sync_api import expect

from .actions import cell, wait_until_saved

FILLED = "runs.0.filled"


@pytest.fixture
def page(browse, lab, flask_sheet):
    page = browse(lab.technician)
    page.goto(flask_sheet.get_absolute_url())
    return page


def stored(sheet, path=FILLED):
    sheet.refresh_from_db()
    return sheet.entries.get(path)


def test_a_bad_entry_is_saved_and_explained_at_its_cell(page, flask_sheet):
    cell(page, "runs.1.water_temperature").fill("73.0")
    expect(page.locator('[id="m-runs.1.water_temperature"]')).to_contain_text(
        "Did you mean 73.0 °F?"
    )
    page.reload()
    expect(cell(page, "runs.1.water_temperature")).to_have_value("73.0")
    expect(cell(page, "runs.1.water_temperature")).to_have_attribute("aria-invalid", "true")


def test_readings_typed_offline_are_sent_when_the_connection_returns(page, flask_sheet):
    page.context.set_offline(True)
    cell(page, FILLED).fill("2648.750")
    expect(page.locator("#save-state")).to_contain_text("Not saved")
    page.context.set_offline(False)
    wait_until_saved(page)
    assert stored(flask_sheet) == "2648.750"


def test_readings_typed_offline_outlive_the_tab(page, flask_sheet):
    page.evaluate("() => { window.fetch = () => Promise.reject(new TypeError('offline')) }")
    cell(page, FILLED).fill("2648.751")
    expect(page.locator("#save-state")).to_contain_text("Not saved")
    again = page.context.new_page()
    page.close()
    again.goto(flask_sheet.get_absolute_url())
    expect(again.locator("#unsaved")).to_contain_text("put back 1 entry")
    wait_until_saved(again)
    assert stored(flask_sheet) == "2648.751"


def test_an_expired_login_loses_nothing(page, lab, flask_sheet):
    lab.technician.set_password("a long bench password")  # this ends the login
    lab.technician.save()
    cell(page, FILLED).fill("2648.752")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in again").click()
    opened.value.get_by_label("User name").fill("technician")
    opened.value.get_by_label("Password").fill("a long bench password")
    opened.value.keyboard.press("Enter")
    wait_until_saved(page)
    assert stored(flask_sheet) == "2648.752"


def test_a_stale_tab_overwrites_nothing_and_keeps_what_was_typed(page, flask_sheet):
    stale = page.context.new_page()
    stale.goto(flask_sheet.get_absolute_url())
    cell(page, FILLED).fill("2648.753")
    wait_until_saved(page)
    cell(stale, FILLED).fill("2648.111")
    cell(stale, "runs.1.filled").fill("2661.366")
    expect(stale.locator("#save-state")).to_contain_text("changed in another tab")
    assert stored(flask_sheet) == "2648.753"

    stale.get_by_role("link", name="Show the newer sheet").click()
    expect(stale.locator("#unsaved")).to_contain_text("you typed “2648.111”")
    wait_until_saved(stale)
    assert (stored(flask_sheet), stored(flask_sheet, "runs.1.filled")) == ("2648.753", "2661.366")


def test_a_run_is_added_excluded_and_removed(page, flask_sheet):
    page.get_by_role("button", name="Add run").click()
    expect(cell(page, "runs.2.zero")).to_be_focused()
    for text in ("0.000", "2000.003", "654.729", "2646.100", "22.8"):
        page.keyboard.type(text)
        page.keyboard.press("Enter")
    expect(page.locator("#panel .measured")).to_contain_text("1999.8")
    page.locator('[data-row="runs.2"] summary').click()
    cell(page, "runs.2.excluded").fill("Bubble in the neck")
    expect(page.locator("#panel .measured")).to_contain_text("2000.709 mL")

    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Remove run 1").click()
    expect(cell(page, "runs.1.excluded")).to_have_value("Bubble in the neck")
    assert stored(flask_sheet) == "2661.365"


def test_a_reading_typed_while_another_person_submitted_is_shown(page, lab, flask_sheet):
    lab.submit(flask_sheet)
    cell(page, FILLED).fill("2648.754")
    page.get_by_role("link", name="Show the newer sheet").click()
    expect(page.locator("#unsaved")).to_contain_text("“2648.754”, and the sheet now has “2648.747”")


def test_a_reading_typed_before_the_script_arrives_is_saved(browse, lab, flask_sheet):
    page, held = browse(lab.technician), []
    page.route("**/js/sheet/autosave.js", lambda route: held.append(route))
    page.goto(flask_sheet.get_absolute_url(), wait_until="commit")
    for _ in range(600):
        if held and cell(page, FILLED).count():
            break
        page.wait_for_timeout(50)
    page.evaluate("name => { document.getElementsByName(name)[0].value = '2648.754' }", FILLED)
    held[0].continue_()
    wait_until_saved(page)
    assert stored(flask_sheet) == "2648.754"
