import datetime

import pytest
from playwright.sync_api import expect

from .actions import cell, unfolded, wait_until_saved


@pytest.fixture
def page(browse, lab, flask_sheet):
    page = browse(lab.technician, permissions=["clipboard-read", "clipboard-write"])
    page.goto(flask_sheet.get_absolute_url())
    return page


def paste(page, path, *rows):
    """As a spreadsheet copies: tabs between cells, and a line end after each row."""
    text = "".join("\t".join(row) + "\r\n" for row in rows)
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    unfolded(page, path).focus()
    page.keyboard.press("ControlOrMeta+v")


def expect_stored(page, sheet, entries):
    for path, text in entries.items():
        expect(page.locator(f'[id="c-{path}"]')).to_have_value(text)
    wait_until_saved(page)
    sheet.refresh_from_db()
    assert {path: sheet.entries.get(path, "") for path in entries} == entries


def test_a_block_of_cells_lands_as_it_looks_or_not_at_all(page, flask_sheet):
    notice = page.locator("#filled-in")
    paste(page, "runs.1.empty", ["661", "662", "663", "664"], ["2655,1", "", "2657.1", "2658.1"])
    runs = {"runs.0.empty": "654.729", "runs.1.filled": "2655,1", "runs.2.filled": ""}
    expect_stored(page, flask_sheet, runs | {"runs.3.empty": "663", "runs.4.filled": "2658.1"})
    notice.get_by_role("button", name="Undo").click()
    expect_stored(page, flask_sheet, {"runs.1.filled": "2661.365", "runs.4.filled": ""})

    paste(page, "air.0.temperature", ["21.1", "21.2"], ["750.1", "750.2"])
    expect_stored(page, flask_sheet, {"air.1.temperature": "21.2", "air.0.pressure": "750.1"})

    paste(page, "_pick.weights.0.weight", ["S"], ["a"], ["", '"X ""1"""', "20"])
    weights = {"weights.1.nominal": "200 g", "weights.2.id": 'X "1"', "weights.2.nominal": "20"}
    expect_stored(page, flask_sheet, weights)

    for path, rows, cause in [
        ("air.0.temperature", [["1", "2", "3"]], "longer than this grid"),
        ("air.0.humidity", [["1"], ["2"], ["3"]], "“3” would land outside the grid"),
        ("runs.0.water_temperature", [["1"], ["2"], ["3"]], "a cell that VolCal fills"),
        ("runs.0.empty", [["1"] * 501], "at most 500 rows"),
    ]:
        before = cell(page, path).input_value()
        paste(page, path, *rows)
        expect(notice).to_contain_text(cause)
        expect(cell(page, path)).to_have_value(before)


def test_the_stopwatch_records_pour_and_drain_through_a_redraw_and_a_reload(page, flask_sheet):
    def at(seconds):
        page.clock.set_fixed_time(
            datetime.datetime(2026, 1, 1, 9, 0) + datetime.timedelta(0, seconds)
        )

    at(0)
    unfolded(page, "delivery_time")
    page.get_by_role("button", name="Start timer").first.click()
    page.get_by_role("button", name="Add run").click()
    expect(cell(page, "runs.2.empty")).to_be_visible()
    at(95.5)
    expect(page.get_by_role("timer")).to_have_text("95.5 s")
    page.get_by_role("button", name="Stop, and time the drain").click()
    expect_stored(page, flask_sheet, {"delivery_time": "95.5 s"})
    page.reload()
    at(125.5)
    page.get_by_role("button", name="Stop", exact=True).click()
    expect_stored(page, flask_sheet, {"delivery_time": "95.5 s", "drain_time": "30.0 s"})
