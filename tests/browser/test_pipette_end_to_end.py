"""A pipette from receipt to the customer's download. No mass is typed."""

from playwright.sync_api import expect

from apps.demo.samples.pipettes import BALANCE, TERMS
from apps.reports.models import Report
from tests.pages import pdf_text

from .actions import cell, submit_sheet, unfolded, wait_until_saved
from .approving import approve_open_review, download_pdf
from .effort import Worker
from .weighing import SERIAL, Bench

ROOM = {"temperature": "21.0", "pressure": "1000 hPa", "humidity": "50"}


def test_thirty_readings_come_from_the_balance(browse, lab):
    certified = {"expanded_uncertainty": "0.03 mg", "k": "2", "resolution": "0.01 mg"}
    lab.add_standard("balance", BALANCE, certified, maker="Mettler Toledo", serial=SERIAL)
    bench = Bench.wired(page := browse(lab.technician))
    worker = Worker(page)
    page.goto("/jobs/receive/")
    worker.fill({"customer": lab.customer.name})
    row = page.locator("#grid tbody tr").first
    for column, text in (("kind", "Piston pipette"), ("nominal", "1000 µL"), ("serial", "P-1")):
        control = row.locator(f"[data-column={column}] :is(input, select)")
        worker.enter(control, text, column)
        control.dispatch_event("change")
    worker.press("Open the job")
    worker.press("Start the work")

    picks = {"balance": BALANCE, "water_thermometer": "T-1", "air_thermometer": "T-2"}
    typed = {f"_pick.{slot}": code for slot, code in picks.items()} | TERMS | {"tip": "Sample tip"}
    typed |= {f"air.{at}.{name}": text for at in (0, 1) for name, text in ROOM.items()}
    for path, text in (
        typed | {"water_temperature.0": "21.0", "water_temperature.1": "21.0"}
    ).items():
        worker.enter(unfolded(page, path), text, path)
    wait_until_saved(page)
    bench.connect()
    cell(page, "series.0.readings.0").focus()
    for grams in (0.997, 0.4985, 0.0997):
        for delivery in range(10):
            bench.weigh(f"{grams + (delivery % 2 - 0.5) * 0.0002:.5f}")
    expect(page.locator("#glance")).to_have_text("Pass")
    submit_sheet(page)

    review = browse(lab.supervisor)
    review.goto("/")
    review.get_by_role("link", name="Review", exact=True).click()
    expect(review.get_by_text("30 taken from the balance, and none typed.")).to_be_visible()
    approve_open_review(review, lab.supervisor)
    portal = browse(lab.customer_login)
    portal.goto("/")
    text = pdf_text(download_pdf(portal))
    # 997.00 mg times Z, which is 1.00304 µL/mg at 21 °C and 1000 hPa.
    for words in ("Conformity: pass", "ISO 8655-6", "1000 1000.0", "Sample tip"):
        assert words in text
    assert Report.objects.get().parts.get().sheet.captures.count() == 30
