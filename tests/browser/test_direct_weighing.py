from playwright.sync_api import expect

from apps.datasheets.drafts import start_sheet
from apps.demo.samples.weighing import add_weighing_equipment

from .actions import cell, submit_sheet, wait_until_saved


def test_five_runs_are_typed_down_their_columns(browse, lab):
    add_weighing_equipment(lab)
    example = lab.example("provers/direct-weighing")
    prover = lab.add_item("prover", "P21-9", example, basis="deliver")
    sheet = start_sheet("direct-weighing", prover, None, lab.technician)
    page = browse(lab.technician)
    page.goto(sheet.get_absolute_url())

    def enter(first, *texts):
        cell(page, first).focus()
        for text in texts:
            page.keyboard.insert_text(str(text))
            page.keyboard.press("Enter")

    cell(page, "_pick.balance").select_option(label="WS-600 · 600 kg × 1 g")
    expect(cell(page, "scale_fit.b")).to_have_value("1.000031")
    enter("air.0.temperature", "20.8", "83.395 kPa", "50.5")
    enter("emptying_time", "48")
    enter("drain_time", "30")
    readings = [
        text
        for run in example["runs"]
        for text in (
            *run["water_temperature"],
            run["scale_reading"],
            run["full"],
            run["drained"],
            "",
        )
    ]
    enter("dry", "46.066", *(str(text).partition(" ")[0] for text in readings))
    # The default formulas move the example's 20.99612 and 21.00666 gal by a few parts in 10⁶.
    expect(page.locator("#panel")).to_contain_text("20.9961 gal ± ")
    expect(page.locator("#panel")).to_contain_text("21.0066 gal ± ")
    wait_until_saved(page)
    submit_sheet(page)
