"""A save redraws the sheet. Whoever is still typing must not notice."""

import pytest
from playwright.sync_api import expect

from apps.standards.models import Standard

from .actions import cell, unfolded, wait_until_saved


@pytest.fixture
def page(browse, lab, flask_sheet):
    page = browse(lab.technician)
    page.goto(flask_sheet.get_absolute_url())
    return page


def test_a_date_and_a_list_keep_their_place(page, flask_sheet):
    unfolded(page, "_date").focus()
    for part in ("0", "3", "14", "20", "24"):
        page.keyboard.type(part)
        wait_until_saved(page)
    flask_sheet.refresh_from_db()
    assert str(flask_sheet.test_date) == "2024-03-14"

    cell(page, "_date").fill("")
    wait_until_saved(page)
    pick = unfolded(page, "_pick.weights.0.weight").element_handle()
    pick.focus()
    pick.select_option(str(Standard.objects.get(code="A").pk))
    expect(cell(page, "weights.0.id")).to_have_value("A")
    assert pick.evaluate("list => list === document.activeElement")


def test_an_entry_that_was_put_back_and_then_cleared_stays_cleared(page, lab, flask_sheet):
    after = "runs.0.water_temperature_after"
    lab.retype(flask_sheet, {"runs.0.filled": "2648.753"})
    cell(page, "runs.0.filled").fill("2648.111")
    cell(page, after).fill("22.9")
    page.get_by_role("link", name="Show the newer sheet").click()
    expect(cell(page, after)).to_have_value("22.9")
    wait_until_saved(page)
    cell(page, after).fill("")
    wait_until_saved(page)
    page.reload()
    expect(page.locator("#unsaved")).to_contain_text("you typed “2648.111”")
    expect(cell(page, after)).to_have_value("")
