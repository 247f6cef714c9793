import pytest
from django.urls import reverse
from playwright.sync_api import expect

from apps.balances.models import Capture, Port
from apps.balances.protocols import PROTOCOLS
from apps.calculations.values.balance_lines import read_from_port
from apps.calculations.values.numerals import UnreadableError
from apps.datasheets.drafts import start_sheet
from apps.standards.models import Standard
from tests.balances.lines import odd_lines
from tests.calculations.values.test_typing import READ, REFUSED
from tests.processes import soon

from .actions import cell, wait_until_saved
from .weighing import SERIAL, Bench


@pytest.fixture
def balance(lab):
    Standard.objects.filter(code="B-5").update(maker="Mettler Toledo", serial=SERIAL)
    return Standard.objects.get(code="B-5")


def blank_sheet(lab, balance, serial="1", job=None, item=None):
    item = item or lab.add_item("flask", serial, lab.example("glassware/sop14-as-printed"))
    sheet = start_sheet("balance-one-point", item, job, lab.technician)
    return lab.retype(sheet, {"_pick.balance": str(balance.pk)})


def stored(page, sheet):
    """What the server has, once the page has sent everything."""
    expect(page.locator("#save-state")).to_have_attribute("data-tone", "saved")
    page.wait_for_function("() => !Object.keys(localStorage).some(k => k.includes(':captures:'))")
    sheet.refresh_from_db()
    captured = [(one.path, one.reading) for one in sheet.captures.all()]
    assert all(sheet.entries[path] == reading for path, reading in captured)
    return captured


def test_each_protocol_gives_a_stable_reading_and_nothing_else(browse, lab, balance):
    bench = Bench.wired(page := browse(lab.technician))
    asked = [name for name in PROTOCOLS if name != "print-key"]
    assert {"mt-sics", "kcp", "sbi", "a-and-d", "ohaus"} <= set(asked)
    for protocol in asked:
        Port.objects.update_or_create(standard=balance, defaults={"protocol": protocol})
        sheet = blank_sheet(lab, balance, protocol)
        bench.put_on_the_cable(protocol)
        page.goto(sheet.get_absolute_url())
        if protocol == asked[0]:
            bench.connect()  # once: each later page finds the port by itself
        expect(bench.weight).to_have_text("0.000 g · stable")
        cell(page, "runs.0.zero").focus()
        bench.weigh("-0.003")

        for state in ("overload", "error"):
            bench.set(state=state)
            page.keyboard.press("F9")
            bench.says("The balance reported an")
        bench.set(state="unstable", load="1999.112")
        expect(bench.weight).to_have_text("1999.112 · unstable")
        page.keyboard.press("Enter")  # as a foot switch does
        bench.says("Waiting for a stable reading")
        page.wait_for_timeout(350)
        expect(cell(page, "runs.0.standard")).to_have_value("")
        bench.set(state="stable", load="2000.003")
        expect(cell(page, "runs.0.empty")).to_be_focused()

        assert stored(page, sheet) == [
            ("runs.0.zero", "-0.003 g"),
            ("runs.0.standard", "2000.003 g"),
        ], protocol
        serials = {one.serial for one in sheet.captures.all()}
        assert serials == {"" if protocol == "older-kern" else SERIAL}, protocol
        expect(page.locator("#balance-doubt")).to_be_empty()


def test_a_print_key_gives_one_reading_and_a_stream_none(browse, lab, balance):
    Port.objects.create(standard=balance, protocol="print-key", baud_rate=1200, stop_bits=2)
    sheet, page = blank_sheet(lab, balance), browse(lab.technician)
    page.clock.install()
    bench = Bench.wired(page, "print-key")
    page.goto(sheet.get_absolute_url())
    bench.connect()
    cell(page, "runs.0.zero").focus()

    def after_a_while(script, words):
        page.clock.fast_forward(2000)
        page.evaluate(script)
        bench.says(words)

    after_a_while("bench.print()", "0.000 g is in Run 1")
    after_a_while("bench.set({state: 'unstable', load: '1.5'}), bench.print()", "not settled")
    after_a_while(r"bench.send('654.729\r\n')", "no unit")
    after_a_while(r"bench.send('1.000 g\r\n2.000 g\r\n')", "several masses")
    after_a_while(r"bench.send('+ 654.729 G S\r\n'.repeat(45))", "only on its key")
    page.clock.fast_forward(1000)
    page.keyboard.press("F9")
    bench.says("Press its print key")
    ticket = r"24.12.2026 10:15\r\nG  2100.003 g\r\nT   100.000 g\r\nN  2000.003 g\r\n\r\n"
    after_a_while(f"bench.send('{ticket}')", "2000.003 g is in")
    # The end of a line that lost bytes would read as 4.729 g.
    torn = r"bench.send('65').then(() => bench.fail('ParityError'))"
    after_a_while(torn, "cannot be read")
    page.evaluate(r"bench.send('4.729 g\r\n')")
    after_a_while(r"bench.send('654.729 g\r\n')", "654.729 g is in")
    assert [reading for _, reading in stored(page, sheet)] == ["0.000 g", "2000.003 g", "654.729 g"]


def test_each_fault_has_its_message_and_loses_nothing(browse, lab, balance):
    sheet, page = blank_sheet(lab, balance), browse(lab.technician)
    page.clock.install()
    bench = Bench.wired(page, "sbi")
    page.goto(sheet.get_absolute_url())
    page.locator("#balance-connect").click()
    bench.says("Check that it is")
    bench.says("Mettler Toledo MT-SICS, 9600 baud, 8N1")

    bench.put_on_the_cable("mt-sics", "B999")
    page.reload()
    expect(page.locator("#balance-doubt")).to_contain_text(f"is B999, and that of B-5 is {SERIAL}")
    cell(page, "runs.0.zero").focus()
    bench.weigh("0.001")
    expect(page.locator("#panel")).to_contain_text("a balance with the serial number B999")

    other = Bench(page.context.new_page())
    other.page.goto(sheet.get_absolute_url())
    other.says("another tab or program holds it")
    other.page.close()

    bench.set(state="unstable")
    page.keyboard.press("F9")
    bench.says("Waiting")
    page.evaluate("bench.pull()")
    bench.says("The cable to B-5 was pulled")
    page.keyboard.type("2000.003\n")
    bench.put_on_the_cable("mt-sics")
    page.evaluate("bench.plug()")
    bench.says("is connected")

    bench.set(state="silent")
    bench.says("B-5 does not answer")
    bench.set(state="unstable")
    bench.says("is connected")
    page.keyboard.press("F9")
    page.wait_for_timeout(600)
    page.clock.fast_forward(16_000)
    bench.says("did not settle")

    wait_until_saved(page)
    page.context.set_offline(True)
    bench.weigh("654.729")
    page.close()
    page.context.set_offline(False)
    again = page.context.new_page()
    again.goto(sheet.get_absolute_url())
    expect(cell(again, "runs.0.empty")).to_have_value("654.729 g")
    soon(lambda: sheet.captures.count() == 2)  # sent by this page, or by the other as it closed
    assert stored(again, sheet) == [("runs.0.zero", "0.001 g"), ("runs.0.empty", "654.729 g")]
    assert sheet.entries["runs.0.standard"] == "2000.003"


def test_the_bench_table_takes_readings_down_a_column(browse, lab, balance):
    document = lab.example("glassware/sop14-as-printed")
    flasks = [lab.add_item("flask", serial, document) for serial in "12"]
    job = lab.add_job(*flasks)
    first, second = (blank_sheet(lab, balance, job=job, item=flask) for flask in flasks)
    bench = Bench.wired(page := browse(lab.technician))
    page.goto(reverse("job-bench", args=[job.pk]))
    page.locator("#order").select_option("down")
    bench.connect()
    cell(page, "runs.0.empty").first.focus()
    for grams in ("654.729", "667.351", "2648.747", "2661.365"):
        bench.weigh(grams)
    assert stored(page, first) == [("runs.0.empty", "654.729 g"), ("runs.0.filled", "2648.747 g")]
    assert stored(page, second) == [("runs.0.empty", "667.351 g"), ("runs.0.filled", "2661.365 g")]


def test_without_web_serial_the_page_says_why_and_its_rules_are_the_servers(browse, lab, balance):
    sheet, page = blank_sheet(lab, balance), browse(lab.technician)
    page.add_init_script("delete Navigator.prototype.serial")
    page.goto(sheet.get_absolute_url())
    Bench(page).says("This browser has no Web Serial")
    page.add_init_script("Object.defineProperty(window, 'isSecureContext', {value: false})")
    page.reload()
    Bench(page).says("only over HTTPS or on localhost")
    expect(page.locator("#balance-connect")).to_be_hidden()
    cell(page, "runs.0.zero").focus()
    page.keyboard.type("\nS S   2000.003 g\n")
    expect(cell(page, "runs.0.empty")).to_be_focused()
    wait_until_saved(page)
    assert not Capture.objects.exists()

    def on_the_server(line):
        try:
            return read_from_port(line)
        except UnreadableError:
            return None

    lines = [*READ, *REFUSED, *odd_lines(3000)]
    in_the_browser = page.evaluate(
        """async (lines) => {
            const { lineReader } = await import("/static/js/balance/lines.js");
            const { rules } = JSON.parse(document.getElementById("balance-settings").textContent);
            return lines.map(lineReader(rules)).map(({ reading }) => reading ?? null);
        }""",
        lines,
    )
    assert dict(zip(lines, in_the_browser, strict=True)) == {
        line: on_the_server(line) for line in lines
    }
    assert 300 < sum(map(bool, in_the_browser)) < 2700
